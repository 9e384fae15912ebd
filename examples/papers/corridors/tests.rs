use super::areas::{LAYOUTS, Preferences};
use super::city::{City, SIDE, sides};
use super::crowd::Group;
use super::planner::Planner;
use super::roadmap::Roadmap;
use super::trial;
use glam::DVec2;

fn roadmaps(city: &City) -> [Roadmap; 2] {
    [Roadmap::of_portals(city).unwrap(), Roadmap::of_corridors(city).unwrap()]
}

/// Exactly: a line along the leg or along a wall parts the leg from each building.
fn is_free(city: &City, leg: [DVec2; 2]) -> bool {
    let is_beyond = |[from, to]: [DVec2; 2], points: &[DVec2]| {
        let coord = |DVec2 { x, y }| robust::Coord { x, y };
        points.iter().all(|&point| robust::orient2d(coord(from), coord(to), coord(point)) < 0.0)
    };
    let is_clear = |building: &[DVec2; 4]| {
        sides(building).any(|wall| is_beyond(wall, &leg))
            || sides(&leg).any(|line| is_beyond(line, building))
    };
    let is_in_town = |end: &DVec2| end.min_element() > 0.0 && end.max_element() < SIDE;
    city.buildings.iter().all(is_clear) && leg.iter().all(is_in_town)
}

fn area(polygon: &[DVec2]) -> f64 {
    sides(polygon).map(|[from, to]| 0.5 * from.perp_dot(to)).sum()
}

#[test]
fn cells_tile_the_streets_and_no_link_touches_a_building() {
    for (plots, seed) in [(1, 1), (2, 2), (3, 3), (5, 1), (6, 4)] {
        let city = City::new(plots, seed);
        let built: f64 = city.buildings.iter().map(|building| area(building)).sum();
        assert!(!is_free(&city, [DVec2::ONE, DVec2::splat(SIDE - 1.0)]));
        for Roadmap { waypoints, links, cells } in roadmaps(&city) {
            let free: f64 = cells.iter().map(|(polygon, _)| area(polygon)).sum();
            assert!((free + built - SIDE * SIDE).abs() < 1e-6);
            assert!(links.iter().all(|link| is_free(&city, link.map(|end| waypoints[end]))));
        }
    }
}

#[test]
fn a_corridor_runs_down_the_middle_of_its_street() {
    let building = super::city::corners([DVec2::splat(30.0), DVec2::splat(SIDE - 30.0)]);
    let roadmap = Roadmap::of_corridors(&City { buildings: vec![building] }).unwrap();
    let beside = roadmap.waypoints.iter().filter(|at| at.y < 30.0 && (40.0..260.0).contains(&at.x));
    let offsets = Vec::from_iter(beside.map(|at| (at.y - 15.0).abs()));
    assert!(offsets.len() > 40 && offsets.iter().all(|&offset| offset < 0.5), "{offsets:?}");
}

#[test]
fn a_route_costs_its_metres_in_each_area_times_their_weights() {
    let preferences = Preferences::new(LAYOUTS[1], [-1.0, 1.0, 0.0, 0.0, 0.0]);
    let across = [DVec2::new(10.0, 0.0), DVec2::new(10.0, SIDE)];
    assert!((preferences.cost(&across) - (105.0 / 3.0 + 90.0 * 3.0 + 105.0)).abs() < 1e-9);
    let along_a_border = [DVec2::new(0.0, 105.0), DVec2::new(30.0, 105.0)];
    assert!((preferences.cost(&along_a_border) - 10.0).abs() < 1e-9);
}

#[test]
fn all_pairs_give_free_routes_as_cheap_as_an_exact_search_and_no_cheaper_than_the_mesh() {
    let city = City::new(2, 1);
    let roadmaps = roadmaps(&city);
    for group in [0, 1].map(|at| Group::five(&city, LAYOUTS[at], 8).unwrap().remove(at)) {
        let cost = |route: &[DVec2]| group.preferences.cost(route);
        let planners = roadmaps.each_ref().map(|map| Planner::new(map, group.preferences).unwrap());
        for &trip in &group.trips {
            let path = group.path_on_the_mesh(trip).unwrap();
            assert!((cost(path.points()) / path.cost() - 1.0).abs() < 1e-6);
            for planner in &planners {
                let route = planner.look_up(trip).unwrap();
                assert_eq!([route[0], route[route.len() - 1]], trip);
                assert!(route.windows(2).all(|leg| is_free(&city, [leg[0], leg[1]])));
                assert!((cost(&route) - cost(&planner.search(trip, 0.0).unwrap())).abs() < 1e-9);
                assert!(cost(&route) >= path.cost());
            }
        }
    }
}

#[test]
fn an_estimate_that_is_too_high_makes_routes_dearer() {
    let city = City::new(5, 1);
    let groups = Group::five(&city, LAYOUTS[0], 10).unwrap();
    let [exact, hasty] =
        trial::on_a_roadmap(&Roadmap::of_portals(&city).unwrap(), &groups).unwrap();
    assert!(hasty.cost() > exact.cost() + 1.0);
}

#[test]
fn there_is_no_route_from_a_building_or_out_of_town_and_a_short_one_is_straight() {
    let city = City::new(1, 1);
    let (street, inside) = (DVec2::new(2.0, 140.0), DVec2::splat(0.5 * SIDE));
    for roadmap in roadmaps(&city) {
        let planner = Planner::new(&roadmap, Preferences::new(LAYOUTS[0], [0.0; 5])).unwrap();
        assert_eq!(planner.look_up([inside, street]), None);
        assert_eq!(planner.look_up([street, -street]), None);
        assert_eq!(planner.look_up([street; 2]), Some(vec![street; 2]));
    }
}
