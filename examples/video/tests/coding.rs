//! What the codec claims of points, motion, quality and size.

use super::{PAN, SETTINGS, clip, panning, ripples};
use crate::block_matching::Metric;
use crate::clip::{Clip, psnr};
use crate::decode::{Drawing, Player, decode};
use crate::edges::Operator;
use crate::encode::{Settings, encode};
use crate::{command, container, warp};
use clap::ValueEnum;
use glam::{DVec2, IVec2};

/// The PSNR and the compression ratio, by way of the file's bytes.
fn round_trip(clip: &Clip, settings: Settings, drawing: Drawing) -> (f64, f64) {
    let coded = encode(clip, &settings).unwrap();
    let bytes = container::write(&coded).unwrap();
    assert_eq!(container::read(&bytes).unwrap(), coded);
    let decoded = decode(&coded, drawing).unwrap();
    assert_eq!((decoded.shape(), decoded.format), (clip.shape(), clip.format));
    let raw_bytes = clip.shape().iter().product::<usize>();
    (psnr(&clip.frames, &decoded.frames), raw_bytes as f64 / bytes.len() as f64)
}

fn noise(shape: [usize; 3]) -> Clip {
    let (mut clip, mut random) = (panning(shape), fastrand::Rng::with_seed(1));
    clip.frames.iter_mut().for_each(|frame| random.fill(frame));
    clip
}

#[test]
fn psnr_follows_its_definition() {
    let decibels = psnr(&[vec![0, 0], vec![9, 9]], &[vec![0, 51], vec![9, 9]]);
    assert!((decibels - 20.0).abs() < 1e-9, "{decibels}");
}

#[test]
fn a_ramp_comes_back_exactly_from_any_number_of_points() {
    let ramp = clip([7, 40, 30], |_, pixel| f64::from(20 + 3 * pixel.x + 2 * pixel.y));
    for (points, drawing) in
        [(0.001, Drawing::Warp), (5.0, Drawing::Interpolate), (30.0, Drawing::Warp)]
    {
        assert_eq!(round_trip(&ramp, Settings { points, ..SETTINGS }, drawing).0, f64::INFINITY);
    }
}

#[test]
fn key_frames_of_every_pixel_are_lossless() {
    let settings = Settings { points: 100.0, group: 1, ..SETTINGS };
    for shape in [[2, 17, 9], [1, 2, 2]] {
        assert_eq!(round_trip(&noise(shape), settings, Drawing::Interpolate).0, f64::INFINITY);
    }
}

#[test]
fn every_operator_puts_half_of_the_points_on_edges_and_beats_chance() {
    let distance = |pixel: IVec2| (pixel - 50).as_dvec2().length() - 35.0;
    let disc = clip([1, 100, 100], |_, pixel| 128.0 + 100.0 * distance(pixel).tanh());
    let trial = |edges| {
        let settings = Settings { edges, points: 4.0, ..SETTINGS };
        let points = &encode(&disc, &settings).unwrap().groups[0].points;
        assert_eq!(points.len(), 400);
        let near = points.iter().filter(|&&point| distance(point).abs() < 3.0).count();
        (near, round_trip(&disc, settings, Drawing::Interpolate).0)
    };
    let (near, by_chance) = trial(Operator::None);
    assert!(near < 80, "{near}");
    for &edges in Operator::value_variants().iter().filter(|&&edges| edges != Operator::None) {
        let (near, quality) = trial(edges);
        assert!((200..250).contains(&near), "{edges:?}: {near}");
        assert!(quality > by_chance + 1.0, "{edges:?}: {quality} against {by_chance}");
    }
}

#[test]
fn every_metric_finds_a_pan() {
    let texture = noise([1, 80, 60]);
    let at = |pixel| f64::from(texture.frames[0][texture.format.index(pixel + 10)]);
    let clip = clip([4, 60, 40], |frame, pixel| at(pixel - frame * PAN));
    for &metric in Metric::value_variants() {
        let group = &encode(&clip, &Settings { metric, ..SETTINGS }).unwrap().groups[0];
        let is_inside = |point: IVec2| [-10, 10].iter().all(|&by| clip.format.contains(point + by));
        let vectors = group.motion.iter().flat_map(|vectors| vectors.iter().zip(&group.points));
        let inner = Vec::from_iter(vectors.filter(|(_, point)| is_inside(**point)));
        assert!(inner.len() > 60 && inner.iter().all(|(vector, _)| **vector == PAN), "{metric:?}");
    }
}

