//! Every query by place, against a search of all the particles.

use crate::support::*;
use crate::worlds::*;
use fastrand::Rng;
use std::collections::BTreeSet;
use vorofluid::{Crossing, Matter, Shape, Vec2, World};

on_each_backend!(queries_agree_with_brute_force, region_events_keep_a_list_up_to_date);

/// In and around the walls of `everything`.
fn point(rng: &mut Rng) -> Vec2 {
    Vec2::new(2.4 * rng.f32() - 0.2, 1.4 * rng.f32() - 0.2)
}

fn area(rng: &mut Rng) -> Shape {
    let centre = point(rng);
    let spike = |k: u8| centre + (0.05 + 0.5 * rng.f32()) * Vec2::from_angle(0.7 * f32::from(k));
    let star = Shape::polygon((0..9).map(spike));
    match rng.u8(..3) {
        0 => Shape::rect(centre, point(rng)),
        1 => Shape::circle(centre, 0.01 + 0.6 * rng.f32()),
        _ => star,
    }
}

fn check_nearest(world: &World, point: Vec2) {
    let found = world.particle(world.nearest(point).unwrap().unwrap()).unwrap();
    let least = -most(world.positions().iter().map(|at| -at.distance(point)));
    assert!(found.position.distance(point) <= least * 1.000_01 + 1e-6);
}

/// Returns whether the ray hit anything.
fn check_ray(world: &World, from: Vec2, to: Vec2) -> bool {
    // Solves |from + t (to − from) − centre| = radius.
    let entry = |centre: Vec2, radius: f32| {
        let (offset, ray) = ((from - centre).as_dvec2(), (to - from).as_dvec2());
        let (a, b) = (ray.dot(ray), offset.dot(ray));
        let c = offset.dot(offset) - f64::from(radius).powi(2);
        let t = if c <= 0.0 { 0.0 } else { (-b - (b * b - a * c).sqrt()) / a };
        if (0.0..=1.0).contains(&t) { t as f32 } else { f32::INFINITY }
    };
    // A grazing ray may go either way, so slightly larger and smaller discs bracket the answer.
    let first = |radius| -most(world.positions().iter().map(|&centre| -entry(centre, radius)));
    let radius = 0.62 * world.spacing();
    let hit = world.ray_cast(from, to).unwrap();
    let fraction = hit.map_or(f32::INFINITY, |hit| hit.fraction);
    assert!((first(1.001 * radius)..=first(0.999 * radius)).contains(&fraction), "{from} {to}");
    if let Some(hit) = hit {
        let offset = hit.point - world.particle(hit.particle).unwrap().position;
        assert!(hit.point.abs_diff_eq(from.lerp(to, hit.fraction), 1e-5));
        assert!(
            offset.length() < 1.001 * radius && hit.normal.abs_diff_eq(offset.normalize(), 1e-2)
        );
    }
    hit.is_some()
}

fn check_queries(world: &World, rng: &mut Rng) {
    let (mut found, mut hits) = (0, 0);
    for _ in 0..60 {
        let shape = area(rng);
        let inside = sorted(world.particles_in(&shape).unwrap());
        assert_eq!(inside, ids_where(world, |at| shape.contains(at)));
        found += inside.len();
        check_nearest(world, point(rng));
        check_nearest(world, 1e3 * (point(rng) - 0.5));
        hits += usize::from(check_ray(world, point(rng), point(rng)));
    }
    assert!(found > 100 && (5..60).contains(&hits), "{found} found, {hits} hits");
}

fn queries_agree_with_brute_force(bench: Bench) {
    let (mut world, mut rng) = (everything(bench), Rng::with_seed(1));
    check_queries(&world, &mut rng);
    for _ in 0..4 {
        world.step(0.06).unwrap();
        check_queries(&world, &mut rng);
        world.remove_particles_in(&Shape::circle(point(&mut rng), 0.15)).unwrap();
        world.fill(&Shape::circle(point(&mut rng), 0.15), WATER).unwrap();
        world.set_position(world.ids()[0], [1.9, 0.9 + 0.2 * rng.f32()]).unwrap();
        check_queries(&world, &mut rng);
    }
}

/// Enough particles for the index to have more than one level.
#[test]
fn queries_agree_in_a_large_world() {
    let mut world = Bench::Cpu.tank(0.012, [2.0, 1.2]);
    world.fill(&Shape::circle([0.5, 0.4], 0.35), Matter::new(WATER).spin(5.0)).unwrap();
    world.fill(&Shape::rect([1.2, 0.0], [2.0, 0.3]), WATER).unwrap();
    check_queries(&world, &mut Rng::with_seed(2));
    world.step(0.02).unwrap();
    check_queries(&world, &mut Rng::with_seed(3));
}

#[test]
fn shapes_know_their_insides() {
    let ell = [[0.0, 0.0], [2.0, 0.0], [2.0, 1.0], [1.0, 1.0], [1.0, 2.0], [0.0, 2.0]];
    for shape in [Shape::polygon(ell), Shape::polygon(ell.into_iter().rev())] {
        assert_eq!((shape.area(), shape.bounds()), (3.0, (Vec2::ZERO, Vec2::splat(2.0))));
        assert!(shape.contains([0.5, 1.0]) && !shape.contains([1.5, 1.5]));
        assert_eq!((shape.distance([0.5, 1.5]), shape.distance([1.5, 1.25])), (0.0, 0.25));
    }
    let (disc, wall) = (Shape::circle([1.0, 1.0], 2.0), Shape::polyline(ell));
    assert!(disc.contains([2.4, 2.4]) && !disc.contains([2.5, 2.5]));
    assert_eq!(disc.distance([4.0, 5.0]), 3.0);
    assert!(!wall.contains([0.5, 0.5]) && wall.distance([0.0, 1.0]) == 1.0);
}

fn region_events_keep_a_list_up_to_date(bench: Bench) {
    let (mut world, mut rng) = (everything(bench), Rng::with_seed(4));
    let shapes = [Shape::rect([0.0, 0.0], [0.9, 0.9]), area(&mut rng)];
    let regions = shapes.map(|shape| world.add_region(shape).unwrap());
    let (mut known, mut departures) = (BTreeSet::new(), 0);
    for _ in 0..15 {
        world.set_region(regions[1], area(&mut rng)).unwrap();
        world.remove_particle(world.ids()[rng.usize(..50)]).unwrap();
        world.step(0.015).unwrap();
        for event in world.region_events() {
            let pair = (event.region, event.particle);
            let is_news = match event.crossing {
                Crossing::Entered => known.insert(pair),
                Crossing::Left => known.remove(&pair),
            };
            assert!(is_news, "{event:?}");
            departures += usize::from(world.particle(event.particle).is_err());
        }
        let inside = world.regions().flat_map(|(region, shape)| {
            ids_where(&world, |at| shape.contains(at)).into_iter().map(move |id| (region, id))
        });
        assert!(known.iter().copied().eq(inside));
    }
    assert!(departures > 0, "no particle left by being removed");
    regions.into_iter().for_each(|region| world.remove_region(region).unwrap());
    world.step(0.01).unwrap();
    assert_eq!(world.region_events(), []);
}
