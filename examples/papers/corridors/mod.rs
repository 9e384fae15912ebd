//! Routes for pedestrians with likes and dislikes, by three structures and two searches.

mod areas;
mod city;
mod crowd;
mod picture;
mod planner;
mod roadmap;
#[cfg(test)]
mod tests;
mod trial;

use crate::Fallible;
use crate::experiment::{Experiment, Outcome};
use glam::UVec2;
use roadmap::Roadmap;

pub const EXPERIMENT: Experiment = Experiment {
    name: "corridors",
    source: "Vomáčka's dissertation, chapter 11",
    finding: "all-pairs routes are much the same on portals as on a corridor map. A* on a \
              navigation mesh keeps further from disliked areas, which it puts down to the \
              heuristic.",
    run,
};

const PLOTS_A_SIDE: u32 = 5;
const PEDESTRIANS_A_GROUP: usize = 20;

fn run() -> Fallible<Outcome> {
    let mut outcome = Outcome::new(
        "Areas | Method | Waypoints | ms to prepare | µs a route | Cost over the mesh's \
         | In disliked areas | Same areas as by portals",
    );
    let city = city::City::new(PLOTS_A_SIDE, 1);
    let [portals, corridors] = [Roadmap::of_portals(&city)?, Roadmap::of_corridors(&city)?];
    let mut svg = picture::blank(UVec2::new(3, 2));
    for (row, layout) in (0..).zip(areas::LAYOUTS) {
        let groups = crowd::Group::five(&city, layout, PEDESTRIANS_A_GROUP)?;
        let mesh = trial::on_the_mesh(&groups)?;
        let [by_portals, _] = trial::on_a_roadmap(&portals, &groups)?;
        let [by_corridors, searched] = trial::on_a_roadmap(&corridors, &groups)?;
        let methods = [
            ("Navigation mesh, A*", None, &mesh),
            ("Portals, all pairs", Some(&portals), &by_portals),
            ("Corridor map, all pairs", Some(&corridors), &by_corridors),
            ("Corridor map, A* by distance", Some(&corridors), &searched),
        ];
        for (name, roadmap, trial) in methods {
            let waypoints = roadmap.map_or(String::new(), |map| map.waypoints.len().to_string());
            outcome.row(format!(
                "{} | {name} | {waypoints} | {}",
                layout.name,
                trial.cells(&mesh, &by_portals)
            ));
        }
        for (column, &(title, roadmap, trial)) in (0..).zip(&methods[..3]) {
            let routes = trial.routes.iter().step_by(PEDESTRIANS_A_GROUP);
            let routes = routes.map(|route| &route.points[..]).collect();
            let panel = picture::Panel { place: UVec2::new(column, row), title, roadmap, routes };
            panel.draw(&mut svg, &city, &layout);
        }
    }
    outcome.picture = Some(svg);
    Ok(outcome)
}
