//! Routing every pedestrian by one method, and measuring the routes.

use super::areas::Preferences;
use super::crowd::Group;
use super::planner::Planner;
use super::roadmap::Roadmap;
use crate::Fallible;
use cpu_time::ThreadTime;
use glam::DVec2;

/// A route visits an area if it spends so many metres there.
const VISIT: f64 = 10.0;

pub struct Route {
    pub points: Vec<DVec2>,
    preferences: Preferences,
}

#[derive(Default)]
pub struct Trial {
    /// Group by group.
    pub routes: Vec<Route>,
    /// For one group.
    seconds_preparing: f64,
    seconds_routing: f64,
}

pub fn on_the_mesh(groups: &[Group]) -> Fallible<Trial> {
    let mut trial = Trial::default();
    for group in groups {
        trial.route(group, |trip| Ok(group.path_on_the_mesh(trip)?.points().to_vec()))?;
    }
    Ok(trial)
}

/// From the distances of all pairs, and by A* with the plain distance as its estimate. That is too
/// high in areas that the group likes.
pub fn on_a_roadmap(roadmap: &Roadmap, groups: &[Group]) -> Fallible<[Trial; 2]> {
    let [mut looked_up, mut searched] = [Trial::default(), Trial::default()];
    let found = |route: Option<_>| Ok(route.ok_or("a roadmap has no route")?);
    for group in groups {
        let start = ThreadTime::now();
        let planner = Planner::new(roadmap, group.preferences)?;
        looked_up.seconds_preparing += start.elapsed().as_secs_f64() / groups.len() as f64;
        looked_up.route(group, |trip| found(planner.look_up(trip)))?;
        searched.route(group, |trip| found(planner.search(trip, 1.0)))?;
    }
    Ok([looked_up, searched])
}

impl Trial {
    fn route(
        &mut self,
        group: &Group,
        find: impl Fn([DVec2; 2]) -> Fallible<Vec<DVec2>>,
    ) -> Fallible<()> {
        let start = ThreadTime::now();
        for &trip in &group.trips {
            self.routes.push(Route { points: find(trip)?, preferences: group.preferences });
        }
        self.seconds_routing += start.elapsed().as_secs_f64();
        Ok(())
    }

    pub fn cost(&self) -> f64 {
        self.routes.iter().map(|route| route.preferences.cost(&route.points)).sum()
    }

    /// The metres walked in the areas whose weights `count`.
    fn metres(&self, count: impl Fn(f64) -> bool) -> f64 {
        let by_area = self.routes.iter().flat_map(|Route { points, preferences }| {
            preferences.metres(points).into_iter().zip(preferences.weights)
        });
        by_area.filter(|&(_, weight)| count(weight)).map(|(metres, _)| metres).sum()
    }

    /// The table's last five.
    pub fn cells(&self, mesh: &Self, portals: &Self) -> String {
        let visits = |route: &Route| route.preferences.metres(&route.points).map(|m| m > VISIT);
        let alike = self.routes.iter().zip(&portals.routes).filter(|(a, b)| visits(a) == visits(b));
        let count = self.routes.len() as f64;
        format!(
            "{:.0} | {:.0} | {:.2} | {:.0}% | {:.0}%",
            1e3 * self.seconds_preparing,
            1e6 * self.seconds_routing / count,
            self.cost() / mesh.cost(),
            100.0 * self.metres(|weight| weight > 1.0) / self.metres(|_| true),
            100.0 * alike.count() as f64 / count,
        )
    }
}
