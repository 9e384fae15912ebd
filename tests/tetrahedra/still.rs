//! Building from a list of points.

use crate::oracle::*;
use crate::point_sets::*;
use fastrand::Rng;
use vorofluid::delaunay3d::{DVec3, Tetrahedralization, TetrahedralizationError as Error};

#[test]
fn any_points_with_a_volume_give_a_delaunay_mesh_whatever_their_order() {
    for (name, draw) in KINDS {
        for (seed, count) in (0..).zip([1, 3, 4, 4, 5, 5, 6, 8, 12, 20, 40, 150]) {
            println!("{name}, seed {seed}");
            let random = &mut Rng::with_seed(seed);
            let mut points = draw_many(draw, random, count);
            let built = Tetrahedralization::from_points(points.clone());
            assert_eq!(built.is_ok(), spans_volume(&points));
            let Ok(mesh) = built else { continue };
            assert_eq!(points_of(&mesh), points);
            assert_delaunay(&mesh);
            for corner in mesh.tetrahedra().flatten().map(|corner| corner.index()) {
                assert!(!points[..corner].contains(&points[corner]), "an earlier one is equal");
            }
            random.shuffle(&mut points);
            assert!(shapes(&Tetrahedralization::from_points(points).unwrap()) == shapes(&mesh));
        }
    }
}

#[test]
fn a_lattice_is_cut_into_sixths_of_its_cubes() {
    let site = |at: u32| DVec3::from([at % 9, at / 9 % 9, at / 81].map(f64::from));
    let mesh = Tetrahedralization::from_points((0..729).map(site)).unwrap();
    assert_delaunay(&mesh);
    assert_eq!(mesh.tetrahedra().count(), 6 * 8 * 8 * 8);
}

#[test]
fn points_with_no_volume_are_refused_by_what_they_lack() {
    let refusal = |count: u32, site: fn(f64) -> [f64; 3]| {
        let points = (0..count).map(f64::from).map(site);
        Tetrahedralization::from_points(points).unwrap_err().to_string()
    };
    assert!(refusal(0, |t| [t, t, t]).ends_with("no two different ones"));
    assert!(refusal(99, |_| [1.0, 2.0, 3.0]).ends_with("no two different ones"));
    assert!(refusal(99, |t| [t, 2.0 * t, 5.0 - t]).ends_with("on one line"));
    assert!(refusal(99, |t| [t, t * t, t - t * t]).ends_with("in one plane"));
}

#[test]
fn coordinates_out_of_range_are_refused_and_vanishing_ones_are_zero() {
    let with = |x: f64| Tetrahedralization::from_points(CORNERS.into_iter().chain([[x, 1.0, 1.0]]));
    for bad in [f64::NAN, f64::INFINITY, -1.1e60] {
        assert!(matches!(with(bad), Err(Error::BadPoint(_))));
    }
    let mesh = with(1e-300).unwrap();
    assert_eq!(points_of(&mesh)[4], DVec3::new(0.0, 1.0, 1.0));
    assert_delaunay(&mesh);
    assert_delaunay(&with(-1e60).unwrap());
}

#[test]
fn endless_points_are_refused() {
    let built = Tetrahedralization::from_points(std::iter::repeat([0.0; 3]));
    assert_eq!(built.unwrap_err(), Error::TooManyPoints);
}
