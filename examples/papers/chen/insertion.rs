//! Chen's experiments 3 and 4: inserting points one by one.

use super::arithmetic::{Arithmetic, Exact, Inexact};
use super::mesh::Mesh;
use super::start::{STARTS, Start, corners, random_points};
use crate::experiment::{Experiment, Outcome};
use crate::{Fallible, timing};
use glam::DVec2;
use vorofluid::constrained::{ConstrainedTriangulation, Constraint};

pub const BY_START: Experiment = Experiment {
    name: "insertion",
    source: "Chen §5.3",
    finding: "insertion is much cheaper with sectors than with a sample or the last triangle.",
    run: by_start,
};

pub const BY_ARITHMETIC: Experiment = Experiment {
    name: "exactness",
    source: "Chen §5.4",
    finding: "as the mesh grows, exact insertion with sectors overtakes inexact insertion without.",
    run: by_arithmetic,
};

pub const COUNTS: [usize; 3] = [1000, 3000, 10_000];

pub fn library_mesh(points: &[DVec2]) -> Fallible<ConstrainedTriangulation> {
    let mut mesh = ConstrainedTriangulation::new();
    mesh.insert(Constraint::polygon(corners()))?;
    points.iter().try_for_each(|&point| mesh.insert(Constraint::point(point)).map(drop))?;
    Ok(mesh)
}

fn build_time<A: Arithmetic>(start: Start, points: &[DVec2]) -> Fallible<f64> {
    timing::seconds(|| Ok(Mesh::<A>::new(start, points)))
}

fn table<const N: usize>(
    headings: &str,
    round: impl Fn(&[DVec2]) -> Fallible<[f64; N]>,
) -> Fallible<Outcome> {
    let mut outcome = Outcome::new(&format!("Points | ns a point: {headings}"));
    for count in COUNTS {
        let points = random_points(count, 1);
        let seconds = timing::least(|| round(&points))?;
        let times = seconds.map(|seconds| format!("{:.0}", 1e9 * seconds / count as f64));
        outcome.row(format!("{count} | {}", times.join("|")));
    }
    Ok(outcome)
}

fn by_start() -> Fallible<Outcome> {
    table("last | sample | sectors | library", |points| {
        let [last, sample, sectors] = STARTS.map(|start| build_time::<Exact>(start, points));
        Ok([last?, sample?, sectors?, timing::seconds(|| library_mesh(points))?])
    })
}

fn by_arithmetic() -> Fallible<Outcome> {
    table("inexact, last | inexact, sectors | exact, sectors", |points| {
        Ok([
            build_time::<Inexact>(Start::Last, points)?,
            build_time::<Inexact>(Start::Sector, points)?,
            build_time::<Exact>(Start::Sector, points)?,
        ])
    })
}

#[test]
fn the_library_is_timed_on_the_same_triangles() {
    let points = random_points(500, 1);
    let (library, mut mesh) =
        (library_mesh(&points).unwrap(), Mesh::<Exact>::new(Start::Sector, &points));
    assert_eq!(library.triangles().count(), 2 * points.len() + 2);
    for [a, b, c] in library.triangles() {
        let found = mesh.locate((a + b + c) / 3.0);
        assert!([a, b, c].iter().all(|corner| mesh.triangle(found).contains(corner)));
    }
}
