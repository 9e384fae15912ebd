//! The dissertation's two graphs of a city's free space (§11.1).

use super::city::{City, SETBACK, sides};
use crate::Fallible;
use glam::DVec2;
use std::collections::BTreeMap;

/// The narrowest street's width. Longer pieces would make the centre lines zigzag.
const WALL_PIECE: f64 = SETBACK[0];

/// Waypoints with free straight lines between them.
pub struct Roadmap {
    pub waypoints: Vec<DVec2>,
    pub links: Vec<[usize; 2]>,
    /// Convex polygons that tile the free space, each with waypoints that all of it can see.
    pub cells: Vec<(Vec<DVec2>, Vec<usize>)>,
}

/// A side that two cells share.
struct Portal {
    ends: [DVec2; 2],
    cells: [usize; 2],
}

impl Roadmap {
    /// The cell and portal graph: a waypoint in the middle of each portal, linked to the other
    /// portals of both its cells.
    pub fn of_portals(city: &City) -> Fallible<Self> {
        let polygons = merged(city.level(f64::INFINITY)?.free_triangles().map(Vec::from).collect());
        let portals = portals(&polygons);
        let mut cells = Vec::from_iter(polygons.into_iter().map(|polygon| (polygon, Vec::new())));
        let mut links = Vec::new();
        for (waypoint, portal) in portals.iter().enumerate() {
            for cell in portal.cells {
                links.extend(cells[cell].1.iter().map(|&other| [other, waypoint]));
                cells[cell].1.push(waypoint);
            }
        }
        let waypoints = portals.iter().map(|portal| portal.ends[0].midpoint(portal.ends[1]));
        Ok(Self { waypoints: waypoints.collect(), links, cells })
    }

    /// The corridor map: the streets' centre lines. They are the Voronoi edges between points along
    /// the walls, so each waypoint is the centre of a triangle's empty circle.
    pub fn of_corridors(city: &City) -> Fallible<Self> {
        let triangles = Vec::from_iter(city.level(WALL_PIECE)?.free_triangles());
        let polygons = Vec::from_iter(triangles.iter().map(Vec::from));
        Ok(Self {
            waypoints: triangles.into_iter().map(circumcentre).collect(),
            links: portals(&polygons).iter().map(|portal| portal.cells).collect(),
            cells: polygons.into_iter().zip((0..).map(|waypoint| vec![waypoint])).collect(),
        })
    }

    /// The cell that `point` is in, unless it is in a building or out of town.
    pub fn cell_at(&self, point: DVec2) -> Option<usize> {
        let is_left = |[from, to]: [DVec2; 2]| (to - from).perp_dot(point - from) >= 0.0;
        self.cells.iter().position(|(polygon, _)| sides(polygon).all(is_left))
    }
}

fn circumcentre([a, b, c]: [DVec2; 3]) -> DVec2 {
    let (u, v) = (b - a, c - a);
    a + (v * u.length_squared() - u * v.length_squared()).perp() / (2.0 * v.perp_dot(u))
}

/// Each runs counter-clockwise round its first cell.
fn portals(polygons: &[Vec<DVec2>]) -> Vec<Portal> {
    let key = |ends: [DVec2; 2]| ends.map(|end| end.to_array().map(f64::to_bits));
    let (mut owners, mut portals) = (BTreeMap::new(), Vec::new());
    for (cell, polygon) in polygons.iter().enumerate() {
        for ends @ [from, to] in sides(polygon) {
            let other = owners.get(&key([to, from]));
            portals.extend(other.map(|&other| Portal { ends, cells: [cell, other] }));
            owners.insert(key(ends), cell);
        }
    }
    portals
}

/// Joins neighbours for as long as that leaves them convex, across the longest portal first.
fn merged(mut polygons: Vec<Vec<DVec2>>) -> Vec<Vec<DVec2>> {
    loop {
        let unions =
            portals(&polygons).into_iter().filter_map(|Portal { ends: [from, to], cells }| {
                let round = |cell: usize, start: DVec2, end: DVec2| {
                    let corners = polygons[cell].iter().copied().cycle();
                    corners.skip_while(move |&at| at != start).take_while(move |&at| at != end)
                };
                let union =
                    Vec::from_iter(round(cells[0], to, from).chain(round(cells[1], from, to)));
                is_convex(&union).then(|| (from.distance(to), cells, union))
            });
        let Some((_, [kept, dropped], union)) = unions.max_by(|a, b| a.0.total_cmp(&b.0)) else {
            return polygons;
        };
        polygons[kept] = union;
        polygons.swap_remove(dropped);
    }
}

fn is_convex(polygon: &[DVec2]) -> bool {
    let steps = Vec::from_iter(sides(polygon).map(|[from, to]| to - from));
    sides(&steps).all(|[before, after]| before.perp_dot(after) >= 0.0)
}
