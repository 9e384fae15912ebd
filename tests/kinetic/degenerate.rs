//! Simultaneous events, multiple roots and meetings.
//!
//! The scenes have whole coordinates and are seen at multiples of 1/8 s, so the positions that the
//! oracle gets are unrounded, and the degenerate instants themselves are among those it sees.

use crate::oracle::{advance_and_replay, assert_delaunay, state};
use crate::scenes::{Mover, build, integer_vector, lattice, movers, seeded};
use fastrand::Rng;
use proptest::prelude::*;
use vorofluid::DVec2;
use vorofluid::kinetic::{Criterion, Event, Settings, Stats};

/// Runs a scene in short steps, in one step, and blurred into near-degeneracy by rounding.
#[track_caller]
fn assert_survives(points: &[Mover], seconds: u32) -> Stats {
    let (mut stepped, _) = build(Settings::default(), points);
    let mut leaping = stepped.clone();
    for time in (0..=8 * seconds).map(|eighth| f64::from(eighth) / 8.0) {
        advance_and_replay(&mut stepped, time);
        assert_delaunay(&stepped);
    }
    advance_and_replay(&mut leaping, f64::from(seconds));
    assert_delaunay(&leaping);

    let turn = DVec2::from_angle(0.3) * 0.1;
    let blurred: Vec<_> =
        points.iter().map(|&(p, v)| (turn.rotate(p) + 7.7, turn.rotate(v))).collect();
    for (criterion, points) in
        [(Criterion::Delaunay, &blurred[..]), (Criterion::LocallyMinimal, points)]
    {
        let (mut mesh, _) = build(Settings::default().criterion(criterion), points);
        for time in (1..=2 * seconds).map(|half| f64::from(half) / 2.0) {
            advance_and_replay(&mut mesh, time);
            assert_eq!(mesh.validate(), Ok(()), "{criterion:?} at {time} s");
        }
    }
    leaping.stats()
}

fn lattice_with(side: i32, velocity: impl Fn(DVec2) -> DVec2) -> Vec<Mover> {
    lattice(side).map(|position| (position, velocity(position))).collect()
}

#[test]
fn a_drifting_lattice_has_no_events() {
    let (mut mesh, _) = build(Settings::default(), &lattice_with(8, |_| DVec2::new(0.1, 0.7)));
    assert_eq!(mesh.advance_to(1e6), Ok(&[][..]));
    assert_eq!((mesh.validate(), mesh.triangles().count()), (Ok(()), 2 * 7 * 7));
}

#[test]
fn lattices_shear_and_spin() {
    assert!(assert_survives(&lattice_with(6, |p| DVec2::new(p.y, 0.0)), 3).run > 0);
    assert_survives(&lattice_with(6, |p| DVec2::new(p.y % 2.0 * 2.0 - 1.0, 0.0)), 3);
    assert_survives(&lattice_with(6, |p| p.perp()), 2);
}

#[test]
fn a_lattice_collapses_through_a_line_and_through_a_point() {
    assert!(assert_survives(&lattice_with(5, |p| DVec2::new(0.0, -p.y)), 2).repairs > 0);
    assert!(assert_survives(&lattice_with(5, |p| -p), 2).repairs > 0);
}

/// The twelve whole points at distance 5 from the origin.
fn circle() -> Vec<DVec2> {
    lattice(11).map(|p| p - 5.0).filter(|p| p.length_squared() == 25.0).collect()
}

#[test]
fn five_or_more_points_become_cocircular_at_once() {
    let mut random = Rng::with_seed(1);
    for count in [5, 5, 5, 5, 6, 8, 12] {
        let mut places = circle();
        random.shuffle(&mut places);
        let arrive = |&place: &DVec2| {
            let velocity = integer_vector(&mut random, 2);
            (place - velocity, velocity)
        };
        let points: Vec<_> = places[..count].iter().map(arrive).collect();
        assert!(assert_survives(&points, 2).run > 0);
    }
}

#[test]
fn points_that_stay_cocircular_never_flip() {
    let points: Vec<_> = circle().into_iter().map(|p| (p, p + p.perp())).collect();
    assert_survives(&points, 2);
    let (mut mesh, _) = build(Settings::default(), &points);
    assert_eq!(mesh.advance_to(100.0), Ok(&[][..]));
}

#[test]
fn a_tangent_is_no_event_but_the_least_chord_is_two() {
    let flips = |height: f64| {
        let rows = [
            [-4.0, 3.0, 0.0, 0.0],
            [4.0, 3.0, 0.0, 0.0],
            [0.0, -5.0, 0.0, 0.0],
            [-1.0, height, 1.0, 0.0],
        ];
        let (mut mesh, _) = build(Settings::default(), &movers(&rows));
        let events = mesh.advance_to(2.0).unwrap().to_vec();
        assert!(events.iter().all(|event| matches!(event, Event::Flip { .. })));
        assert!(mesh.stats().solved_exactly > 0);
        assert_delaunay(&mesh);
        events.iter().map(Event::time).collect::<Vec<_>>()
    };
    assert_eq!(flips(5.0), []);
    assert_eq!(flips(5f64.next_up()), []);
    let half_chord = (10.0 * (5.0 - 5f64.next_down())).sqrt();
    let [enters, leaves] = flips(5f64.next_down())[..] else { panic!("not two flips") };
    assert!((1.0 - half_chord - enters).abs() < 1e-15 && (1.0 + half_chord - leaves).abs() < 1e-15);
}

