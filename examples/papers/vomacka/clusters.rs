//! Two rigid clusters that pass through each other (thesis §5.7.2).

use super::set_up::{SECONDS, in_square};
use crate::experiment::{Experiment, Outcome};
use crate::{Fallible, timing};
use glam::DVec2;
use vorofluid::kinetic::{KineticTriangulation, Settings};

pub const EXPERIMENT: Experiment = Experiment {
    name: "clusters",
    source: "Vomáčka's thesis §6.4",
    finding: "rounding errors made it impossible to measure clusters that overlap.",
    run,
};

const SPEED: f64 = 2.0;

/// Two squares of `side` × `side` points, each within `jitter` of a lattice site, head for each
/// other. With no jitter their points meet head-on.
fn approaching(side: u32, jitter: f64) -> Fallible<KineticTriangulation> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut mesh = KineticTriangulation::new(Settings::default())?;
    for sign in [-1.0, 1.0] {
        let members = (0..side * side).map(|at| {
            let site = DVec2::new(sign * f64::from(1 + at % side), f64::from(at / side));
            mesh.insert(site + jitter * in_square(&mut random), DVec2::ZERO)
        });
        let members = members.collect::<Result<Vec<_>, _>>()?;
        mesh.form_cluster(members, -sign * SPEED * DVec2::X)?;
    }
    Ok(mesh)
}

fn run() -> Fallible<Outcome> {
    let mut outcome = Outcome::new("Two clusters of 100 | Events run | Repairs | ms");
    for (name, jitter) in [("Scattered", 0.5), ("Lattices, head-on", 0.0)] {
        let mut mesh = approaching(10, jitter)?;
        let mut seconds = 0.0;
        for frame in 1..=60 * SECONDS {
            seconds += timing::seconds(|| Ok(mesh.advance_to(f64::from(frame) / 60.0)?.len()))?;
            mesh.validate()?;
        }
        let stats = mesh.stats();
        outcome.row(format!("{name} | {} | {} | {:.0}", stats.run, stats.repairs, 1e3 * seconds));
    }
    Ok(outcome)
}

#[test]
fn the_clusters_come_out_on_the_far_side_undeformed() {
    for jitter in [0.5, 0.0] {
        let mut mesh = approaching(4, jitter).unwrap();
        let starts = Vec::from_iter(mesh.points().map(|point| mesh.position(point).unwrap()));
        mesh.advance_to(4.0).unwrap();
        mesh.validate().unwrap();
        for (point, start) in mesh.points().zip(starts) {
            let end = start - start.x.signum() * 4.0 * SPEED * DVec2::X;
            assert!(mesh.position(point).unwrap().distance(end) < 1e-12);
        }
        assert_eq!(mesh.stats().repairs > 0, jitter == 0.0);
    }
}
