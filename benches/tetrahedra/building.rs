//! Building from scratch, beside CGAL.

use crate::cgal::Cgal;
use crate::support::{Fallible, in_cube, timed};
use vorofluid::delaunay3d::{DVec3, Tetrahedralization};

const REPEATS: usize = 5;

pub fn run(mut cgal: Option<&mut Cgal>) -> Fallible<()> {
    let random = &mut fastrand::Rng::with_seed(1);
    let lattice = |step: f64| {
        let site = |at: u32| DVec3::from([at % 20, at / 20 % 20, at / 400].map(f64::from)) * step;
        (0..8_000).map(site).collect()
    };
    let sets: [(&str, Vec<DVec3>); 5] = [
        ("random in a cube", (0..100_000).map(|_| in_cube(random)).collect()),
        ("lattice of whole numbers", lattice(1.0)),
        ("lattice of tenths", lattice(0.1)),
        ("rounded onto a sphere", (0..8_000).map(|_| in_cube(random).normalize()).collect()),
        ("repeats on a lattice", (0..8_000).map(|_| (8.0 * in_cube(random)).round()).collect()),
    ];
    println!("\nBuilding, the least of {REPEATS} times");
    println!(
        "{:<26}{:>8}{:>12}{:>10}{:>14}",
        "", "points", "tetrahedra", "µs/point", "over CGAL's"
    );
    for (name, points) in sets {
        let (mut ours, mut theirs, mut cells) = (f64::INFINITY, None::<f64>, 0);
        for _ in 0..REPEATS {
            let (mesh, seconds) = timed(|| Tetrahedralization::from_points(points.iter().copied()));
            let mesh = mesh?;
            (ours, cells) = (ours.min(seconds), mesh.tetrahedra().count());
            if let Some(cgal) = &mut cgal {
                theirs = Some(cgal.build(&points, &mesh)?.min(theirs.unwrap_or(f64::INFINITY)));
            }
        }
        let ratio = theirs.map_or(String::new(), |theirs| format!("{:.2}", ours / theirs));
        let (count, each) = (points.len(), 1e6 * ours / points.len() as f64);
        println!("{name:<26}{count:>8}{cells:>12}{each:>10.2}{ratio:>14}");
    }
    Ok(())
}
