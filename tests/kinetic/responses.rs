//! Bounces, the caller's own responses, clusters and jams.

use crate::oracle::{energy, least_distance, state};
use crate::scenes::{Mover, boxed, build, cloud, gas, movers};
use fastrand::Rng;
use vorofluid::DVec2;
use vorofluid::kinetic::{Event, KineticError, Settings};

fn discs() -> Settings {
    Settings::default().radius(0.5)
}

fn momentum(points: &[Mover]) -> DVec2 {
    points.iter().map(|&(_, velocity)| velocity).sum()
}

/// Touching discs at rest, from x = 0.5 on.
fn row(count: u32) -> Vec<Mover> {
    (0..count).map(|at| (DVec2::new(0.5 + f64::from(at), 2.0), DVec2::ZERO)).collect()
}

#[test]
fn newtons_cradle_passes_the_blow_along_in_no_time() {
    let mut points = row(6);
    points[0] = (DVec2::new(-1.5, 2.0), DVec2::new(2.0, 0.0));
    let (mut mesh, _) = build(discs(), &points);
    let times: Vec<_> = mesh.advance_to(2.0).unwrap().iter().map(Event::time).collect();
    assert_eq!(times, [1.0; 5]);
    let mut expected = row(6);
    expected[5] = (DVec2::new(7.5, 2.0), DVec2::new(2.0, 0.0));
    assert_eq!(state(&mesh), expected);
}

#[test]
fn a_tight_rack_breaks_with_no_overlap() {
    let place = |row: u32, seat: u32| {
        DVec2::new(f64::from(row) * 0.75f64.sqrt(), f64::from(seat) - f64::from(row) / 2.0)
    };
    let rack = (0..12).flat_map(|row| (0..=row).map(move |seat| (place(row, seat), DVec2::ZERO)));
    let points: Vec<_> = rack.chain(movers(&[[-3.0, 0.0, 9.0, 0.0]])).collect();
    let (mut mesh, _) = build(discs(), &points);
    for tenth in 1..=30 {
        mesh.advance_to(f64::from(tenth) / 10.0).unwrap();
        assert!(least_distance(&state(&mesh)) > 1.0 - 1e-10);
        assert_eq!(mesh.validate(), Ok(()));
    }
    assert!(momentum(&state(&mesh)).abs_diff_eq(momentum(&points), 1e-12));
    assert!((energy(&state(&mesh)) / energy(&points) - 1.0).abs() < 1e-13);
}

#[test]
fn a_graze_is_no_collision() {
    let (mut mesh, _) = build(discs(), &movers(&[[-2.0, 1.0, 1.0, 0.0], [0.0; 4]]));
    assert_eq!(mesh.advance_to_collision(5.0), Ok(None));
}

#[test]
fn a_corner_is_two_walls() {
    let (mut mesh, _) = build(boxed().radius(1.0), &movers(&[[97.0, 3.0, 1.0, -1.0]]));
    let normal = |event: &Event| match event {
        Event::Collision(hit) => (hit.time(), hit.other(), hit.normal()),
        other => panic!("{other:?}"),
    };
    let hits: Vec<_> = mesh.advance_to(4.0).unwrap().iter().map(normal).collect();
    assert_eq!(hits, [(2.0, None, DVec2::X), (2.0, None, DVec2::NEG_Y)]);
    assert_eq!(state(&mesh), movers(&[[97.0, 3.0, -1.0, 1.0]]));
}

#[test]
fn a_response_that_only_slows_is_asked_once_for_each_approach() {
    let points = movers(&[[90.0, 50.0, 8.0, 0.0], [95.0, 50.0, 0.0, 0.0]]);
    let (mut mesh, ids) = build(boxed().radius(0.5), &points);
    let mut hits = Vec::new();
    while let Some(hit) = mesh.advance_to_collision(10.0).unwrap() {
        mesh.set_velocity(hit.point(), mesh.velocity(hit.point()).unwrap() / 2.0).unwrap();
        hits.push((hit.time(), hit.other()));
    }
    assert_eq!(hits, [(0.5, Some(ids[1])), (1.875, None)]);
    mesh.set_velocity(ids[0], [-1.0, 0.0]).unwrap();
    assert_eq!(mesh.advance_to_collision(99.0).unwrap().unwrap().other(), Some(ids[1]));
}

#[test]
fn sticky_discs_gather_into_clusters_and_keep_their_momentum() {
    let points = gas(&mut Rng::with_seed(1), 80, 2.0);
    let (mut mesh, ids) = build(Settings::default().radius(2.0), &points);
    let mut sticks = 0;
    while let Some(hit) = mesh.advance_to_collision(30.0).unwrap() {
        let velocity = |id| mesh.velocity(id).unwrap();
        let both = [hit.point(), hit.other().unwrap()].map(velocity);
        let members: Vec<_> =
            ids.iter().copied().filter(|&id| both.contains(&velocity(id))).collect();
        let mean = members.iter().map(|&id| velocity(id)).sum::<DVec2>() / members.len() as f64;
        mesh.form_cluster(members, mean).unwrap();
        sticks += 1;
    }
    assert!((20..80).contains(&sticks), "{sticks}");
    assert!(momentum(&state(&mesh)).abs_diff_eq(momentum(&points), 1e-11));
    assert!(least_distance(&state(&mesh)) > 4.0 - 1e-10);
    assert_eq!(mesh.validate(), Ok(()));
}

