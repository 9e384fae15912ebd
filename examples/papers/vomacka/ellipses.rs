//! Curved paths as a series of straight ones (thesis §5.7.3).

use super::set_up::{self, MOVING, RADIUS, SECONDS, SIDE};
use crate::experiment::{Experiment, Outcome};
use crate::{Fallible, timing};
use glam::DVec2;
use std::f64::consts::TAU;
use vorofluid::kinetic::{KineticTriangulation, PointId, Settings};

pub const EXPERIMENT: Experiment = Experiment {
    name: "ellipses",
    source: "Vomáčka's thesis §6.3",
    finding: "ellipses take about 3.5 times as long as straight lines, and the time drops when \
              nearly all points move, as they share a phase. The mesh becomes unstable.",
    run,
};

/// The thesis gives no period. This one makes the points about as fast as its straight ones.
const PERIOD: f64 = 2.0;

struct Ellipse {
    start: DVec2,
    radii: DVec2,
}

impl Ellipse {
    fn through(start: DVec2) -> Self {
        Self { start, radii: (0.5 * start.min(SIDE - start)).min(DVec2::ONE) }
    }

    fn at(&self, time: f64) -> DVec2 {
        self.start + self.radii * (DVec2::from_angle(TAU * time / PERIOD) - DVec2::X)
    }
}

struct Orbits {
    mesh: KineticTriangulation,
    paths: Vec<(PointId, Ellipse)>,
}

impl Orbits {
    fn new(places: &[DVec2], moving: usize, settings: Settings) -> Fallible<Self> {
        let at_rest = places.iter().map(|&place| (place, DVec2::ZERO));
        let mesh = KineticTriangulation::from_points(settings, at_rest)?;
        let ellipses = places[..moving].iter().copied().map(Ellipse::through);
        Ok(Self { paths: mesh.points().zip(ellipses).collect(), mesh })
    }

    /// Takes every point along the chord to where it should be at `time`.
    fn advance_to(&mut self, time: f64) -> Fallible<()> {
        let now = self.mesh.time();
        for (point, ellipse) in &self.paths {
            self.mesh.set_velocity(*point, (ellipse.at(time) - ellipse.at(now)) / (time - now))?;
        }
        self.mesh.advance_to(time)?;
        Ok(())
    }
}

/// With this many `chords` a second, and no search for events beyond the end of each.
fn orbit(places: &[DVec2], moving: usize, chords: u32) -> Fallible<Orbits> {
    let span = f64::from(chords).recip();
    let mut orbits = Orbits::new(places, moving, Settings::default().horizon(span))?;
    (1..=SECONDS * chords).try_for_each(|chord| orbits.advance_to(f64::from(chord) * span))?;
    Ok(orbits)
}

fn run() -> Fallible<Outcome> {
    let mut outcome = Outcome::new(
        "Moving | Straight, ms | Times that, at 10 chords a second | at 60 | Events run at 60",
    );
    let places = set_up::places(1);
    for moving in MOVING {
        let go_straight =
            || Ok(set_up::discs(&places, moving, RADIUS)?.advance_to(SECONDS.into())?.len());
        let [straight, coarse, fine] = timing::least(|| {
            let [coarse, fine] =
                [10, 60].map(|chords| timing::seconds(|| orbit(&places, moving, chords)));
            Ok([timing::seconds(go_straight)?, coarse?, fine?])
        })?;
        let mesh = orbit(&places, moving, 60)?.mesh;
        mesh.validate()?;
        outcome.row(format!(
            "{moving}% | {:.1} | {:.1} | {:.1} | {}",
            1e3 * straight,
            coarse / straight,
            fine / straight,
            mesh.stats().run
        ));
    }
    Ok(outcome)
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeSet;
    use vorofluid::delaunay::Triangulation;

    #[test]
    fn points_stay_on_their_ellipses_and_the_mesh_stays_delaunay() {
        let places = set_up::places(1);
        let mut orbits = Orbits::new(&places, 50, Settings::default().horizon(0.1)).unwrap();
        let sorted = |[a, b]: [usize; 2]| [a.min(b), a.max(b)];
        for chord in 1..=40 {
            orbits.advance_to(0.1 * f64::from(chord)).unwrap();
            let mesh = &orbits.mesh;
            for (point, Ellipse { start, radii }) in &orbits.paths {
                let offset = (mesh.position(*point).unwrap() - *start) / *radii + DVec2::X;
                assert!((offset.length() - 1.0).abs() < 1e-9);
            }
            let now = mesh.points().map(|point| mesh.position(point).unwrap());
            let rebuilt = Triangulation::from_points(now).unwrap();
            assert_eq!(
                BTreeSet::from_iter(mesh.edges().map(|ends| sorted(ends.map(PointId::index)))),
                rebuilt.edges().map(|ends| sorted(ends.map(|end| end.index()))).collect()
            );
        }
        assert!(orbits.mesh.stats().run > 50);
    }

    #[test]
    fn points_in_phase_cause_hardly_any_events() {
        let places = set_up::places(1);
        let [half, all] = [50, 100].map(|moving| orbit(&places, moving, 10).unwrap().mesh.stats());
        assert!(5 * all.run < half.run, "{all:?} {half:?}");
    }
}
