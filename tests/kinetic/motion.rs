//! Points in general position: the mesh, its events and its counts.

use crate::oracle::{advance_and_replay, assert_delaunay, state};
use crate::scenes::{boxed, build, cloud, movers, random_mover, seeded};
use fastrand::Rng;
use proptest::prelude::*;
use std::collections::BTreeSet;
use vorofluid::DVec2;
use vorofluid::kinetic::{Event, KineticTriangulation, Settings};

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn edges_equal_a_fresh_triangulation_at_random_times(
        seed: u64, count in 0..150usize, has_walls: bool, horizon in 0.01..20.0,
    ) {
        let mut random = Rng::with_seed(seed);
        let settings = if has_walls { boxed() } else { Settings::default() };
        let (mut mesh, _) = build(settings.horizon(horizon), &cloud(&mut random, count));
        for _ in 0..12 {
            assert_delaunay(&mesh);
            let time = mesh.time() + 4.0 * random.f64().powi(3);
            advance_and_replay(&mut mesh, time);
        }
    }

    #[test]
    fn points_come_go_and_turn_at_any_time(seed: u64, count in 0..40usize) {
        let mut random = Rng::with_seed(seed);
        let mut expected = cloud(&mut random, count);
        let (mut mesh, mut ids) = build(Settings::default(), &expected);
        for _ in 0..80 {
            let (position, velocity) = random_mover(&mut random);
            match (random.u8(0..3), random.choice(0..ids.len())) {
                (0, Some(at)) => {
                    mesh.remove(ids.swap_remove(at)).unwrap();
                    expected.swap_remove(at);
                }
                (1, Some(at)) => {
                    mesh.set_velocity(ids[at], velocity).unwrap();
                    expected[at].1 = velocity;
                }
                _ => {
                    ids.push(mesh.insert(position, velocity).unwrap());
                    expected.push((position, velocity));
                }
            }
            assert_delaunay(&mesh);
            let step = random.f64();
            let time = mesh.time() + step;
            advance_and_replay(&mut mesh, time);
            prop_assert_eq!(mesh.len(), ids.len());
            for (&id, (position, velocity)) in ids.iter().zip(&mut expected) {
                *position += step * *velocity;
                prop_assert!(mesh.position(id).unwrap().abs_diff_eq(*position, 1e-10));
            }
        }
        let counts = mesh.stats();
        prop_assert_eq!(counts.computed, counts.run + counts.discarded + counts.queued);
    }

    #[test]
    fn units_and_origin_do_not_matter(
        seed: u64, length in -25..25, speed in -12..12, remoteness in 0..8,
    ) {
        let (length, speed) = (10f64.powi(length), 10f64.powi(length / 2 + speed));
        let origin = DVec2::splat(10f64.powi(remoteness));
        let mut points = cloud(&mut Rng::with_seed(seed), 40);
        points.iter_mut().for_each(|(p, v)| (*p, *v) = ((*p + origin / 1e2) * length, *v * speed));
        let (mut mesh, _) = build(Settings::default(), &points);
        for time in [1.0, 5.0, 20.0] {
            advance_and_replay(&mut mesh, time * length / speed);
            assert_delaunay(&mesh);
        }
    }
}

#[test]
fn a_flip_runs_when_the_point_reaches_the_circle() {
    // The last point enters the unit circle at (0, 1).
    let rows =
        [[-1.0, 0.0, 0.0, 0.0], [1.0, 0.0, 0.0, 0.0], [0.0, -1.0, 0.0, 0.0], [0.0, 3.0, 0.0, -3.0]];
    let (mut mesh, ids) = build(Settings::default(), &movers(&rows));
    let events = mesh.advance_to(0.9).unwrap();
    let &[Event::Flip { time, removed, added, .. }] = events else { panic!("{events:?}") };
    assert!((time - 2.0 / 3.0).abs() < 1e-11, "{time}");
    assert_eq!((removed, added), ([ids[0], ids[1]], [ids[2], ids[3]]));
}

