//! How the degrees of the certificates depend on the share of points that move.

use super::set_up::{self, MOVING, RADIUS, SECONDS};
use crate::Fallible;
use crate::experiment::{Experiment, Outcome};
use glam::DVec2;
use std::collections::HashMap;

pub const EXPERIMENT: Experiment = Experiment {
    name: "degrees",
    source: "Vomáčka's thesis §6.2.1",
    finding: "the mean degree of the polynomials grows with the moving share.",
    run,
};

/// The looks at the mesh in each second.
const LOOKS: u32 = 60;

/// Counts the in-circle certificates of degree 2, 3 and 4. Each is a pair of triangles with its
/// corners' velocities, so any that comes and goes between two looks is missed.
fn count_degrees(moving: usize) -> Fallible<[usize; 3]> {
    let mut mesh = set_up::discs(&set_up::places(1), moving, RADIUS)?;
    let (mut known, mut counts) = (HashMap::new(), [0; 3]);
    for look in 0..=SECONDS * LOOKS {
        mesh.advance_to(f64::from(look) / f64::from(LOOKS))?;
        let sides = mesh.triangles().flat_map(|[a, b, c]| [([a, b], c), ([b, c], a), ([c, a], b)]);
        let apexes: HashMap<_, _> = sides.collect();
        let before = std::mem::take(&mut known);
        for (&[a, b], &c) in apexes.iter().filter(|([a, b], _)| a < b) {
            let Some(&d) = apexes.get(&[b, a]) else { continue };
            let velocities: Result<Vec<_>, _> =
                [a, b, c, d].map(|it| mesh.velocity(it)).into_iter().collect();
            let velocities = velocities?;
            // One point that moves makes a quadratic, and each of the next two adds a degree.
            let movers = velocities.iter().filter(|&&velocity| velocity != DVec2::ZERO).count();
            if movers > 0 && before.get(&[a, b, c, d]) != Some(&velocities) {
                counts[movers.min(3) - 1] += 1;
            }
            known.insert([a, b, c, d], velocities);
        }
    }
    Ok(counts)
}

fn mean_degree(counts: [usize; 3]) -> f64 {
    (2 * counts[0] + 3 * counts[1] + 4 * counts[2]) as f64 / counts.iter().sum::<usize>() as f64
}

fn run() -> Fallible<Outcome> {
    let mut outcome = Outcome::new("Moving | Quadratics | Cubics | Quartics | Mean degree");
    for moving in MOVING {
        let counts @ [two, three, four] = count_degrees(moving)?;
        outcome.row(format!("{moving}% | {two} | {three} | {four} | {:.2}", mean_degree(counts)));
    }
    Ok(outcome)
}

#[test]
fn the_mean_degree_grows_with_the_moving_share() {
    let degrees = [10, 50, 100].map(|moving| mean_degree(count_degrees(moving).unwrap()));
    assert!(degrees[0] < 3.0 && degrees.is_sorted() && degrees[2] == 4.0, "{degrees:?}");
}
