//! What the Delaunay graph says about the particles: who touches whom, and the shape they make.

use super::query::Query;
use crate::Error;
use crate::delaunay::topology::{edges_of, next};
use crate::delaunay::voronoi::clip;
use crate::solver::model::TOUCHING;
use crate::world::ids::ParticleId;
use glam::{DVec2, Vec2};

/// A cell is shown cut to this disc, which reaches half way to any neighbour that it touches.
const RADIUS: f32 = 0.5 * TOUCHING;
/// The corners of the polygon that stands in for a cell's disc.
const DISC_CORNERS: u32 = 24;

/// A triangle with a larger circumradius than this, in spacings, is air.
const AIR_RADIUS: f32 = 1.15;

impl Query<'_> {
    /// The particles that this one touches, counter-clockwise: its neighbours in the graph within
    pub fn neighbours(&self, id: ParticleId) -> Result<Vec<ParticleId>, Error> {
        let mut ring = Vec::new();
        self.engine.touching_ring(self.table.slot(id)?, self.bodies, &mut ring);
        Ok(ring.into_iter().map(|slot| self.table.id_of_slot(slot)).collect())
    }

    /// The particle is of `layers`.
    pub fn cell(&self, id: ParticleId, layers: u32) -> Result<Vec<Vec2>, Error> {
        let (slot, particles) = (self.table.slot(id)?, self.engine.particles());
        let centre = particles.position(slot);
        let corner = |k| {
            DVec2::from_angle(std::f64::consts::TAU * f64::from(k) / f64::from(DISC_CORNERS))
                * f64::from(RADIUS)
        };
        let (mut cell, mut ring): (Vec<DVec2>, _) =
            ((0..DISC_CORNERS).map(corner).collect(), Vec::new());
        let mut cut =
            |normal: Vec2, distance: f32| clip(&mut cell, normal.as_dvec2(), distance.into());
        self.engine.touching_ring(slot, self.bodies, &mut ring);
        for offset in ring.into_iter().map(|other| particles.position(other) - centre) {
            cut(offset, 0.5 * offset.length_squared());
        }
        if let Some((low, high)) = self.domain.walls_in() {
            for axis in Vec2::AXES {
                cut(axis, axis.dot(high - centre));
                cut(-axis, axis.dot(centre - low));
            }
        }
        for (offset, radius) in self.bodies.offsets_near(centre, RADIUS, layers) {
            cut(offset.normalize_or_zero(), (offset.length() - radius).max(0.0));
        }
        Ok(cell
            .into_iter()
            .map(|corner| self.domain.units().point_out(centre + corner.as_vec2()).as_vec2())
            .collect())
    }

    pub fn blobs(&self) -> Vec<Vec<ParticleId>> {
        let (particles, mesh) = (self.engine.particles(), self.engine.mesh());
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
                self.engine.touching_ring(slot, self.bodies, &mut ring);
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
            .map(|blob| blob.into_iter().map(|slot| self.table.id_of_slot(slot)).collect())
            .collect()
    }

    pub fn surface(&self) -> Vec<Vec<Vec2>> {
        let (particles, topology) = (self.engine.particles(), &self.engine.mesh().topology);
        let mut is_inside = vec![false; topology.triangles().len()];
        for (triangle, corners) in topology.finite_triangles() {
            let [a, b, c] = corners.map(|slot| particles.position(slot));
            let is_small = a.distance(b) * b.distance(c) * c.distance(a)
                < 2.0 * AIR_RADIUS * (b - a).perp_dot(c - a);
            is_inside[triangle as usize] = is_small
                && ![(a, b), (b, c), (c, a)]
                    .iter()
                    .any(|&(from, to)| self.bodies.separates(from, to));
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
        let (count, walls) = (centres.len(), self.domain.walls_in());
        let widen = |at: usize| {
            let outward = (centres[(at + count - 1) % count] - centres[(at + 1) % count])
                .perp()
                .normalize_or_zero();
            let point = centres[at] + 0.47 * outward;
            self.domain
                .units()
                .point_out(walls.map_or(point, |(low, high)| point.clamp(low, high)))
                .as_vec2()
        };
        (0..count).map(widen).collect()
    }
}