#[test]
fn curved_paths_are_followed_piece_by_piece() {
    // Orbits about the origin, the inner ones faster.
    let start = cloud(&mut Rng::with_seed(1), 60);
    let orbit = |at: usize, time: f64| {
        let arm = start[at].0 - 50.0;
        DVec2::from_angle(time * 10.0 / arm.length()).rotate(arm)
    };
    let points: Vec<_> = (0..start.len()).map(|at| (orbit(at, 0.0), DVec2::ZERO)).collect();
    let (mut mesh, ids) = build(Settings::default().horizon(0.25), &points);
    for time in (1..=60).map(|piece| 0.25 * f64::from(piece)) {
        for &id in &ids {
            let chord = orbit(id.index(), time) - mesh.position(id).unwrap();
            mesh.set_velocity(id, chord / 0.25).unwrap();
        }
        advance_and_replay(&mut mesh, time);
        assert_delaunay(&mesh);
        assert!((0..).zip(state(&mesh)).all(|(at, (p, _))| p.abs_diff_eq(orbit(at, time), 1e-10)));
    }
}

#[test]
fn neither_the_horizon_nor_the_steps_change_the_flips() {
    let points = cloud(&mut Rng::with_seed(2), 100);
    let run = |horizon: f64, steps: u32| {
        let (mut mesh, _) = build(Settings::default().horizon(horizon), &points);
        let mut flips = Vec::new();
        for step in 1..=steps {
            for event in mesh.advance_to(3.0 * f64::from(step) / f64::from(steps)).unwrap() {
                if let Event::Flip { removed, added, .. } = *event {
                    flips.push((removed, added));
                }
            }
        }
        (flips, mesh.stats())
    };
    let (flips, far) = run(f64::INFINITY, 1);
    assert!(flips.len() > 100);
    assert_eq!(run(f64::INFINITY, 777).0, flips);
    assert_eq!(run(1e-300, 1).0, flips);
    let (near_flips, near) = run(0.05, 1);
    assert_eq!(near_flips, flips);
    assert!(near.queued < far.queued / 2 && near.discarded < far.discarded, "{near:?} {far:?}");
}

#[test]
fn every_search_and_every_event_is_counted_once() {
    let (mut mesh, _) = build(boxed(), &cloud(&mut Rng::with_seed(3), 300));
    let is_flip = |event: &&Event| matches!(event, Event::Flip { .. });
    let flips = mesh.advance_to(10.0).unwrap().iter().filter(is_flip).count() as u64;
    let counts = mesh.stats();
    assert_eq!(counts.certificates, counts.computed + counts.pruned + counts.beyond_horizon);
    assert_eq!(counts.computed, counts.run + counts.discarded + counts.queued);
    // The rest are on the hull.
    assert!(flips <= counts.run && flips > counts.run * 9 / 10, "{flips} {counts:?}");
    assert!(counts.pruned > 0 && counts.discarded > 0);
    assert!(counts.solved_exactly < counts.certificates / 100, "{counts:?}");
}

#[test]
fn neighbours_are_the_edges_in_counter_clockwise_order() {
    let (mut mesh, ids) = build(boxed(), &cloud(&mut Rng::with_seed(4), 50));
    mesh.advance_to(3.0).unwrap();
    let mut edges = BTreeSet::new();
    for id in ids {
        let ring: Vec<_> = mesh.neighbours(id).unwrap().collect();
        edges.extend(ring.iter().filter(|&&other| id < other).map(|&other| [id, other]));
        let angle = |at: usize| {
            (mesh.position(ring[at % ring.len()]).unwrap() - mesh.position(id).unwrap()).to_angle()
        };
        assert_eq!((0..ring.len()).filter(|&at| angle(at + 1) < angle(at)).count(), 1);
    }
    assert_eq!(edges, mesh.edges().collect());
}

#[test]
fn an_empty_triangulation_keeps_time() {
    let mut mesh = KineticTriangulation::new(boxed().radius(1.0)).unwrap();
    assert_eq!(mesh.advance_to(1e30), Ok(&[][..]));
    assert_eq!((mesh.time(), mesh.is_empty(), mesh.validate()), (1e30, true, Ok(())));
}
