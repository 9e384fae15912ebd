//! Searching a roadmap for one group of pedestrians (§11.2).

use super::areas::Preferences;
use super::roadmap::Roadmap;
use crate::Fallible;
use glam::DVec2;
use petgraph::algo::{astar, floyd_warshall::floyd_warshall_path};
use petgraph::graph::{NodeIndex, UnGraph};

pub struct Planner<'a> {
    roadmap: &'a Roadmap,
    preferences: Preferences,
    graph: UnGraph<DVec2, f64>,
    /// By first and last waypoint: the least cost, and the last waypoint but one on that way.
    costs: Vec<Vec<f64>>,
    previous: Vec<Vec<Option<usize>>>,
}

/// A cost, and the waypoints from one to another.
type Way = (f64, Vec<usize>);

impl<'a> Planner<'a> {
    /// Finds the distances of all pairs, by Floyd and Warshall's algorithm.
    pub fn new(roadmap: &'a Roadmap, preferences: Preferences) -> Fallible<Self> {
        let mut graph = UnGraph::default();
        let nodes = Vec::from_iter(roadmap.waypoints.iter().map(|&point| graph.add_node(point)));
        for &[a, b] in &roadmap.links {
            let cost = preferences.cost(&[roadmap.waypoints[a], roadmap.waypoints[b]]);
            graph.add_edge(nodes[a], nodes[b], cost);
        }
        let (costs, previous) = floyd_warshall_path(&graph, |link| *link.weight())
            .map_err(|_| "a link has a negative cost")?;
        let row = |&from: &NodeIndex| nodes.iter().map(|&to| costs[&(from, to)]).collect();
        Ok(Self { roadmap, preferences, graph, costs: nodes.iter().map(row).collect(), previous })
    }

    /// The cheapest route, read from the tables.
    pub fn look_up(&self, trip: [DVec2; 2]) -> Option<Vec<DVec2>> {
        self.route(trip, |first, last| {
            let mut way = vec![last];
            while let Some(&at) = way.last().filter(|&&at| at != first) {
                way.push(self.previous[first][at]?);
            }
            way.reverse();
            Some((self.costs[first][last], way))
        })
    }

    /// The route by A*, which takes each metre still to go to cost `guess`. It is the cheapest if
    /// no metre costs less than that.
    pub fn search(&self, trip: [DVec2; 2], guess: f64) -> Option<Vec<DVec2>> {
        self.route(trip, |first, last| {
            let (first, last) = (NodeIndex::new(first), NodeIndex::new(last));
            let estimate = |at: NodeIndex| guess * self.graph[at].distance(self.graph[last]);
            let (cost, way) =
                astar(&self.graph, first, |at| at == last, |link| *link.weight(), estimate)?;
            Some((cost, way.into_iter().map(NodeIndex::index).collect()))
        })
    }

    /// Joins the trip's ends to the best of the ways `between` their cells' waypoints.
    fn route(
        &self,
        trip @ [from, to]: [DVec2; 2],
        between: impl Fn(usize, usize) -> Option<Way>,
    ) -> Option<Vec<DVec2>> {
        let Roadmap { waypoints, cells, .. } = self.roadmap;
        let (start, goal) = (self.roadmap.cell_at(from)?, self.roadmap.cell_at(to)?);
        let leg = |end, waypoint: usize| self.preferences.cost(&[end, waypoints[waypoint]]);
        let pairs = cells[start].1.iter().flat_map(|&a| cells[goal].1.iter().map(move |&b| (a, b)));
        let ways = pairs.filter_map(|(first, last)| {
            let (cost, way) = between(first, last)?;
            Some((leg(from, first) + cost + leg(to, last), way))
        });
        let straight = (start == goal).then(|| (self.preferences.cost(&trip), Vec::new()));
        let (_, way) = ways.chain(straight).min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some([from].into_iter().chain(way.iter().map(|&at| waypoints[at])).chain([to]).collect())
    }
}
