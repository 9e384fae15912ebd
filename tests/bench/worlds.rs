//! A world's own graph, which is mended only where the solver's classifier has flagged it.

use std::collections::HashSet;
use vorofluid::delaunay::{Triangulation, VertexId};
use vorofluid::graph::Strategy;
use vorofluid::{Backend, BodyDef, MaterialId, Shape, World, WorldDef};

const FRAME: f64 = 1.0 / 60.0;
/// A power of two, so that positions in metres are the solver's own to the bit.
const SPACING: f32 = 1.0 / 32.0;

/// The edges that are in the world's graph or the exact one, but not in both.
fn wrong_edges(world: &World) -> usize {
    let sorted = |[a, b]: [usize; 2]| [a.min(b), a.max(b)];
    let exact = Triangulation::from_points(world.positions().iter().map(|at| at.as_dvec2()));
    let exact: HashSet<_> =
        exact.unwrap().edges().map(|ends| sorted(ends.map(VertexId::index))).collect();
    exact.symmetric_difference(&world.graph_edges().map(sorted).collect()).count()
}

/// Long rings, rings at a thin wall and links to a sleeping island each hide edges from the solver.
fn no_edge_escapes_the_classifier(backend: Backend) {
    let def = WorldDef::new(SPACING).walls([-2.0, -1.0], [2.0, 1.0]);
    let def = def.strategy(Strategy::POINT_DISTANCE.with_x(1.0).unwrap());
    let mut world = World::new(def, backend).unwrap();
    world.add_body(BodyDef::fixed(Shape::rect([-1.0, -1.0], [-0.5, -0.6]))).unwrap();
    world.add_body(BodyDef::fixed(Shape::rect([1.0, -1.0], [1.01, -0.8]))).unwrap();
    world.fill(&Shape::rect([-2.0, -1.0], [-1.0, -0.8]), MaterialId::WATER).unwrap();
    while !world.is_at_rest() {
        assert!(world.time() < 30.0, "the pond should fall asleep");
        world.step(0.25).unwrap();
    }
    world.fill(&Shape::rect([1.4, -1.0], [2.0, 0.0]), MaterialId::WATER).unwrap();
    let (before, mut wrong) = (world.stats(), 0);
    for frame in 0..40 {
        world.step(FRAME).unwrap();
        // At first the lattice's diagonals are tied, and rounding decides.
        wrong += if frame < 15 { 0 } else { wrong_edges(&world) };
    }
    assert!(world.islands().iter().any(|island| island.is_asleep));
    assert!(wrong <= 2, "{wrong} wrong edges");
    let after = world.stats();
    assert!(after.graph_patches > before.graph_patches);
    assert_eq!(after.graph_rebuilds, before.graph_rebuilds);
}

#[test]
fn no_edge_escapes_the_classifier_on_the_cpu() {
    no_edge_escapes_the_classifier(Backend::cpu());
}

#[cfg(feature = "gpu")]
#[test]
fn no_edge_escapes_the_classifier_in_the_shaders() {
    no_edge_escapes_the_classifier(Backend::gpu());
}

#[test]
fn patches_on_several_threads_give_the_same_bits_from_few_flags() {
    let [one, three] = [1, 3].map(|threads| {
        let def = WorldDef::new(0.01).walls([0.0, 0.0], [3.0, 2.0]);
        let mut world = World::new(def, Backend::cpu().threads(threads)).unwrap();
        // Enough particles for each thread to have zones of its own.
        world.fill(&Shape::rect([0.0, 0.0], [1.4, 1.4]), MaterialId::WATER).unwrap();
        (0..20).for_each(|_| world.step(FRAME).unwrap());
        world
    });
    assert!(one.positions() == three.positions() && one.graph_edges().eq(three.graph_edges()));
    let stats = one.stats();
    assert_eq!(stats.graph_patches, three.stats().graph_patches);
    assert!(stats.graph_patches > one.len() as u64 / 4, "{stats:?}");
    assert!(stats.graph_flagged < 2 * stats.graph_patches, "{stats:?}");
}