#[test]
fn a_cluster_bounces_as_one_body() {
    let mut points = row(3);
    points.push((DVec2::new(-1.5, 2.0), DVec2::new(4.0, 0.0)));
    let (mut mesh, ids) = build(discs().walls([-99.0, 0.0], [5.0, 4.0]), &points);
    mesh.form_cluster(ids[..3].iter().copied(), DVec2::ZERO).unwrap();
    let mut speeds_at = |time| {
        mesh.advance_to(time).unwrap();
        state(&mesh).iter().map(|(_, velocity)| velocity.x).collect::<Vec<_>>()
    };
    assert_eq!(speeds_at(1.0), [2.0, 2.0, 2.0, -2.0]);
    assert_eq!(speeds_at(2.0), [-2.0; 4]);
}

#[test]
fn points_leave_a_cluster_by_removal_or_by_joining_another() {
    let (mut mesh, ids) = build(Settings::default(), &row(4));
    mesh.form_cluster(ids.iter().chain(&ids).copied(), DVec2::X).unwrap();
    mesh.form_cluster([ids[1]], DVec2::Y).unwrap();
    mesh.remove(ids[2]).unwrap();
    mesh.insert([9.0, 9.0], DVec2::ZERO).unwrap();
    mesh.set_velocity(ids[3], DVec2::ONE).unwrap();
    let velocities: Vec<_> = state(&mesh).iter().map(|&(_, velocity)| velocity).collect();
    assert_eq!(velocities, [DVec2::ONE, DVec2::Y, DVec2::ZERO, DVec2::ONE]);
}

#[test]
fn a_row_from_wall_to_wall_jams_and_can_be_freed() {
    for slack in [0.0, 1e-13] {
        let (mut mesh, ids) = build(discs().walls([0.0, 0.0], [4.0 + slack, 4.0]), &row(4));
        mesh.set_velocity(ids[0], [1.0, 0.0]).unwrap();
        let Err(KineticError::Jammed(point)) = mesh.advance_to(1.0) else { panic!("no jam") };
        assert!(mesh.time() < 1e-6 && !mesh.events().is_empty());
        assert_eq!(mesh.validate(), Ok(()));
        mesh.remove(point).unwrap();
        mesh.advance_to(9.0).unwrap();
        assert!(state(&mesh).iter().all(|(position, _)| (0.4999..3.5001).contains(&position.x)));
    }
}

#[test]
fn an_overfull_box_jams() {
    let (mut mesh, _) = build(boxed().radius(20.0), &cloud(&mut Rng::with_seed(1), 30));
    assert!(matches!(mesh.advance_to(1.0), Err(KineticError::Jammed(_))));
    assert_eq!(mesh.validate(), Ok(()));
}

#[test]
fn a_disc_too_fast_for_the_clock_jams_until_it_is_slowed() {
    let (mut mesh, ids) = build(boxed().radius(1.0), &movers(&[[50.0, 50.0, 0.0, 0.0]]));
    mesh.advance_to(1.0).unwrap();
    mesh.set_velocity(ids[0], [1e30, 0.0]).unwrap();
    assert_eq!(mesh.advance_to(2.0), Err(KineticError::Jammed(ids[0])));
    mesh.set_velocity(ids[0], DVec2::X).unwrap();
    mesh.advance_to(2.0).unwrap();
    assert_eq!(mesh.position(ids[0]), Ok(DVec2::new(51.0, 50.0)));
}

#[test]
fn inelastic_collapse_comes_to_an_end() {
    // With this little restitution, the row would collide infinitely often in finite time.
    let points: Vec<_> =
        row(8).into_iter().map(|(p, _)| (1.5 * p, DVec2::new(-p.x, 0.0))).collect();
    let (mut mesh, _) = build(discs(), &points);
    let outcome = loop {
        let hit = match mesh.advance_to_collision(9.0) {
            Ok(Some(hit)) => hit,
            outcome => break outcome,
        };
        let pair = [hit.point(), hit.other().unwrap()];
        let [a, b] = pair.map(|id| mesh.velocity(id).unwrap());
        let impulse = 0.51 * (a - b).dot(hit.normal()) * hit.normal();
        mesh.set_velocity(pair[0], a - impulse).unwrap();
        mesh.set_velocity(pair[1], b + impulse).unwrap();
    };
    assert!(matches!(outcome, Ok(None) | Err(KineticError::Jammed(_))));
    assert!(least_distance(&state(&mesh)) > 1.0 - 1e-10);
}

#[test]
fn turns_at_one_instant_share_their_forecasts() {
    let points = gas(&mut Rng::with_seed(2), 50, 1.0);
    let searches = |turns: u32| {
        let (mut mesh, ids) = build(boxed(), &points);
        for turn in (0..turns).rev() {
            mesh.set_velocity(ids[0], [f64::from(turn), 1.0]).unwrap();
        }
        mesh.advance_to(1.0).unwrap();
        mesh.stats().certificates
    };
    assert_eq!(searches(20), searches(1));
}
