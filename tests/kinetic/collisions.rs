//! Collisions and their times against all pairs.

use crate::oracle::{assert_delaunay, energy, least_distance, pairs, state, time_to_collide};
use crate::scenes::{
    Mover, SIDE, boxed, build, cloud, gas, integer_vector, lattice, random_mover, seeded,
};
use fastrand::Rng;
use proptest::prelude::*;
use std::collections::BTreeMap;
use vorofluid::DVec2;
use vorofluid::kinetic::{KineticTriangulation, Settings};

/// The wait for the next collision among hard discs in the box, and who has it.
fn next_collision(movers: &[Mover], radius: f64) -> (f64, usize, Option<usize>) {
    let discs = pairs(movers.len())
        .filter_map(|(a, b)| Some((time_to_collide(movers[a], movers[b], radius)?, a, Some(b))));
    let walls = movers.iter().enumerate().map(|(at, &(position, velocity))| {
        let ahead = SIDE / 2.0 + velocity.signum() * (SIDE / 2.0 - radius);
        (((ahead - position) / velocity).min_element(), at, None)
    });
    discs.chain(walls).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap()
}

/// Advances with no response, and gives the time of each pair's collision.
fn pass_through(mesh: &mut KineticTriangulation, time: f64) -> BTreeMap<(usize, usize), f64> {
    let mut found = BTreeMap::new();
    while let Some(hit) = mesh.advance_to_collision(time).unwrap() {
        let pair = (hit.point().index(), hit.other().unwrap().index());
        assert_eq!(found.insert(pair, hit.time()), None, "{pair:?} collided twice");
    }
    found
}

#[track_caller]
fn assert_all_pairs_found(points: &[Mover], radius: f64, seconds: f64) -> usize {
    let (mut mesh, _) = build(Settings::default().radius(radius), points);
    let mut found = pass_through(&mut mesh, seconds);
    let count = found.len();
    for (a, b) in pairs(points.len()) {
        let expected = time_to_collide(points[a], points[b], radius).filter(|&t| t <= seconds);
        match (found.remove(&(a, b)), expected) {
            (Some(time), Some(expected)) => assert!((time - expected).abs() <= 1e-9 * seconds),
            (time, expected) => assert_eq!(time, expected, "{:?} {:?}", points[a], points[b]),
        }
    }
    assert_eq!(mesh.validate(), Ok(()));
    count
}

