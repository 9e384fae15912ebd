//! What the Delaunay graph says about the particles: who touches whom, and the shape they make.

use super::World;
use super::ids::ParticleId;
use crate::Error;
use crate::delaunay::topology::{GHOST, edges_of, next};
use crate::delaunay::voronoi::clip;
use crate::graph::Role;
use crate::solver::boundary::{Node, foot};
use crate::solver::model::{RADIUS, REACH};
use glam::{DVec2, Vec2};

/// The corners of the polygon that stands in for a cell's disc.
const DISC_CORNERS: u32 = 24;

/// A triangle with a larger circumradius than this, in spacings, is air.
const AIR_RADIUS: f32 = 1.15;

impl World {
    /// Whether two linked slots are within reach, with no thin obstacle between them.
    pub(super) fn are_touching(&self, a: u32, b: u32) -> bool {
        let [a, b] = [a, b].map(|slot| self.engine.core.particles.position(slot));
        a.distance_squared(b) < REACH * REACH && !self.stage.separates(a, b)
    }

    pub(super) fn touching_ring(&self, slot: u32, ring: &mut Vec<u32>) {
        let mesh = &self.engine.mesh;
        mesh.ring(mesh.duplicates.host(slot).unwrap_or(slot), ring);
        ring.retain(|&other| other != GHOST && self.are_touching(slot, other));
    }

    /// The particles that this one touches, counter-clockwise: its neighbours in the graph within
    /// 1.5 spacings. There are about six.
    pub fn neighbours(&self, id: ParticleId) -> Result<Vec<ParticleId>, Error> {
        let mut ring = Vec::new();
        self.touching_ring(self.state.roster.slot(id)?, &mut ring);
        Ok(ring.into_iter().map(|slot| self.state.roster.id_of_slot(slot)).collect())
    }

    /// The area that a particle owns, as a counter-clockwise polygon in metres: its Voronoi cell,
    /// cut to a disc of 0.75 spacings and by the walls and obstacles.
    pub fn cell(&self, id: ParticleId) -> Result<Vec<Vec2>, Error> {
        let (slot, particles) = (self.state.roster.slot(id)?, &self.engine.core.particles);
        let centre = particles.position(slot);
        let corner = |k| {
            DVec2::from_angle(std::f64::consts::TAU * f64::from(k) / f64::from(DISC_CORNERS))
                * f64::from(RADIUS)
        };
        let (mut cell, mut ring): (Vec<DVec2>, _) =
            ((0..DISC_CORNERS).map(corner).collect(), Vec::new());
        let mut cut =
            |normal: Vec2, distance: f32| clip(&mut cell, normal.as_dvec2(), distance.into());
        self.touching_ring(slot, &mut ring);
        for offset in ring.into_iter().map(|other| particles.position(other) - centre) {
            cut(offset, 0.5 * offset.length_squared());
        }
        if let Some((low, high)) = self.walls_in() {
            for axis in Vec2::AXES {
                cut(axis, axis.dot(high - centre));
                cut(-axis, axis.dot(centre - low));
            }
        }
        for piece in self
            .stage
            .boundary
            .leaves(|node: &Node| centre.clamp(node.low, node.high).distance(centre) < RADIUS)
        {
            let (a, b) = piece.ends_from(&self.stage.bodies, centre);
            let nearest = a.lerp(b, foot(a, b).clamp(0.0, 1.0));
            cut(nearest.normalize_or_zero(), (nearest.length() - piece.radius).max(0.0));
        }
        Ok(cell
            .into_iter()
            .map(|corner| self.state.units.point_out(centre + corner.as_vec2()).as_vec2())
            .collect())
    }

