//! Bad input is refused by name, and changes nothing.

use crate::scenes::{boxed, build, cloud, movers};
use fastrand::Rng;
use vorofluid::DVec2;
use vorofluid::kinetic::{Criterion, KineticError, KineticTriangulation, Settings};

const BAD_NUMBERS: [f64; 4] = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, 1.1e30];

#[test]
fn bad_settings_are_named() {
    let refusal = |settings| KineticTriangulation::new(settings).unwrap_err();
    for bad in BAD_NUMBERS.into_iter().chain([-1.0]) {
        assert!(matches!(refusal(boxed().radius(bad)), KineticError::BadRadius(_)));
    }
    for bad in BAD_NUMBERS.into_iter().chain([0.0]) {
        assert!(matches!(refusal(boxed().walls([0.0; 2], [1.0, bad])), KineticError::BadWalls(_)));
    }
    assert_eq!(boxed().walls([0.0, 2.0], [1.0, 0.0]), boxed().walls([0.0, 0.0], [1.0, 2.0]));
    for bad in [0.0, -1.0, f64::NAN] {
        assert!(matches!(refusal(boxed().horizon(bad)), KineticError::BadHorizon(_)));
    }
    assert!(matches!(refusal(boxed().radius(50.0)), KineticError::BadWalls(_)));
    let minimal = boxed().criterion(Criterion::LocallyMinimal);
    assert_eq!(refusal(minimal.radius(1.0)), KineticError::DiscsNeedDelaunay);
}

#[test]
fn refused_calls_change_nothing() {
    let (mut mesh, ids) = build(boxed().radius(1.0), &cloud(&mut Rng::with_seed(1), 20));
    mesh.advance_to(1.0).unwrap();
    let hit = mesh.advance_to_collision(99.0).unwrap().unwrap();
    let gone = hit.point();
    mesh.remove(gone).unwrap();
    let successor = mesh.insert([5.0, 5.0], [1.0, 1.0]).unwrap();
    assert_eq!(successor.index(), gone.index());
    let before = format!("{mesh:?}");

    for bad in BAD_NUMBERS {
        let bad_velocity = |result| matches!(result, Err(KineticError::BadVelocity(_)));
        assert!(matches!(mesh.insert([bad, 1.0], [0.0; 2]), Err(KineticError::BadPosition(_))));
        assert!(bad_velocity(mesh.insert([1.0; 2], [0.0, bad]).map(drop)));
        assert!(bad_velocity(mesh.set_velocity(successor, [bad, 0.0])));
        assert!(bad_velocity(mesh.form_cluster([successor], [bad, 0.0])));
    }
    for bad in BAD_NUMBERS.into_iter().chain([0.5]) {
        assert!(matches!(mesh.advance_to(bad), Err(KineticError::BadTime { .. })));
        assert!(matches!(mesh.advance_to_collision(bad), Err(KineticError::BadTime { .. })));
    }
    let outside = DVec2::new(-0.1, 5.0);
    assert_eq!(mesh.insert(outside, DVec2::X), Err(KineticError::OutsideWalls(outside)));
    let refusals = [
        mesh.remove(gone).err(),
        mesh.set_velocity(gone, DVec2::X).err(),
        mesh.form_cluster(ids, DVec2::X).err(),
        mesh.bounce(hit).err(),
        mesh.position(gone).err(),
        mesh.velocity(gone).err(),
        mesh.representative(gone).err(),
        mesh.neighbours(gone).err(),
        mesh.overlaps(gone).err(),
    ];
    assert!(refusals.iter().all(|refusal| *refusal == Some(KineticError::StalePoint(gone))));
    assert!(format!("{mesh:?}") == before);
}

#[test]
fn the_largest_and_smallest_numbers_mix() {
    let mut random = Rng::with_seed(2);
    for _ in 0..10 {
        let sizes = [0.0, 5e-324, 1e-200, 1e-30, 1.0, 1e30];
        let mut draw = || random.choice(sizes).unwrap() * if random.bool() { 1.0 } else { -1.0 };
        let rows: Vec<_> = (0..6).map(|_| [(); 4].map(|()| draw())).collect();
        let (mut mesh, ids) = build(Settings::default().radius(f64::abs(draw())), &movers(&rows));
        for time in [-0.0, 1e-300, 1e-9, 1.0, 1e30] {
            while let Some(hit) = mesh.advance_to_collision(time).unwrap() {
                assert!(hit.normal().is_normalized());
            }
            assert_eq!(mesh.validate(), Ok(()));
            assert!(ids.iter().all(|&id| mesh.position(id).unwrap().is_finite()));
        }
    }
}
