//! Cheapest paths across weighted areas.

use crate::mesh_oracle::orient;
use crate::path_oracle::{Oracle, cheapest, circle, encloses, legs, random_level};
use crate::shapes;
use fastrand::Rng;
use vorofluid::DVec2;
use vorofluid::constrained::Constraint;
use vorofluid::navigation::{Agent, Level, Path};

type Areas = [(Constraint, f64)];

fn cross(level: &Level, radius: f64, areas: &Areas, ends: [impl Into<DVec2>; 2]) -> Option<Path> {
    let (mut level, [from, to]) = (level.clone(), ends);
    let agent = areas.iter().fold(Agent::new(radius), |agent, (polygon, weight)| {
        agent.weight(level.add_area(polygon.clone()).unwrap(), *weight)
    });
    level.path_for(&agent, from, to).unwrap()
}

fn field() -> Level {
    Level::new([0.0, 0.0], [20.0, 10.0]).unwrap()
}

fn assert_cost(path: &Path, cost: f64) {
    assert!((path.cost() - cost).abs() < 1e-6, "{path:?} should cost {cost}");
}

#[test]
fn a_path_refracts_by_snells_law() {
    // Sines of 4/5 and 3/5 are in the ratio of the weights.
    let areas = [(Constraint::rect([-1.0, 4.0], [21.3, 11.0]), 4.0 / 3.0)];
    let path = cross(&field(), 0.0, &areas, [[1.0, 1.0], [8.0, 8.0]]).unwrap();
    assert_cost(&path, 5.0 + 5.0 * 4.0 / 3.0);
    assert_eq!(path.points().len(), 3);
    assert!(path.points()[1].distance(DVec2::new(5.0, 4.0)) < 1e-4);
    assert!((path.length() - 10.0).abs() < 1e-4);
}

#[test]
fn a_road_is_joined_at_the_critical_angle() {
    let areas = [(Constraint::rect([0.0, 5.0], [20.0, 6.0]), 0.6)];
    for radius in [0.0, 0.5] {
        let path = cross(&field(), radius, &areas, [[1.0, 1.0], [19.0, 1.0]]).unwrap();
        assert_cost(&path, 5.0 + 12.0 * 0.6 + 5.0);
    }
}

#[test]
fn a_swamp_is_crossed_or_skirted_as_its_weight_says() {
    let swamp = Constraint::rect([9.0, 2.0], [11.0, 8.0]);
    for (weight, cost) in [(1.0, 10.0), (1.5, 11.0), (2.5, 12.0), (1e6, 12.0)] {
        let path = cross(&field(), 0.0, &[(swamp.clone(), weight)], [[5.0, 5.0], [15.0, 5.0]]);
        assert!((path.unwrap().cost() - cost).abs() < 1e-5, "weight {weight}");
    }
}

#[test]
fn an_area_that_ends_at_a_wall_cannot_be_dodged_along_it() {
    let areas = [(Constraint::rect([9.0, 0.0], [11.0, 10.0]), 50.0)];
    let path = cross(&field(), 0.0, &areas, [[0.0, 0.0], [20.0, 0.0]]).unwrap();
    assert_cost(&path, 18.0 + 2.0 * 50.0);
    assert_eq!(path.points(), [DVec2::ZERO, DVec2::new(20.0, 0.0)]);
}

#[test]
fn the_weight_given_last_applies() {
    let swamp = (Constraint::rect([5.0, 0.0], [15.0, 10.0]), 9.0);
    let bridge = (Constraint::rect([5.0, 4.0], [15.0, 6.0]), 1.0);
    let ends = [[1.0, 5.0], [19.0, 5.0]];
    assert_cost(&cross(&field(), 0.0, &[swamp.clone(), bridge.clone()], ends).unwrap(), 18.0);
    assert_cost(&cross(&field(), 0.0, &[bridge, swamp], ends).unwrap(), 98.0);
}

