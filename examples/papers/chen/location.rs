//! Chen's experiment 2: three ways to start a walk.

use super::arithmetic::Exact;
use super::insertion::{COUNTS, library_mesh};
use super::mesh::Mesh;
use super::start::{STARTS, random_points};
use crate::experiment::{Experiment, Outcome};
use crate::{Fallible, timing};
use std::hint::black_box;

pub const EXPERIMENT: Experiment = Experiment {
    name: "location",
    source: "Chen §5.2",
    finding: "16 × 16 sectors are fastest, then a sample of ∛n, then the last triangle.",
    run,
};

const QUERIES: usize = 10_000;

fn run() -> Fallible<Outcome> {
    let mut outcome = Outcome::new(
        "Points | Triangles visited: last | sample | sectors \
         | ns a query: last | sample | sectors | library",
    );
    let queries = random_points(QUERIES, 2);
    let locate_all = |mesh: &mut Mesh<Exact>| {
        mesh.visited = 0;
        timing::seconds(|| Ok(queries.iter().map(|&query| mesh.locate(query)).max()))
    };
    for count in COUNTS {
        let points = random_points(count, 1);
        let mut meshes = STARTS.map(|start| Mesh::new(start, &points));
        let library = library_mesh(&points)?;
        let seconds = timing::least(|| {
            let [last, sample, sectors] = meshes.each_mut().map(locate_all);
            let locate = |&query| library.locate(query).map(black_box).map(drop);
            let library = timing::seconds(|| Ok(queries.iter().try_for_each(locate)?));
            Ok([last?, sample?, sectors?, library?])
        })?;
        let visited = meshes.map(|mesh| format!("{:.1}", mesh.visited as f64 / QUERIES as f64));
        let times = seconds.map(|seconds| format!("{:.0}", 1e9 * seconds / QUERIES as f64));
        outcome.row(format!("{count} | {} | {}", visited.join("|"), times.join("|")));
    }
    Ok(outcome)
}
