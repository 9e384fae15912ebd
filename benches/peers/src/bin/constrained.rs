//! Chen's experiments on inserting and moving constraints, beside spade.

use fastrand::Rng;
use spade::Triangulation as _;
use spade::handles::FixedVertexHandle;
use spade::{HierarchyHintGenerator, HintGenerator, LastUsedVertexHintGenerator, Point2};
use std::f64::consts::FRAC_PI_4;
use vorofluid::DVec2;
use vorofluid::constrained::{ConstrainedTriangulation, Constraint};
use vorofluid_peers::{best_seconds, timed};

const REPEATS: usize = 15;
const MOVES: u32 = 8000;

type Spade<Hints = LastUsedVertexHintGenerator> =
    spade::ConstrainedDelaunayTriangulation<Point2<f64>, (), (), (), Hints>;

fn point(at: DVec2) -> Point2<f64> {
    Point2::new(at.x, at.y)
}

fn ours(constraints: &[Constraint]) -> ConstrainedTriangulation {
    let mut mesh = ConstrainedTriangulation::new();
    for constraint in constraints {
        mesh.insert(constraint.clone()).unwrap();
    }
    mesh
}

fn spade_one_by_one<Hints: HintGenerator<f64>>(constraints: &[Constraint]) -> Spade<Hints> {
    let mut mesh = Spade::<Hints>::new();
    for ends in constraints.iter().flat_map(Constraint::segments) {
        let [from, to] = ends.map(|end| mesh.insert(point(end)).unwrap());
        let known = mesh.num_vertices();
        mesh.add_constraint_and_split(from, to, |crossing| crossing);
        // spade 2.15 does not tell its hierarchy about crossings, and panics later without this.
        for vertex in (known..mesh.num_vertices()).map(FixedVertexHandle::from_index) {
            let position = mesh.vertex(vertex).position();
            mesh.hint_generator_mut().notify_vertex_inserted(vertex, position);
        }
    }
    mesh
}

/// spade's quickest rebuild of polygons: a bulk load, then the edges it refused for crossing.
fn spade_in_bulk(polygons: &[Constraint]) -> Spade {
    let (mut corners, mut edges, mut refused) = (Vec::new(), Vec::new(), Vec::new());
    for polygon in polygons {
        let (first, count) = (corners.len(), polygon.segments().len());
        corners.extend(polygon.segments().map(|[corner, _]| point(corner)));
        edges.extend((0..count).map(|at| [first + at, first + (at + 1) % count]));
    }
    let mut mesh = Spade::try_bulk_load_cdt(corners, edges, |edge| refused.push(edge)).unwrap();
    for edge in refused {
        let [from, to] = edge.map(FixedVertexHandle::from_index);
        mesh.add_constraint_and_split(from, to, |crossing| crossing);
    }
    mesh
}

fn report(name: &str, ours: f64, spade: f64) {
    let (ours, spade) = (ours * 1e6, spade * 1e6);
    println!("{name:<42} {ours:>9.2} {spade:>9.2} {:>8.2}", spade / ours);
}

/// spade gets the better of its two ways to locate points.
fn insertion(name: &str, count: usize, mut other_end: impl FnMut(DVec2, DVec2, bool) -> DVec2) {
    let mut random = Rng::with_seed(1);
    let mut segment = |_| {
        let [from, to] = [(); 2].map(|()| [(); 2].map(|()| f64::from(random.i32(-8000..=8000))));
        Constraint::segment(from, other_end(from.into(), to.into(), random.bool()))
    };
    let segments: Vec<_> = (0..count).map(&mut segment).collect();
    let mesh = ours(&segments);
    mesh.validate().unwrap();
    // Taking turns spreads other load on the machine over all three.
    let mut best = [f64::INFINITY; 3];
    for _ in 0..REPEATS {
        let seconds = [
            timed(|| ours(&segments)).1,
            timed(|| spade_one_by_one::<LastUsedVertexHintGenerator>(&segments)).1,
            timed(|| spade_one_by_one::<HierarchyHintGenerator<f64>>(&segments)).1,
        ];
        best = std::array::from_fn(|at| best[at].min(seconds[at] / count as f64));
    }
    let name = format!("insert {count} {name}, {} vertices", mesh.vertices().count());
    report(&name, best[0], best[1].min(best[2]));
}

/// Moves `mover` along the diagonal from −`reach` to `reach`. spade rebuilds at every 100th place.
fn motion(name: &str, mut fixed: Vec<Constraint>, mover: &Constraint, reach: f64) {
    let at = |step: u32| {
        mover.transformed(
            0.0,
            DVec2::splat(f64::from(step) * 2.0 * reach / f64::from(MOVES) - reach),
        )
    };
    let mut mesh = ours(&fixed);
    let id = mesh.insert(at(0)).unwrap();
    let moving = best_seconds(REPEATS, || {
        timed(|| (1..=MOVES).for_each(|step| mesh.replace(id, at(step)).unwrap())).1
    });
    mesh.validate().unwrap();
    let rebuilding = (1..=MOVES / 100).map(|step| {
        fixed.push(at(100 * step));
        let seconds = best_seconds(REPEATS, || timed(|| spade_in_bulk(&fixed)).1);
        fixed.pop();
        seconds
    });
    report(name, moving / f64::from(MOVES), rebuilding.sum::<f64>() / f64::from(MOVES / 100));
}

fn main() {
    println!("{:<42} {:>9} {:>9} {:>8}", "µs for each", "vorofluid", "spade", "speed-up");
    insertion("short", 8000, |from, _, is_level| {
        from + 200.0 * if is_level { DVec2::X } else { DVec2::Y }
    });
    insertion(
        "long",
        400,
        |from, to, is_level| if is_level { from.with_x(to.x) } else { from.with_y(to.y) },
    );
    insertion("random", 1000, |_, to, _| to);

    let square = |half: f64| Constraint::rect(DVec2::splat(-half), DVec2::splat(half));
    let nested: Vec<_> = (1..=10).map(|ring| square(f64::from(ring) * 10_000.0)).collect();
    for (name, angle) in [("upright", 0.0), ("turned", FRAC_PI_4)] {
        let mover = square(5000.0).transformed(angle, DVec2::ZERO);
        motion(
            &format!("move {name} square across nested squares"),
            nested.clone(),
            &mover,
            90_000.0,
        );
    }

    let mut random = Rng::with_seed(2);
    let scattered = (0..999).map(|cell| {
        let place = DVec2::new(f64::from(cell % 32), f64::from(cell / 32)) - 15.5;
        let nudge = (DVec2::new(random.f64(), random.f64()) - 0.5) * 0.25;
        square(0.25).transformed(random.f64() * 2.0, place + nudge)
    });
    motion("move one square among 1000", scattered.collect(), &square(0.25), 16.0);
}