#[test]
fn points_meet_head_on() {
    let pair = movers(&[[-1.0, 0.0, 1.0, 0.0], [1.0, 0.0, -1.0, 0.0]]);
    assert_survives(&pair, 2);
    let bystanders = circle().into_iter().map(|p| (p, DVec2::ZERO));
    assert!(assert_survives(&bystanders.chain(pair).collect::<Vec<_>>(), 7).repairs > 0);
    // No `f64` is the time of this meeting.
    assert_survives(&circle().into_iter().map(|p| (p, -3.0 * p)).collect::<Vec<_>>(), 1);
}

#[test]
fn points_that_coincide_share_a_representative_until_they_part() {
    let rows = [[0.0, 0.0, 1.0, 0.0], [0.0, 0.0, 1.0, 0.0], [3.0, 1.0, 0.0, 0.0]];
    let (mut mesh, ids) = build(Settings::default(), &movers(&rows));
    mesh.advance_to(1.0).unwrap();
    assert_eq!(mesh.representative(ids[0]), mesh.representative(ids[1]));
    assert_eq!(mesh.neighbours(ids[1]).unwrap().collect::<Vec<_>>(), [ids[2]]);
    mesh.set_velocity(ids[0], [0.0, 1.0]).unwrap();
    advance_and_replay(&mut mesh, 2.0);
    assert!(ids.iter().all(|&id| mesh.representative(id) == Ok(id)));
    assert_eq!(mesh.triangles().count(), 1);
}

#[test]
fn points_burst_from_one_place_and_overtake_along_one_line() {
    assert_survives(&lattice(5).map(|v| (DVec2::ONE, v - 2.0)).collect::<Vec<_>>(), 1);
    let mut random = Rng::with_seed(2);
    let along = DVec2::new(2.0, 1.0);
    let racer = |at| (along * f64::from(at), along * f64::from(random.i32(-3..=3)));
    assert_survives(&(0..15).map(racer).collect::<Vec<_>>(), 4);
}

#[test]
fn clusters_pass_through_each_other_and_keep_their_shape() {
    for (offset, velocity) in
        [([5.0, 0.0], [-2.0, 0.0]), ([5.0, 0.5], [-2.0, 0.0]), ([5.0, 5.0], [-2.0, -2.0])]
    {
        let (offset, velocity) = (DVec2::from(offset), DVec2::from(velocity));
        let mut points = lattice_with(4, |_| DVec2::ZERO);
        points.extend(lattice(4).map(|p| (p + offset, velocity)));
        assert_survives(&points, 5);

        let (mut mesh, ids) = build(Settings::default(), &points);
        mesh.form_cluster(ids[16..].iter().copied(), velocity).unwrap();
        advance_and_replay(&mut mesh, 2.5);
        mesh.set_velocity(ids[20], -velocity).unwrap();
        advance_and_replay(&mut mesh, 5.0);
        assert_delaunay(&mesh);
        assert!(state(&mesh).iter().zip(&points).all(|(now, start)| now.0 == start.0));
    }
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn crowded_whole_number_motion_survives(seed: u64, count in 2..24usize, reach in 1..4) {
        let mut random = Rng::with_seed(seed);
        let points: Vec<_> =
            (0..count).map(|_| (integer_vector(&mut random, reach), integer_vector(&mut random, 2))).collect();
        assert_survives(&points, 2);
    }

    #[test]
    fn edits_at_degenerate_instants_survive(seed: u64) {
        let mut random = Rng::with_seed(seed);
        let (mut mesh, mut ids) = build(Settings::default(), &lattice_with(3, |_| DVec2::ZERO));
        for _ in 0..100 {
            let (position, velocity) = (integer_vector(&mut random, 2), integer_vector(&mut random, 1));
            match (random.u8(0..5), random.choice(0..ids.len())) {
                (0, Some(at)) => drop(mesh.remove(ids.swap_remove(at)).unwrap()),
                (1, Some(at)) => mesh.set_velocity(ids[at], velocity).unwrap(),
                (2, Some(at)) => mesh.form_cluster(ids[at..].iter().copied().take(3), velocity).unwrap(),
                (3, _) => {
                    let time = mesh.time() + 0.5;
                    advance_and_replay(&mut mesh, time);
                }
                _ => ids.push(mesh.insert(position, velocity).unwrap()),
            }
            assert_delaunay(&mesh);
        }
    }
}
