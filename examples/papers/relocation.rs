//! De Castro's ways to follow Lloyd iterations in the plane.

use crate::bench::motion::Motion;
use crate::experiment::{Experiment, Outcome};
use crate::{Fallible, timing};
use glam::DVec2;
use vorofluid::delaunay::VertexId;
use vorofluid::graph::{MovingTriangulation, Strategy};

pub const EXPERIMENT: Experiment = Experiment {
    name: "relocation",
    source: "de Castro §3.1 and Figure 7",
    finding: "flipping makes relocation twice as fast. The filter beats both relocation and \
              rebuilding on every density, and rebuilding by up to 6 times.",
    run,
};

#[derive(Clone, Copy, Debug)]
enum Method {
    Reinsert,
    Flip,
    Update(Strategy),
}

const METHODS: [Method; 4] = [
    Method::Update(Strategy::REBUILD),
    Method::Reinsert,
    Method::Flip,
    Method::Update(Strategy::TOLERANCE),
];

struct Follower {
    method: Method,
    graph: MovingTriangulation,
    vertices: Vec<VertexId>,
    seconds: f64,
}

impl Follower {
    fn new(method: Method, points: &[DVec2]) -> Fallible<Self> {
        let strategy = match method {
            Method::Update(strategy) => strategy,
            Method::Reinsert | Method::Flip => Strategy::FLIPS,
        };
        let graph = MovingTriangulation::new(points.iter().copied(), strategy)?;
        let vertices = graph.triangulation().vertices().collect();
        Ok(Self { method, graph, vertices, seconds: 0.0 })
    }

    fn follow(&mut self, points: &[DVec2]) -> Fallible<()> {
        let moves = self.vertices.iter_mut().zip(points);
        match self.method {
            Method::Update(_) => drop(self.graph.update(points)?),
            Method::Flip => {
                for (vertex, &point) in moves {
                    self.graph.move_to(*vertex, point)?;
                }
            }
            Method::Reinsert => {
                // Inserting first leaves the old vertex's neighbourhood whole for the walk.
                for (vertex, &point) in moves {
                    let old = std::mem::replace(vertex, self.graph.insert(point)?);
                    self.graph.remove(old)?;
                }
            }
        }
        Ok(())
    }
}

/// One follower for each of [`METHODS`], at the end of `iterations`.
fn race(density: &str, points: Option<usize>, iterations: usize) -> Fallible<Vec<Follower>> {
    let motion = Motion::named(&format!("lloyd-{density}"), points).ok_or("no such density")??;
    let start = METHODS.iter().map(|&method| Follower::new(method, &motion.start));
    let mut followers = start.collect::<Fallible<Vec<_>>>()?;
    for frame in motion.frames.take(iterations) {
        let points = frame?.positions;
        for follower in &mut followers {
            follower.seconds += timing::seconds(|| follower.follow(&points))?;
        }
    }
    Ok(followers)
}

fn run() -> Fallible<Outcome> {
    let mut outcome =
        Outcome::new("Density | Speed-up over our rebuild: reinsertion | flips | the filter");
    for density in ["uniform", "radial", "sideways", "rings"] {
        let followers = race(density, None, usize::MAX)?;
        followers.iter().try_for_each(|each| each.graph.triangulation().validate_delaunay())?;
        let [reinsert, flip, filter] =
            [1, 2, 3].map(|at| followers[0].seconds / followers[at].seconds);
        outcome.row(format!("{density} | {reinsert:.2} | {flip:.2} | {filter:.1}"));
    }
    Ok(outcome)
}

#[test]
fn every_method_ends_with_the_rebuilds_edges() {
    let edges = |follower: &Follower| {
        let number = |vertex| follower.vertices.iter().position(|&each| each == vertex).unwrap();
        let edges = follower.graph.triangulation().edges().map(|ends| ends.map(number));
        std::collections::BTreeSet::from_iter(edges.map(|[a, b]| [a.min(b), a.max(b)]))
    };
    let followers = race("sideways", Some(150), 30).unwrap();
    assert_ne!(edges(&followers[0]), edges(&race("sideways", Some(150), 0).unwrap()[0]));
    for follower in &followers[1..] {
        assert_eq!(edges(follower), edges(&followers[0]), "{:?}", follower.method);
    }
}
