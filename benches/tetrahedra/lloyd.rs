//! The statistics in two dimensions: 1,000 points in a disc, relaxed under the density x².

use crate::statistics::{HEADINGS, Statistics};
use crate::support::{Fallible, is_milestone, mean};
use vorofluid::graph::lloyd::{self, Domain, density};
use vorofluid::graph::{MovingTriangulation, Strategy};

const POINTS: usize = 1_000;

pub fn run(iterations: usize) -> Fallible<()> {
    // One point per unit area, so lengths are in the paper's unit.
    let disc = Domain::disc([0.0, 0.0], (POINTS as f64 / std::f64::consts::PI).sqrt())?;
    let mut points = lloyd::scatter(POINTS, &disc, density::sideways, 1)?;
    let mut graph = MovingTriangulation::new(points.clone(), Strategy::TOLERANCE)?;
    println!("\nLloyd iterations in 2D\n{HEADINGS} failures");
    for iteration in 1..=iterations {
        let targets = lloyd::centroids(graph.triangulation(), &disc, density::sideways)?;
        let mean_move = mean(points.iter().zip(&targets).map(|(from, &to)| from.distance(to)));
        let failures = graph.update(&targets)?.alarms;
        points = targets;
        if is_milestone(iteration, iterations) {
            let in_space = Vec::from_iter(points.iter().map(|point| point.extend(0.0)));
            let triangles = graph.triangulation().triangles().map(|ids| ids.map(|id| id.index()));
            let row = Statistics::new(&in_space, triangles, 1.0).row(iteration, mean_move);
            // The 2D filter counts nothing while it stands aside for a full scan.
            match failures {
                0 => println!("{row}"),
                _ => println!("{row} {:>7.1}%", 100.0 * failures as f64 / POINTS as f64),
            }
        }
    }
    Ok(())
}
