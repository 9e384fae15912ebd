//! Particles that come and go by themselves: emitters, drains and lifetimes.

use super::World;
use super::ids::{DrainId, EmitterId, MaterialId, ParticleId};
use super::lattice::PITCH;
use super::material::MaterialKind;
use super::matter::Matter;
use super::spatial::Bounds;
use super::units::Units;
use crate::error::{Error, in_range};
use crate::geometry::shape::Shape;
use crate::solver::particles::Motion;
use glam::Vec2;
use serde::{Deserialize, Serialize};

/// An emitter skips a site with a particle this close, so that a blocked one backs off.
const BLOCKED: f32 = 0.4;
/// Emitters stall while the particles are short of this share of their area. In the open they soon
/// regain what crowding takes; in a full tank they never can, and the clumps may be anywhere.
const MOST_SHORTFALL: f32 = 0.05;
/// On top of that, the areas that a jet under water may keep its surroundings short of.
const JET_SHORTFALL: f32 = 64.0;
/// A viscous jet hangs from its nozzle, which therefore carries it this many spacings. Left to
/// fall freely it would come away in lumps.
const MOUTH: f32 = 2.5;

/// A nozzle that pours a jet as wide as itself, at its matter's velocity.
///
/// It gives width × speed m² a second, or less under water, and stalls once it has overfilled the
/// world's tank. A viscous liquid hangs from it as a thread, and a solid comes out as loose debris.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Emitter {
    /// The middle of the nozzle, in metres.
    pub position: Vec2,
    /// Across the jet, in metres: 3 to 10 spacings is usual.
    pub width: f32,
    /// What it pours, and how fast. With no velocity it is off.
    pub matter: Matter,
    /// Seconds until it stops; it counts down. Infinity by default.
    pub duration: f32,
}

impl Emitter {
    /// An emitter that never stops.
    pub fn new(position: impl Into<Vec2>, width: f32, matter: Matter) -> Self {
        Self { position: position.into(), width, matter, duration: f32::INFINITY }
    }

    /// The jet's velocity, in m/s.
    pub fn velocity(&self) -> Vec2 {
        self.matter.velocity
    }

    /// What it pours.
    pub fn material(&self) -> MaterialId {
        self.matter.material
    }

    pub(super) fn is_on(&self) -> bool {
        self.duration > 0.0 && self.matter.velocity.try_normalize().is_some()
    }

    pub(super) fn ends_in(&self, units: &Units) -> [Motion; 2] {
        let half = 0.5 * self.width * self.matter.velocity.normalize_or_zero().perp();
        [self.position - half, self.position + half].map(|end| Motion {
            position: units.point_in(end.as_dvec2()).as_vec2(),
            velocity: units.vector_in(self.matter.velocity),
        })
    }

