//! Lloyd relaxation against centroids and densities that are known in closed form.

use vorofluid::DVec2;
use vorofluid::delaunay::Triangulation;
use vorofluid::graph::lloyd::{Domain, LloydError, centroids, density, relax, scatter};

fn unit_square() -> Domain {
    Domain::hull([[0.0, 0.0], [1.0, 1.0], [0.5, 0.5], [1.0, 0.0], [0.0, 1.0]]).unwrap()
}

#[test]
fn centroids_of_a_quadratic_density_are_exact() {
    let halves = Triangulation::from_points([[0.2, 0.1], [0.2, 0.9]]).unwrap();
    let found = centroids(&halves, &unit_square(), density::sideways).unwrap();
    assert!(found[0].abs_diff_eq(DVec2::new(0.75, 0.25), 1e-12));
    assert!(found[1].abs_diff_eq(DVec2::new(0.75, 0.75), 1e-12));
}

#[test]
fn four_points_settle_in_the_quarters_of_a_square() {
    let mut points = [[0.1, 0.2], [0.6, 0.1], [0.3, 0.6], [0.9, 0.8]].map(DVec2::from);
    assert!(relax(&mut points, &unit_square(), density::uniform, 200).unwrap() < 1e-9);
    assert!(points.iter().all(|&point| (point - 0.5).abs().abs_diff_eq(DVec2::splat(0.25), 1e-6)));
}

#[test]
fn scattered_points_follow_their_density() {
    let disc = Domain::disc([0.0, 0.0], 2.0).unwrap();
    let inner_share = |density: fn(DVec2) -> f64| {
        let points = scatter(8_000, &disc, density, 1).unwrap();
        points.iter().filter(|point| point.length() < 1.0).count() as f64 / 8_000.0
    };
    assert!((inner_share(density::uniform) - 0.25).abs() < 0.015);
    assert!((inner_share(density::radial) - 0.0625).abs() < 0.01);
}

#[test]
fn every_density_converges_inside_its_disc() {
    let disc = Domain::disc([0.0, 0.0], 8.0).unwrap();
    for density in [density::uniform, density::radial, density::sideways, density::rings] {
        let mut points = scatter(200, &disc, density, 2).unwrap();
        let first = relax(&mut points, &disc, density, 1).unwrap();
        assert!(relax(&mut points, &disc, density, 150).unwrap() < 0.05 * first);
        assert!(points.iter().all(|point| point.length() < 8.0));
    }
}

#[test]
fn equal_and_outlying_points_come_to_no_harm() {
    let mut points = [[0.5, 0.4], [0.5, 0.4], [0.5, 0.4], [90.0, 0.0]].map(DVec2::from);
    relax(&mut points, &unit_square(), density::uniform, 20).unwrap();
    assert_eq!(points[3], DVec2::new(90.0, 0.0));
    assert!((0..3).all(|at| points[at].distance(points[(at + 1) % 3]) > 0.3));
}

#[test]
fn bad_domains_and_densities_are_errors() {
    assert_eq!(Domain::hull([[0.0, 0.0], [1.0, 1.0], [2.0, 2.0]]), Err(LloydError::EmptyDomain));
    assert_eq!(Domain::disc([0.0, 0.0], -1.0), Err(LloydError::EmptyDomain));
    assert!(matches!(Domain::disc([0.0, 0.0], f64::NAN), Err(LloydError::Points(_))));
    assert_eq!(scatter(1, &unit_square(), |_| 0.0, 0), Err(LloydError::NoDensity));
    for bad in [-1.0, f64::NAN, f64::INFINITY] {
        let mut points = [DVec2::ZERO];
        let outcome = relax(&mut points, &unit_square(), |_| bad, 1);
        assert!(matches!(outcome, Err(LloydError::BadDensity(_))) && points == [DVec2::ZERO]);
    }
}
