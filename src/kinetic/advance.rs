//! Running the events in order of time.

use super::discs::{Hit, Jam};
use super::error::{KineticError, MAX_INPUT};
use super::event::{Collision, Event};
use super::triangulation::KineticTriangulation;

impl KineticTriangulation {
    /// Moves on to `time`, in seconds, with an elastic [bounce](Self::bounce) at every collision.
    /// Returns the events up to and including that time, in order.
    ///
    /// Each event is kept until the next advance, so take a long run in several.
    pub fn advance_to(&mut self, time: f64) -> Result<&[Event], KineticError> {
        let time = self.begin_advance(time)?;
        while let Some(collision) = self.run_to_collision(time)? {
            self.bounce(collision)?;
        }
        Ok(&self.events)
    }

    /// Moves on to the next collision and returns it, or to `time`, in seconds, if there is none
    /// by then. The response is yours: steer, remove, [bounce](Self::bounce) or do nothing.
    ///
    /// ```
    /// # use vorofluid::kinetic::{KineticTriangulation, Settings};
    /// let points = [([0.0, 0.0], [900.0, 0.0]), ([30.0, 0.1], [0.0, 0.0])];
    /// let mut mesh = KineticTriangulation::from_points(Settings::default().radius(0.1), points)?;
    /// while let Some(hit) = mesh.advance_to_collision(1.0)? {
    ///     mesh.remove(hit.point())?;
    /// }
    /// assert_eq!((mesh.len(), mesh.time()), (1, 1.0));
    /// # Ok::<(), vorofluid::kinetic::KineticError>(())
    /// ```
    pub fn advance_to_collision(&mut self, time: f64) -> Result<Option<Collision>, KineticError> {
        let time = self.begin_advance(time)?;
        self.run_to_collision(time)
    }

    /// The events of the latest advance, in order, even if it ended in a jam. Inserting and
    /// removing points changes edges too, but is no event.
    pub fn events(&self) -> &[Event] {
        &self.events
    }

    /// Reflects the velocities along the collision's normal, keeping the energy. Every point has
    /// the same mass, and a cluster that of all its members. Does nothing if the two are already
    /// moving apart.
    pub fn bounce(&mut self, collision: Collision) -> Result<(), KineticError> {
        let Collision { point, other, normal, .. } = collision;
        let vertex = self.points.vertex(point)?;
        let other = other.map(|other| self.points.vertex(other)).transpose()?;
        let velocity = |vertex: u32| self.mesh.paths.velocity(vertex);
        let approach = (velocity(vertex) - other.map(velocity).unwrap_or_default()).dot(normal);
        if approach <= 0.0 {
            return Ok(());
        }
        let reversal = 2.0 * approach * normal;
        if let Some(other) = other {
            let [mass, other_mass] = [vertex, other].map(|v| self.points.cluster(v).count() as f64);
            let total = mass + other_mass;
            self.steer(&[
                (vertex, velocity(vertex) - reversal * (other_mass / total)),
                (other, velocity(other) + reversal * (mass / total)),
            ]);
        } else {
            self.steer(&[(vertex, velocity(vertex) - reversal)]);
        }
        Ok(())
    }

    fn begin_advance(&mut self, time: f64) -> Result<f64, KineticError> {
        if !(self.now..=MAX_INPUT).contains(&time) {
            return Err(KineticError::BadTime { given: time, now: self.now });
        }
        self.events.clear();
        // Turns −0 into 0: the collision queue and the root search order times by their bits.
        Ok(time.abs())
    }

    fn run_to_collision(&mut self, time: f64) -> Result<Option<Collision>, KineticError> {
        loop {
            let next_touch = self.discs.next_time();
            if next_touch > self.now && self.mesh.backlog() > 0 {
                self.refresh();
                continue;
            }
            let limit = next_touch.min(time);
            if self.schedule.holds_until(self.now) < limit {
                self.now = self.schedule.step(&mut self.mesh, self.now, limit);
                self.report_changes();
                self.refresh();
                continue;
            }
            self.now = limit;
            if next_touch > time {
                return Ok(None);
            }
            let hit = self.discs.take_next(&self.mesh.paths, self.now);
            let id = |vertex: u32| self.points.id(vertex);
            if let Some(Hit { vertex, other, normal }) =
                hit.map_err(|Jam(vertex)| KineticError::Jammed(id(vertex)))?
            {
                let collision =
                    Collision { time: self.now, point: id(vertex), other: other.map(id), normal };
                self.events.push(Event::Collision(collision));
                return Ok(Some(collision));
            }
        }
    }

    fn report_changes(&mut self) {
        let time = self.now;
        let ids = |ends: [u32; 2]| [self.points.id(ends[0]), self.points.id(ends[1])];
        for change in &self.mesh.changes {
            self.events.push(match (change.removed.map(ids), change.added.map(ids)) {
                (Some(removed), Some(added)) => Event::Flip { time, removed, added },
                (Some(edge), None) => Event::EdgeRemoved { time, edge },
                (None, Some(edge)) => Event::EdgeAdded { time, edge },
                (None, None) => continue,
            });
        }
    }
}
