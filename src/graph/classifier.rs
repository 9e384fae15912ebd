//! Fielding's classifiers (§4.2), which guess the vertices whose stars are no longer Delaunay.
//!
//! A wrong guess costs time or validity, never a broken mesh: inverted triangles, thin triangles
//! and the hull are checked exactly whatever the classifier says. The classifiers that watch
//! lengths or circumcircles do their work inside the survey's one pass over the triangles.

use super::lengths::{Gauge, Lengths};
use super::sets::Sets;
use super::strategy::{Method, Strategy};
use super::survey::{Plan, Tests};
use crate::delaunay::mesh::Mesh;
use crate::delaunay::topology::{GHOST, edges_of};
use crate::geometry::scramble;
use glam::DVec2;

#[derive(Debug)]
pub(crate) struct Classifier {
    strategy: Strategy,
    /// The updates so far, which seed the random classifier and time the key frames.
    pub(super) updates: u64,
    pub(super) lengths: Lengths,
    /// Scratch: each triangle's circumcentre.
    centres: Vec<DVec2>,
}

impl Classifier {
    pub(super) fn new(strategy: Strategy) -> Self {
        let gauge = match strategy.method {
            Method::PointDistance | Method::Unrefined => Gauge::Length,
            Method::InflationAware => Gauge::Share,
            _ => Gauge::Off,
        };
        let lengths = Lengths { gauge, blocks: Vec::new() };
        Self { strategy, updates: 0, lengths, centres: Vec::new() }
    }

    /// What the survey is to do for it.
    pub(super) fn plan(&self) -> Plan {
        let tests = match self.strategy.method {
            _ if self.strategy.is_exact() => Tests::All,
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

    /// Classifies what the survey cannot see, and returns the number of alarms raised.
    pub(super) fn classify(&mut self, mesh: &Mesh, sets: &mut Sets) -> usize {
        match self.strategy.method {
            Method::Random => self.draw_lots(mesh, sets),
            Method::Circumcentre => self.find_crossed_centres(mesh, sets),
            _ => 0,
        }
    }

    /// §4.2.3.
    fn draw_lots(&self, mesh: &Mesh, sets: &mut Sets) -> usize {
        let threshold = (self.strategy.x * 2f64.powi(32)) as u64;
        let draw = |vertex: u32| scramble(self.updates << 32 | u64::from(vertex)) >> 32;
        let chosen = (0..mesh.points.len() as u32).filter(|&vertex| draw(vertex) < threshold);
        chosen.map(|vertex| sets.classify(vertex)).count()
    }

    /// §4.2.6: an edge is Delaunay while its left triangle's centre is left of its right one's.
    fn find_crossed_centres(&mut self, mesh: &Mesh, sets: &mut Sets) -> usize {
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
                    sets.classify(from);
                    sets.classify(to);
                    alarms += 1;
                }
            }
        }
        alarms
    }

    /// All that an [`Upkeep`](super::upkeep::Upkeep) needs to go on to the bit, for a snapshot.
    pub fn memory(&self) -> Vec<u8> {
        [&self.updates.to_le_bytes(), bytemuck::cast_slice(&self.lengths.blocks)].concat()
    }

    /// Takes back a [`memory`](Self::memory) of the mesh that it was made for. One that does not
    /// fit is ignored.
    pub fn recall(&mut self, memory: &[u8]) {
        let own: &mut [u8] = bytemuck::cast_slice_mut(&mut self.lengths.blocks);
        if let Some((&updates, lengths)) = memory.split_first_chunk()
            && lengths.len() == own.len()
        {
            self.updates = u64::from_le_bytes(updates);
            own.copy_from_slice(lengths);
        }
    }
}