#[test]
fn an_area_of_many_sides_is_weighed_from_every_direction() {
    let centre = DVec2::new(10.0, 5.0);
    let corners: Vec<DVec2> = circle(centre, 3.0, 100).collect();
    let areas = [(Constraint::polygon(corners.clone()), 0.5)];
    for &corner in corners.iter().step_by(9) {
        let ends = [1.5, -1.5].map(|share| centre.lerp(corner, share));
        assert_cost(&cross(&field(), 0.0, &areas, ends).unwrap(), 3.0 + 6.0 * 0.5);
    }
}

/// Cuts the leg at every border, and weighs each piece on the cheaper side of its middle.
fn leg_cost(areas: &Areas, [a, b]: [DVec2; 2]) -> f64 {
    let borders = areas.iter().flat_map(|(polygon, _)| polygon.segments());
    let shares = borders.map(|[c, d]| orient(c, d, a) / (orient(c, d, a) - orient(c, d, b)));
    let mut cuts: Vec<f64> = shares.filter(|s| (0.0..1.0).contains(s)).chain([0.0, 1.0]).collect();
    cuts.sort_by(f64::total_cmp);
    let aside = (b - a).perp().normalize_or_zero() * 1e-9;
    let weight = |at| areas.iter().rfind(|(area, _)| encloses(area, at)).map_or(1.0, |area| area.1);
    let piece = |cut: &[f64]| {
        let middle = a.lerp(b, cut[0].midpoint(cut[1]));
        (cut[1] - cut[0]) * weight(middle + aside).min(weight(middle - aside))
    };
    a.distance(b) * cuts.windows(2).map(piece).sum::<f64>()
}

#[test]
fn random_areas_cost_what_the_path_says_and_no_more_than_brute_force() {
    let mut detours = 0;
    for seed in 0..120 {
        let mut random = Rng::with_seed(seed);
        let level = random_level(&mut random, shapes::obstacle, 6);
        let oracle = Oracle::of(&level);
        let areas = [0.3, 4.0, 0.5 + random.f64()].map(|weight| {
            (Constraint::polygon([(); 3].map(|()| shapes::point(&mut random))), weight)
        });
        let [from, to] = [(); 2].map(|()| shapes::point(&mut random));
        for radius in [0.0, 0.2] {
            let plain = level.path_for(&Agent::new(radius), from, to).unwrap();
            let path = cross(&level, radius, &areas, [from, to]);
            assert_eq!(path.is_some(), plain.is_some());
            let Some((path, plain)) = path.zip(plain) else { continue };
            let cost_of = |path: &Path| legs(path).map(|leg| leg_cost(&areas, leg)).sum::<f64>();
            // An arc is weighed in steps, and one of them can straddle a border.
            let tolerance = 1e-6 + radius * 2f64.to_radians() * 4.0;
            assert!((cost_of(&path) - path.cost()).abs() < tolerance, "seed {seed}");
            assert!(path.cost() < cost_of(&plain) + tolerance, "seed {seed}");
            detours += usize::from(path.length() > plain.length() + 0.01);
            if radius > 0.0 {
                assert!(legs(&path).all(|leg| oracle.clearance(leg) >= radius * (1.0 - 1.6e-4)));
                continue;
            }
            oracle.assert_walkable(&path);
            let mut nodes = oracle.turning_points();
            for [a, b] in areas.iter().flat_map(|(polygon, _)| polygon.segments()) {
                nodes.extend((0..30).map(|at| a.lerp(b, f64::from(at) / 30.0)));
            }
            let cost =
                |leg| if oracle.is_open(leg) { leg_cost(&areas, leg) } else { f64::INFINITY };
            let bound = cheapest([vec![from], vec![to], nodes], 0.3, cost).unwrap();
            assert!(path.cost() < bound + 1e-6, "seed {seed}: {} over {bound}", path.cost());
        }
    }
    assert!(detours > 30, "{detours} detours");
}
