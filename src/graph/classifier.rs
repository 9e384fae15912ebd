//! Fielding's classifiers (§4.2), which guess the vertices whose stars are no longer Delaunay.
//!
//! A wrong guess costs time or validity, never a broken mesh: inverted triangles, thin triangles
//! and the hull are checked exactly whatever the classifier says. The classifiers that watch
//! lengths or circumcircles do their work inside the scan's one pass over the triangles.

use super::lengths::{Gauge, Lengths};
use super::scan::{Plan, Tests};
use super::strategy::{Method, Strategy};
use super::sub_graph::SubGraph;
use crate::delaunay::mesh::Mesh;
use crate::delaunay::topology::{GHOST, edges_of};
use crate::geometry::mix_bits;
use glam::DVec2;

/// The strategy's classifier, with what it remembers between updates.
#[derive(Debug)]
pub(crate) struct Classifier {
    strategy: Strategy,
    /// Whether a solver does its work. It then keeps no lengths, and any scan is exact.
    pub(super) is_in_solver: bool,
    /// The updates so far, which seed the random classifier and time the key frames.
    pub(super) updates: u64,
    pub(super) lengths: Lengths,
    /// Scratch: each triangle's circumcentre.
    centres: Vec<DVec2>,
}

impl Classifier {
    pub(super) fn new(strategy: Strategy, is_in_solver: bool) -> Self {
        let gauge = match strategy.method {
            _ if is_in_solver => Gauge::Off,
            Method::PointDistance | Method::Unrefined => Gauge::Length,
            Method::InflationAware => Gauge::Relative,
            _ => Gauge::Off,
        };
        let lengths = Lengths { gauge, blocks: Vec::new() };
        Self { strategy, is_in_solver, updates: 0, lengths, centres: Vec::new() }
    }

    /// The tests that the scan must run for this classifier.
    pub(super) fn plan(&self) -> Plan {
        let tests = match self.strategy.method {
            _ if self.is_in_solver || self.strategy.is_exact() => Tests::All,
            Method::PointDistance => Tests::ThinAndAlarmed,
            _ => Tests::Thin,
        };
        let x = self.strategy.x as f32;
        Plan { tests, band: [x, 2.0 - x].map(|ratio| ratio * ratio) }
    }

    pub(super) fn is_at_key_frame(&self) -> bool {
        self.strategy.key_frames != 0
            && self.updates.is_multiple_of(u64::from(self.strategy.key_frames))
    }

    /// Runs the classifiers that are not part of the scan, random and circumcentre, and returns the
    /// number of alarms raised.
    pub(super) fn classify(&mut self, mesh: &Mesh, sub_graph: &mut SubGraph) -> usize {
        match self.strategy.method {
            Method::Random => self.classify_at_random(mesh, sub_graph),
            Method::Circumcentre => self.find_crossed_centres(mesh, sub_graph),
            _ => 0,
        }
    }

    /// §4.2.3: classifies each vertex with probability x.
    fn classify_at_random(&self, mesh: &Mesh, sub_graph: &mut SubGraph) -> usize {
        let threshold = (self.strategy.x * 2f64.powi(32)) as u64;
        let draw = |vertex: u32| mix_bits(self.updates << 32 | u64::from(vertex)) >> 32;
        let chosen = (0..mesh.points.len() as u32).filter(|&vertex| draw(vertex) < threshold);
        chosen.map(|vertex| sub_graph.classify(vertex)).count()
    }

    /// §4.2.6: an edge is Delaunay while its left triangle's centre is left of its right one's.
    fn find_crossed_centres(&mut self, mesh: &Mesh, sub_graph: &mut SubGraph) -> usize {
        let topology = &mesh.topology;
        self.centres.clear();
        self.centres.extend(topology.triangles().iter().map(|corners| {
            if corners.contains(&GHOST) {
                return DVec2::NAN;
            }
            let [a, b, c] = corners.map(|corner| mesh.point(corner));
            let (u, v) = (b - a, c - a);
            a + (u * v.length_squared() - v * u.length_squared()).perp() * (0.5 / u.perp_dot(v))
        }));
        let mut alarms = 0;
        for (triangle, corners) in topology.finite_triangles() {
            for (side, edge) in edges_of(triangle).into_iter().enumerate() {
                let (from, to) = (corners[side], corners[(side + 1) % 3]);
                let right = self.centres[topology.twin(edge) as usize / 3];
                let gap = self.centres[triangle as usize] - right;
                if (mesh.point(to) - mesh.point(from)).perp_dot(gap) < 0.0 && from < to {
                    sub_graph.classify(from);
                    sub_graph.classify(to);
                    alarms += 1;
                }
            }
        }
        alarms
    }

    /// The update count and the rest lengths, as bytes for a snapshot. With these and the mesh, an
    /// [`Upkeep`](super::upkeep::Upkeep) resumes with bit-identical results.
    pub fn save(&self) -> Vec<u8> {
        [&self.updates.to_le_bytes(), bytemuck::cast_slice(&self.lengths.blocks)].concat()
    }

    /// Restores what [`memory`](Self::memory) saved for the same mesh. Bytes of the wrong length
    /// are ignored.
    pub fn restore(&mut self, memory: &[u8]) {
        let own: &mut [u8] = bytemuck::cast_slice_mut(&mut self.lengths.blocks);
        if let Some((&updates, lengths)) = memory.split_first_chunk()
            && lengths.len() == own.len()
        {
            self.updates = u64::from_le_bytes(updates);
            own.copy_from_slice(lengths);
        }
    }
}
