//! The second certificate: no convex quad keeps its longer diagonal.

use crate::oracle::{advance_and_replay, coord, fresh};
use crate::scenes::{boxed, build, cloud, movers, random_mover, seeded};
use fastrand::Rng;
use proptest::prelude::*;
use spade::Triangulation as _;
use std::collections::BTreeMap;
use vorofluid::kinetic::{Criterion, Event, KineticTriangulation, Settings};

#[track_caller]
fn assert_locally_minimal(mesh: &KineticTriangulation) {
    assert_eq!(mesh.validate(), Ok(()));
    assert_eq!(mesh.triangles().count(), fresh(mesh).num_inner_faces());
    let at = |id| mesh.position(id).unwrap();
    let is_counter_clockwise =
        |a, b, c| robust::orient2d(coord(at(a)), coord(at(b)), coord(at(c))) > 0.0;
    let sides = mesh.triangles().flat_map(|[a, b, c]| [((a, b), c), ((b, c), a), ((c, a), b)]);
    let apexes: BTreeMap<_, _> = sides.collect();
    for (&(a, b), &c) in &apexes {
        assert!(is_counter_clockwise(a, b, c));
        match apexes.get(&(b, a)) {
            Some(&d) if is_counter_clockwise(d, b, c) && is_counter_clockwise(c, a, d) => {
                assert!(at(a).distance(at(b)) <= at(c).distance(at(d)));
            }
            Some(_) => {}
            None => assert!(
                mesh.points().all(|other| !is_counter_clockwise(b, a, other)),
                "not the hull"
            ),
        }
    }
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn the_mesh_stays_locally_minimal_through_motion_and_edits(seed: u64, count in 3..100usize) {
        let mut random = Rng::with_seed(seed);
        let settings = boxed().criterion(Criterion::LocallyMinimal);
        let (mut mesh, mut ids) = build(settings, &cloud(&mut random, count));
        for _ in 0..12 {
            let (position, velocity) = random_mover(&mut random);
            mesh.remove(ids.swap_remove(random.usize(..count))).unwrap();
            ids.push(mesh.insert(position, velocity).unwrap());
            mesh.set_velocity(ids[0], -velocity).unwrap();
            assert_locally_minimal(&mesh);
            let time = mesh.time() + 2.0 * random.f64();
            advance_and_replay(&mut mesh, time);
            assert_locally_minimal(&mesh);
        }
    }
}

/// When the edge between the first two points first flips.
fn first_flip(rows: &[[f64; 4]]) -> f64 {
    let settings = Settings::default().criterion(Criterion::LocallyMinimal);
    let (mut mesh, ids) = build(settings, &movers(rows));
    let flips = mesh.advance_to(2.5).unwrap().iter();
    let mut flips =
        flips.filter(|e| matches!(e, Event::Flip { removed, .. } if removed == &ids[..2]));
    flips.next().expect("a flip").time()
}

#[test]
fn a_convex_quad_flips_when_its_diagonals_are_equal() {
    // The Delaunay flip would come at 0.625 s.
    let rows =
        [[-2.0, 0.0, 0.0, 0.0], [2.0, 0.0, 0.0, 0.0], [0.0, -1.0, 0.0, 0.0], [0.0, 5.0, 0.0, -1.6]];
    assert!((first_flip(&rows) - 1.25).abs() < 1e-11);
}

#[test]
fn a_longer_diagonal_flips_when_its_quad_turns_convex() {
    let rows =
        [[-9.0, 0.0, 0.0, 0.0], [-1.0, 0.0, 1.0, 0.0], [0.0, -1.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0]];
    let settings = Settings::default().criterion(Criterion::LocallyMinimal);
    let (mut mesh, ids) = build(settings, &movers(&rows));
    mesh.advance_to(0.99).unwrap();
    assert!(mesh.edges().any(|edge| edge == ids[..2]));
    mesh.advance_to(1.01).unwrap();
    assert!(mesh.edges().all(|edge| edge != ids[..2]));
}