#[test]
fn both_drawings_follow_the_motion() {
    let clip = panning([6, 120, 90]);
    let frozen = psnr(&clip.frames, &vec![clip.frames[0].clone(); 6]);
    let [blended, warped] =
        [Drawing::Interpolate, Drawing::Warp].map(|drawing| round_trip(&clip, SETTINGS, drawing).0);
    assert!(blended.min(warped) > frozen + 6.0, "{blended} and {warped} against {frozen}");
    assert_ne!(blended, warped);
}

#[test]
fn warping_undoes_a_rigid_motion() {
    let before = [DVec2::new(1.0, 2.0), DVec2::new(9.0, 3.0), DVec2::new(4.0, 8.0)];
    let moved = |point| DVec2::from_angle(0.7).rotate(point) + 5.0;
    let inside = DVec2::new(4.5, 4.0);
    assert!(warp::source(moved(inside), before.map(moved), before).distance(inside) < 1e-12);

    let still = clip([1, 8, 8], |_, pixel| f64::from(10 * pixel.x + 20 * pixel.y));
    assert_eq!(warp::sample(&still.format, &still.frames[0], DVec2::new(2.5, 3.25)), 90.0);
}

#[test]
fn points_that_meet_on_the_grid_leave_a_delaunay_mesh_that_covers_the_frame() {
    let mut random = fastrand::Rng::with_seed(1);
    for (speed, is_followed) in [(1, true), (7, false)] {
        let mut coded =
            encode(&noise([1, 24, 20]), &Settings { points: 30.0, ..SETTINGS }).unwrap();
        let (format, group) = (coded.format, &mut coded.groups[0]);
        let mut places = group.points.clone();
        for _ in 0..5 {
            let step = |(start, place): (&IVec2, &mut IVec2)| {
                let reach = if format.corners().contains(start) { 0 } else { speed };
                let wish = IVec2::from_array([(); 2].map(|()| random.i32(-reach..=reach)));
                let vector = wish.clamp(-*place, format.last() - *place);
                *place += vector;
                vector
            };
            group.motion.push(group.points.iter().zip(&mut places).map(step).collect());
        }
        let mut player = Player::new(&format, group).unwrap();
        for vectors in &group.motion {
            player.advance(vectors).unwrap();
            player.mesh.validate().unwrap();
        }
        let mesh = &player.mesh;
        assert!(mesh.points().zip(&places).all(|(id, at)| mesh.position(id) == Ok(at.as_dvec2())));
        assert!(mesh.points().any(|id| mesh.representative(id) != Ok(id)), "no points met");
        assert_eq!(mesh.stats().run > 0, is_followed);

        group.intensities.fill(200);
        for drawing in [Drawing::Interpolate, Drawing::Warp] {
            assert_eq!(decode(&coded, drawing).unwrap().frames, vec![vec![200; 24 * 20]; 6]);
        }
    }
}

#[test]
fn slow_motion_is_not_lost_to_rounding() {
    let clip = clip([6, 60, 40], |frame, pixel| {
        let [here, behind] = [0, 2].map(|back| ripples(pixel - back * IVec2::X));
        here + (behind - here) * f64::from(frame) / 5.0
    });
    let group = &encode(&clip, &SETTINGS).unwrap().groups[0];
    let travel: IVec2 = group.motion.iter().flatten().sum();
    assert!(travel.x as usize > group.points.len(), "{travel}");
}

#[test]
fn our_own_footage_reaches_the_dissertations_ratios() {
    let whole = command::parse_clip(include_bytes!("../../../docs/images/dam-break.gif")).unwrap();
    let corner = whole.format.last() - IVec2::new(175, 143);
    let splash = clip([6, 176, 144], |frame, pixel| {
        f64::from(whole.frames[20 + frame as usize][whole.format.index(corner + pixel)])
    });
    let [few, many] = [5.0, 30.0]
        .map(|points| round_trip(&splash, Settings { points, ..SETTINGS }, Drawing::Interpolate));
    assert!(few.1 > 20.0 && many.1 > 4.5, "{few:?} {many:?}");
    assert!(few.0 > 22.0 && many.0 > few.0 && many.1 < few.1, "{few:?} {many:?}");
}
