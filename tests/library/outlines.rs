//! What the graph gives: neighbours, cells, blobs and the surface.

use crate::support::*;
use crate::worlds::*;
use std::collections::BTreeSet;
use vorofluid::graph::Strategy;
use vorofluid::{BodyDef, Shape, Vec2, World, WorldDef};

on_each_backend!(the_graphs_answers_agree_with_brute_force);

const SPACING: f32 = 0.04;

fn signed_area(corners: &[Vec2]) -> f32 {
    let sides = corners.iter().zip(corners.iter().cycle().skip(1));
    sides.map(|(a, b)| 0.5 * (*a - corners[0]).perp_dot(*b - corners[0])).sum()
}

fn the_graphs_answers_agree_with_brute_force(bench: Bench) {
    let def = WorldDef::new(SPACING).walls([0.0, 0.0], [1.0, 1.0]).strategy(Strategy::HYBRID);
    let mut world = bench.world(def);
    world.fill(&Shape::rect([0.0, 0.0], [0.4, 0.7]), WATER).unwrap();
    world.fill(&Shape::circle([0.8, 0.85], 0.1), WATER).unwrap();
    for _ in 0..3 {
        world.step(0.17).unwrap();
        check_neighbours(&world);
        check_cells(&world);
        assert_eq!(world.blobs().into_iter().map(sorted).collect::<BTreeSet<_>>(), blobs(&world));
        assert!(world.blobs().is_sorted_by_key(|blob| std::cmp::Reverse(blob.len())));
    }
}

/// A pair whose diameter's circle is empty is always a Delaunay edge.
fn check_neighbours(world: &World) {
    let (ids, points) = (world.ids(), world.positions());
    let edges: BTreeSet<_> = world.graph_edges().flat_map(|[a, b]| [[a, b], [b, a]]).collect();
    for (a, &id) in ids.iter().enumerate() {
        let neighbours = world.neighbours(id).unwrap();
        for b in (0..ids.len()).filter(|&b| b != a) {
            let (middle, length) = (points[a].midpoint(points[b]), points[a].distance(points[b]));
            if neighbours.contains(&ids[b]) {
                assert!(length < 1.501 * SPACING && edges.contains(&[a, b]));
                assert!(world.neighbours(ids[b]).unwrap().contains(&id));
            } else if length < 1.499 * SPACING {
                let inside = points.iter().filter(|at| at.distance(middle) < 0.501 * length);
                assert!(inside.count() > 2, "{a} and {b} should touch");
            }
        }
    }
}

/// A point within a particle's disc is in its cell just if no other particle is nearer.
fn check_cells(world: &World) {
    let mut rng = fastrand::Rng::with_seed(5);
    for (&id, &own) in world.ids().iter().zip(world.positions()) {
        let corners = world.cell(id).unwrap();
        assert!(signed_area(&corners) > 0.0);
        let cell = Shape::polygon(corners);
        for _ in 0..8 {
            let probe = own + 0.73 * SPACING * rng.f32().sqrt() * Vec2::from_angle(6.3 * rng.f32());
            let others = world.positions().iter().filter(|&&other| other != own);
            let lead = -most(others.map(|other| -other.distance(probe))) - own.distance(probe);
            let is_in_tank = probe.clamp(Vec2::ZERO, Vec2::ONE) == probe;
            if lead.abs() > 1e-4 {
                assert_eq!(cell.contains(probe), lead > 0.0 && is_in_tank, "{probe} and {own}");
            }
        }
    }
}

fn blobs(world: &World) -> BTreeSet<Vec<vorofluid::ParticleId>> {
    let points = world.positions();
    let mut labels: Vec<usize> = (0..points.len()).collect();
    for (a, b) in (0..points.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
        if points[a].distance(points[b]) < 1.5 * SPACING {
            let (kept, lost) = (labels[a], labels[b]);
            labels.iter_mut().filter(|label| **label == lost).for_each(|label| *label = kept);
        }
    }
    let members = |label: &usize| {
        let all = world.ids().iter().zip(&labels);
        sorted(all.filter(|(_, own)| *own == label).map(|(&id, _)| id).collect())
    };
    labels.iter().map(members).collect()
}

#[test]
fn the_surface_runs_round_matter_and_backwards_round_bubbles() {
    let mut world = weightless(Bench::Cpu, 0.02);
    let (disc, slab) = (Shape::circle([0.0, 0.0], 0.4), Shape::rect([1.0, 0.0], [1.6, 0.3]));
    let bubble = Shape::circle([0.05, 0.0], 0.2);
    world.fill(&disc, WATER).unwrap();
    world.fill(&slab, WATER).unwrap();
    world.remove_particles_in(&bubble).unwrap();
    world.spawn([3.0, 3.0], WATER).unwrap();
    let mut areas: Vec<f32> = world.surface().iter().map(|line| signed_area(line)).collect();
    areas.sort_by(f32::total_cmp);
    assert_eq!(areas.len(), 3);
    for (area, exact) in areas.into_iter().zip([-bubble.area(), slab.area(), disc.area()]) {
        expect("area over the shape's", area / exact, 0.94..1.06);
    }
}

#[test]
fn a_thin_wall_parts_blobs_surfaces_and_cells() {
    let mut world = pond(Bench::Cpu);
    assert_eq!((world.blobs().len(), world.surface().len()), (1, 1));
    world.add_body(BodyDef::fixed(Shape::polyline([[0.5, 0.0], [0.5, 1.0]]))).unwrap();
    run(&mut world, 0.1);
    assert_eq!((world.blobs().len(), world.surface().len()), (2, 2));
    for (&id, at) in world.ids().iter().zip(world.positions()) {
        let is_on_its_side = |other: Vec2| (other.x - 0.5) * (at.x - 0.5).signum() > -1e-5;
        assert!(world.cell(id).unwrap().into_iter().all(is_on_its_side));
        let mut neighbours = world.neighbours(id).unwrap().into_iter();
        assert!(neighbours.all(|other| is_on_its_side(world.particle(other).unwrap().position)));
    }
}

#[test]
fn particles_at_one_point_are_all_found() {
    let mut world = weightless(Bench::Cpu, 0.1);
    let ids = [0.0, 0.0, 0.1, 0.0].map(|x| world.spawn([x, 0.0], WATER).unwrap());
    assert_eq!(world.blobs().into_iter().map(sorted).collect::<Vec<_>>(), [ids]);
    assert_eq!(world.particles_in(&Shape::circle([0.0, 0.0], 0.01)).unwrap().len(), 3);
    assert!(ids.iter().all(|&id| signed_area(&world.cell(id).unwrap()) > 0.005));
}