    pub(super) fn validate(&self, world: &World) -> Result<(), Error> {
        world.state.units.check_point("position", self.position)?;
        in_range("width", self.width, 0.5 * world.spacing(), 1e5 * world.spacing())?;
        in_range("duration", self.duration, 0.0, f32::INFINITY)?;
        self.matter.validate(world)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Nozzle {
    pub def: Emitter,
    /// How far the last row has travelled, in spacings.
    travelled: f64,
    is_odd_row: bool,
    /// The particles in its mouth, with the spacings that each has to go.
    held: Vec<(ParticleId, f32)>,
}

impl Nozzle {
    pub fn validate(&self, world: &World) -> Result<(), Error> {
        in_range("an emitter's last row", self.travelled as f32, 0.0, 4.0)?;
        self.def.validate(world)
    }

    /// The rows that have left the nozzle in the last `span` seconds, where they are by now.
    fn pour(&mut self, span: f64, units: &Units, gravity: Vec2, jet: &mut Vec<Motion>) {
        let [from, to] = self.def.ends_in(units);
        let (width, speed) =
            (f64::from(self.def.width) / units.spacing, f64::from(from.velocity.length()));
        let columns = (width / PITCH).round().max(1.0);
        let row_gap = columns / width;
        self.travelled += speed * span.min(self.def.duration.into());
        self.def.duration = (self.def.duration - span as f32).max(0.0);
        while self.travelled >= row_gap {
            self.travelled -= row_gap;
            self.is_odd_row = !self.is_odd_row;
            let age = (self.travelled / speed).min(span) as f32;
            jet.extend((0..columns as usize).map(|column| {
                let across =
                    (column as f32 + if self.is_odd_row { 0.75 } else { 0.25 }) / columns as f32;
                let position = from.position.lerp(to.position, across)
                    + (from.velocity + 0.5 * gravity * age) * age;
                Motion { position, velocity: from.velocity + gravity * age }
            }));
        }
    }
}

impl World {
    /// Adds an emitter. It pours nothing where it is blocked, or while the world is at its cap.
    pub fn add_emitter(&mut self, emitter: Emitter) -> Result<EmitterId, Error> {
        emitter.validate(self)?;
        let nozzle = Nozzle { def: emitter, travelled: 0.0, is_odd_row: false, held: Vec::new() };
        let id = self.state.emitters.try_add(nozzle)?;
        self.centre_on_first(emitter.position.as_dvec2());
        Ok(id)
    }

    /// An emitter's settings, with the time that it has left.
    pub fn emitter(&self, id: EmitterId) -> Result<&Emitter, Error> {
        Ok(&self.state.emitters.get(id)?.def)
    }

    /// Moves, turns or otherwise changes an emitter, with no break in its jet.
    pub fn set_emitter(&mut self, id: EmitterId, emitter: Emitter) -> Result<(), Error> {
        emitter.validate(self)?;
        self.state.emitters.get_mut(id)?.def = emitter;
        Ok(())
    }

    /// Removes an emitter. Its particles stay.
    pub fn remove_emitter(&mut self, id: EmitterId) -> Result<(), Error> {
        let mut nozzle = self.state.emitters.remove(id)?;
        self.let_go(&mut nozzle, f32::INFINITY);
        Ok(())
    }

    /// Every emitter, oldest first.
    pub fn emitters(&self) -> impl Iterator<Item = (EmitterId, &Emitter)> {
        self.state.emitters.items.iter().map(|(&id, nozzle)| (id, &nozzle.def))
    }

    /// Adds an area that removes the particles that enter it. It is checked at most once a
    /// substep, so make it a few spacings thick.
    pub fn add_drain(&mut self, shape: Shape) -> Result<DrainId, Error> {
        self.state.units.check_area(&shape)?;
        self.state.drains.try_add(shape)
    }

    /// A drain's area.
    pub fn drain(&self, id: DrainId) -> Result<&Shape, Error> {
        self.state.drains.get(id)
    }

    /// Removes a drain.
    pub fn remove_drain(&mut self, id: DrainId) -> Result<(), Error> {
        self.state.drains.remove(id).map(drop)
    }

    /// Every drain, oldest first.
    pub fn drains(&self) -> impl Iterator<Item = (DrainId, &Shape)> {
        self.state.drains.items.iter().map(|(&id, shape)| (id, shape))
    }

    /// The longest tick in which no jet advances more than two rows, and nothing can cross a
    /// drain unseen.
    pub(super) fn longest_flow_tick(&self) -> f64 {
        let spacing = self.state.units.spacing;
        let jets = self.emitters().filter(|(_, emitter)| emitter.is_on());
        let jets =
            jets.map(|(_, emitter)| 0.9 * spacing / f64::from(emitter.matter.velocity.length()));
        jets.fold(self.longest_drain_tick(), f64::min)
    }

    fn longest_drain_tick(&self) -> f64 {
        if self.state.drains.items.is_empty() {
            return f64::INFINITY;
        }
        let (units, usual_speed) = (&self.state.units, 2.0 * self.state.pacing.head.sqrt());
        let motions = self.engine.core.particles.motions.iter();
        let spray = motions.filter(|motion| motion.velocity.length_squared() > usual_speed.powi(2));
        let spray: Vec<&Motion> = spray.collect();
        let times = self.drains().map(|(_, shape)| {
            let width = 2.0 * shape.moments().area / shape.perimeter() / units.spacing;
            let width = (width as f32).max(1.0);
            let (low, high) = shape.exact_bounds();
            let [low, high] = [low, high].map(|corner| units.point_in(corner).as_vec2());
            // Counting its way there keeps spray that is far off from shortening every tick.
            let crossings = spray.iter().map(|motion| {
                let way = Bounds { low, high }.distance_squared(motion.position).sqrt();
                (0.5 * way + width) / motion.velocity.length()
            });
            crossings.fold(width / usual_speed, f32::min)
        });
        times.fold(f32::INFINITY, f32::min).into()
    }

    pub(super) fn run_flows(&mut self, span: f64) {
        let mut leaving: Vec<u32> =
            self.drains().flat_map(|(_, shape)| self.slots_in(shape)).collect();
        if self.state.next_expiry <= self.state.time {
            self.state.next_expiry = f64::INFINITY;
            for record in &self.state.roster.records {
                if record.expiry <= self.state.time {
                    leaving.push(record.slot);
                } else {
                    self.state.next_expiry = self.state.next_expiry.min(record.expiry);
                }
            }
        }
        leaving.sort_unstable();
        leaving.dedup();
        self.remove_slots(&leaving);

        let is_overfull = self.emitters().any(|(_, emitter)| emitter.is_on()) && self.is_overfull();
        let mut emitters = std::mem::take(&mut self.state.emitters.items);
        for nozzle in emitters.values_mut() {
            if nozzle.def.is_on() {
                self.run_nozzle(nozzle, span, is_overfull);
            }
            let speed = nozzle.def.velocity().length() / self.spacing();
            let advance = if nozzle.def.is_on() { speed * span as f32 } else { f32::INFINITY };
            self.let_go(nozzle, advance);
        }
        self.state.emitters.items = emitters;
    }

    fn run_nozzle(&mut self, nozzle: &mut Nozzle, span: f64, is_overfull: bool) {
        let (units, material) =
            (self.state.units, &self.state.materials[nozzle.def.material().index()]);
        let holds = material.kind == MaterialKind::Liquid && material.viscosity > 0.0;
        let mut jet = Vec::new();
        nozzle.pour(span, &units, if holds { Vec2::ZERO } else { self.gravity_in() }, &mut jet);
        let source = nozzle.def.ends_in(&units).map(|end| end.position);
        if is_overfull {
            return;
        }
        jet.retain(|motion| self.is_open(motion.position, source));
        jet.truncate(self.state.def.max_particles.saturating_sub(self.len()));
        let slots = self.add_particles(jet.into_iter(), &nozzle.def.matter, None);
        for slot in slots.into_iter().filter(|_| holds) {
            self.engine.hold(slot, true);
            nozzle.held.push((self.state.roster.id_of_slot(slot), MOUTH));
        }
    }

    /// Frees the particles that an `advance` of so many spacings takes out of a nozzle's mouth.
    fn let_go(&mut self, nozzle: &mut Nozzle, advance: f32) {
        nozzle.held.retain_mut(|(id, left)| {
            *left -= advance;
            let is_held = *left > 0.0;
            if let (false, Ok(slot)) = (is_held, self.state.roster.slot(*id)) {
                self.engine.hold(slot, false);
            }
            is_held
        });
    }

    /// Whether the particles have nowhere to go.
    fn is_overfull(&self) -> bool {
        let cells = self.engine.core.particles.cells.iter().filter(|cell| cell.inverse_mass != 0.0);
        let shortfall: f32 = cells.map(|cell| 1.0 - cell.rest_area.abs()).sum();
        shortfall > JET_SHORTFALL + MOST_SHORTFALL * self.len() as f32
    }

    /// Whether a particle from the nozzle between `ends` can appear at `point`.
    fn is_open(&self, point: Vec2, [from, to]: [Vec2; 2]) -> bool {
        let exit = from + (point - from).project_onto(to - from);
        self.is_free(self.state.units.point_out(point).as_vec2())
            && !self.touches_obstacle(point)
            && !self.stage.separates(exit, point)
            && !self.engine.index().is_crowded(&self.engine.core.particles, point, BLOCKED)
    }
}
