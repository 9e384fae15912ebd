//! Keeps the Delaunay neighbours of a swirling crowd up to date, with no liquid involved.

use std::error::Error;
use vorofluid::DVec2;
use vorofluid::graph::lloyd::{self, Domain, density};
use vorofluid::graph::{MovingTriangulation, Strategy};

fn main() -> Result<(), Box<dyn Error>> {
    let arena = Domain::disc([0.0, 0.0], 40.0)?;
    let mut crowd = lloyd::scatter(5_000, &arena, density::uniform, 1)?;
    lloyd::relax(&mut crowd, &arena, density::uniform, 20)?;
    let mut graph = MovingTriangulation::new(crowd.iter().copied(), Strategy::HYBRID)?;

    // A visitor's id stays valid through every update, and its index is its place in the list.
    crowd.push(DVec2::new(10.0, 0.0));
    let visitor = graph.insert([10.0, 0.0])?;

    for frame in 1..=300 {
        for point in &mut crowd {
            *point = DVec2::from_angle(0.02 * (-point.length() / 15.0).exp()).rotate(*point);
        }
        let report = graph.update(&crowd)?;
        if frame % 60 == 0 {
            let neighbours = graph.triangulation().neighbours(visitor)?;
            println!(
                "frame {frame}: {} flips changed {} rings; the visitor is beside {:?}",
                report.flips,
                graph.changed().count(),
                neighbours.map(|vertex| vertex.index()).collect::<Vec<_>>(),
            );
        }
    }

    graph.move_to(visitor, [-30.0, 5.0])?;
    println!("its jump across the arena changed {} rings", graph.changed().count());
    graph.remove(visitor)?;
    graph.triangulation().validate_delaunay()?;
    Ok(())
}