proptest! {
    #![proptest_config(seeded(30))]

    /// A gas is chaotic, so each collision is predicted from the state after the one before.
    #[test]
    fn hard_discs_collide_when_all_pairs_say(seed: u64, count in 1..70usize, radius in 0.01..3.5) {
        let points = gas(&mut Rng::with_seed(seed), count, radius);
        let (mut mesh, _) = build(boxed().radius(radius), &points);
        for _ in 0..150 {
            let (wait, point, other) = next_collision(&state(&mesh), radius);
            let expected_time = mesh.time() + wait;
            let hit = mesh.advance_to_collision(1e9).unwrap().unwrap();
            prop_assert_eq!((hit.point().index(), hit.other().map(|id| id.index())), (point, other));
            prop_assert!((hit.time() - expected_time).abs() < 1e-9);
            mesh.bounce(hit).unwrap();
        }
        assert_delaunay(&mesh);
    }

    /// With large discs, most of these pairs are not neighbours when they touch.
    #[test]
    fn discs_let_through_each_other_miss_nothing(seed: u64, count in 2..80usize, radius in 0.1..15.0) {
        assert_all_pairs_found(&cloud(&mut Rng::with_seed(seed), count), radius, 15.0);
    }

    #[test]
    fn coinciding_and_simultaneous_discs_miss_nothing(seed: u64, count in 2..25usize) {
        let mut random = Rng::with_seed(seed);
        let points: Vec<_> =
            (0..count).map(|_| (integer_vector(&mut random, 3), integer_vector(&mut random, 1))).collect();
        // No whole-number path grazes a disc of this size.
        assert_all_pairs_found(&points, 0.55, 7.0);
    }

    #[test]
    fn overlapping_discs_miss_nothing_through_edits(seed: u64, radius in 2.0..12.0) {
        let mut random = Rng::with_seed(seed);
        let (mut mesh, mut ids) = build(Settings::default().radius(radius), &cloud(&mut random, 40));
        for _ in 0..25 {
            let (at, (position, velocity)) = (random.usize(..40), random_mover(&mut random));
            mesh.remove(ids[at]).unwrap();
            ids[at] = mesh.insert(position, velocity).unwrap();
            for _ in 0..5 {
                mesh.set_velocity(ids[random.usize(..40)], random_mover(&mut random).1).unwrap();
            }
            let (points, start) = (state(&mesh), mesh.time());
            let overlap = |a: usize, b: usize| points[a].0.distance(points[b].0) <= 2.0 * radius;
            for (a, &id) in ids.iter().enumerate() {
                let expected = (0..40).filter(|&b| a != b && overlap(a, b));
                prop_assert!(mesh.overlaps(id).unwrap().map(|id| id.index()).eq(expected));
            }
            let found = pass_through(&mut mesh, start + 1.0);
            for (a, b) in pairs(40).filter(|&(a, b)| !overlap(a, b)) {
                let wait = time_to_collide(points[a], points[b], radius).filter(|&wait| wait <= 1.0);
                prop_assert_eq!(found.contains_key(&(a, b)), wait.is_some());
                prop_assert!(wait.is_none_or(|wait| (found[&(a, b)] - start - wait).abs() < 1e-9));
            }
        }
    }

    #[test]
    fn an_elastic_gas_keeps_its_energy_and_its_distance(seed: u64, radius in 0.5..3.0) {
        let points = gas(&mut Rng::with_seed(seed), 100, radius);
        let (mut mesh, _) = build(boxed().radius(radius), &points);
        for second in 1..=20 {
            mesh.advance_to(f64::from(second)).unwrap();
            let now = state(&mesh);
            prop_assert!((energy(&now) / energy(&points) - 1.0).abs() < 1e-13);
            prop_assert!(least_distance(&now) > 2.0 * radius - 1e-10);
            prop_assert!(now.iter().all(|(p, _)| p.min(SIDE - *p).min_element() > radius - 1e-10));
        }
    }
}

#[test]
fn a_bullet_hits_specks_that_no_time_step_would_see() {
    let (radius, mut random) = (1e-7, Rng::with_seed(1));
    let mut points = cloud(&mut random, 200);
    // Ten specks in the line of fire, and ten just clear of it.
    for (at, (position, velocity)) in points[..20].iter_mut().enumerate() {
        (position.y, *velocity) = (50.0 + radius * [1.9, 2.1][at % 2], DVec2::ZERO);
    }
    points.push((DVec2::new(-1.0, 50.0), DVec2::new(1e6, 0.0)));
    assert_eq!(assert_all_pairs_found(&points, radius, 1e-3), 10);
}

#[test]
fn a_lattice_of_hard_discs_survives_its_simultaneous_collisions() {
    let mut random = Rng::with_seed(2);
    let points: Vec<_> =
        lattice(7).map(|p| (2.0 * p + 1.0, integer_vector(&mut random, 1))).collect();
    let (mut mesh, _) = build(Settings::default().radius(0.5).walls([0.0; 2], [14.0; 2]), &points);
    for time in (1..=80).map(|quarter| f64::from(quarter) / 4.0) {
        mesh.advance_to(time).unwrap();
        assert_eq!(mesh.validate(), Ok(()));
        assert!(least_distance(&state(&mesh)) > 1.0 - 1e-10);
    }
    assert!((energy(&state(&mesh)) / energy(&points) - 1.0).abs() < 1e-13);
}