    /// The groups of particles that touch, directly or through others, largest first.
    pub fn blobs(&self) -> Vec<Vec<ParticleId>> {
        let (particles, mesh) = (&self.engine.core.particles, &self.engine.mesh);
        let (mut blob_of, mut ring) = (vec![usize::MAX; particles.used], Vec::new());
        let mut blobs: Vec<Vec<u32>> = Vec::new();
        for seed in particles.occupied().filter(|&slot| mesh.duplicates.host(slot).is_none()) {
            if blob_of[seed as usize] != usize::MAX {
                continue;
            }
            blob_of[seed as usize] = blobs.len();
            let (mut members, mut visited) = (vec![seed], 0);
            while let Some(&slot) = members.get(visited) {
                visited += 1;
                self.touching_ring(slot, &mut ring);
                members.extend(ring.iter().filter(|&&other| {
                    std::mem::replace(&mut blob_of[other as usize], blobs.len()) == usize::MAX
                }));
            }
            blobs.push(members);
        }
        for (duplicate, host) in mesh.duplicates.iter() {
            blobs[blob_of[host as usize]].push(duplicate);
        }
        blobs.sort_by_key(|blob| std::cmp::Reverse(blob.len()));
        blobs
            .into_iter()
            .map(|blob| blob.into_iter().map(|slot| self.state.roster.id_of_slot(slot)).collect())
            .collect()
    }

    /// The outline of all the particles, as closed polylines in metres: counter-clockwise round
    /// matter and clockwise round bubbles. It runs along walls too. Spray of one or two particles
    /// has none.
    pub fn surface(&self) -> Vec<Vec<Vec2>> {
        let (particles, topology) = (&self.engine.core.particles, &self.engine.mesh.topology);
        let mut is_inside = vec![false; topology.triangles().len()];
        for (triangle, corners) in topology.finite_triangles() {
            let [a, b, c] = corners.map(|slot| particles.position(slot));
            let is_small = a.distance(b) * b.distance(c) * c.distance(a)
                < 2.0 * AIR_RADIUS * (b - a).perp_dot(c - a);
            is_inside[triangle as usize] = is_small
                && ![(a, b), (b, c), (c, a)]
                    .iter()
                    .any(|&(from, to)| self.stage.separates(from, to));
        }
        let is_outline = |edge: u32| {
            is_inside[edge as usize / 3] && !is_inside[topology.twin(edge) as usize / 3]
        };
        let (mut is_traced, mut loops) = (vec![false; 3 * is_inside.len()], Vec::new());
        for mut edge in
            (0..is_inside.len() as u32).flat_map(edges_of).filter(|&edge| is_outline(edge))
        {
            let mut centres = Vec::new();
            while !std::mem::replace(&mut is_traced[edge as usize], true) {
                centres.push(particles.position(topology.origin(edge)));
                edge = next(edge);
                while !is_outline(edge) {
                    edge = next(topology.twin(edge));
                }
            }
            if !centres.is_empty() {
                loops.push(self.widened(&centres));
            }
        }
        loops
    }

    /// Moves a loop through particles' centres out to the edge of the area they stand for.
    fn widened(&self, centres: &[Vec2]) -> Vec<Vec2> {
        let (count, walls) = (centres.len(), self.walls_in());
        let widen = |at: usize| {
            let outward = (centres[(at + count - 1) % count] - centres[(at + 1) % count])
                .perp()
                .normalize_or_zero();
            let point = centres[at] + 0.47 * outward;
            self.state
                .units
                .point_out(walls.map_or(point, |(low, high)| point.clamp(low, high)))
                .as_vec2()
        };
        (0..count).map(widen).collect()
    }

    /// Every edge of the Delaunay graph, long ones included, as places in
    /// [`positions`](Self::positions).
    pub fn graph_edges(&self) -> impl Iterator<Item = [usize; 2]> + '_ {
        self.engine.mesh.edges().map(|ends| ends.map(|slot| self.state.roster.index_of_slot(slot)))
    }

    /// The part that each particle played in the graph's last update, in the order of
    /// [`positions`](Self::positions).
    pub fn graph_roles(&self) -> impl Iterator<Item = Option<Role>> + '_ {
        self.state
            .roster
            .records
            .iter()
            .map(|record| self.engine.upkeep.role(&self.engine.mesh, record.slot))
    }
}
