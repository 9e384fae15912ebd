//! The part of the graph that lies in matter: an alpha shape, with the links that make sheets.

use super::draft::{Draft, Vertex};
use crate::delaunay::topology::{GHOST, NONE, edges_of};
use crate::solver::model::{REACH, TOUCHING};
use crate::world::bodies::Sight;
use crate::world::bounds::Bounds;
use crate::world::forest::Forest;
use crate::world::particles::{Material, MaterialKind};
use crate::world::queries::Query;
use glam::Vec2;

/// A triangle with a larger circumradius than this is air.
const AIR_RADIUS: f32 = 1.15;
/// A stream that has stretched stays whole until its particles are this far apart...
const SHEET: f32 = 2.4;
/// ...if their velocities differ by less than this share of their speed...
const SHEET_SLIP: f32 = 0.2;
/// ...and the cosine between their link and their motion is at least this.
const SHEET_COSINE: f32 = 0.75;
/// A viscous liquid keeps every notch that its particles leave in its surface, which would look
/// like a saw. So there a triangle is matter too if it is no longer and no deeper than this.
const NOTCH: Vec2 = Vec2::new(4.2, 1.1);
/// A liquid counts as viscous if its shortest waves on Earth have a Reynolds number under this.
const VISCOUS_REYNOLDS: f32 = 1.0;
/// Runs of this many slots are searched for bodies together.
const RUN: usize = 32;
/// The labels below this are materials, and the rest are pieces of solids.
const FIRST_PIECE: u32 = 256;

#[derive(Clone, Copy, Debug)]
pub(super) struct Site {
    /// `NONE` if the slot is left out of the mesh.
    pub vertex: u32,
    /// Particles with different labels have a seam between them.
    pub label: u32,
    is_near_body: bool,
    /// Whether one of its triangles is air.
    pub is_exposed: bool,
}

impl Site {
    const ABSENT: Self = Self { vertex: NONE, label: 0, is_near_body: false, is_exposed: false };

    pub fn is_solid(&self) -> bool {
        self.label >= FIRST_PIECE
    }
}

#[derive(Debug, Default)]
pub(super) struct Cover {
    /// By slot.
    pub sites: Vec<Site>,
    /// By the graph's triangle.
    is_filled: Vec<bool>,
    pieces: Forest,
    shown_packs: Vec<bool>,
    /// By material.
    is_viscous: Vec<bool>,
}

impl Cover {
    /// Adds the particles and filled triangles of the islands that reach into `area`.
    pub fn find(&mut self, query: &Query, materials: &[Material], area: Bounds, draft: &mut Draft) {
        self.add_sites(query, area, draft);
        self.label_pieces(query, materials, draft);
        let spacing = query.domain.def().spacing;
        let least = spacing * (9.81 * spacing).sqrt() / VISCOUS_REYNOLDS;
        self.is_viscous.clear();
        self.is_viscous.extend(
            materials.iter().map(|own| own.kind == MaterialKind::Liquid && own.viscosity > least),
        );
        let triangles = query.engine.mesh().topology.triangles();
        self.is_filled.clear();
        for &corners in triangles {
            self.is_filled.push(self.is_matter(query, corners));
        }
        for (triangle, &corners) in (0..).zip(triangles) {
            let is_filled = self.is_filled[triangle as usize] || self.is_pinhole(query, triangle);
            self.is_filled[triangle as usize] = is_filled;
            if is_filled {
                draft.triangles.push(corners.map(|slot| self.sites[slot as usize].vertex));
            } else {
                let finite = corners.into_iter().filter(|&slot| slot != GHOST);
                finite.for_each(|slot| self.sites[slot as usize].is_exposed = true);
            }
        }
        if triangles.is_empty() {
            self.sites.iter_mut().for_each(|site| site.is_exposed = true);
        }
    }

    /// Whether the triangle on the left of a half-edge is matter.
    pub fn is_filled(&self, edge: u32) -> bool {
        self.is_filled[edge as usize / 3]
    }

    fn add_sites(&mut self, query: &Query, area: Bounds, draft: &mut Draft) {
        let (engine, particles) = (query.engine, query.engine.particles());
        let area = area.widened(SHEET);
        self.shown_packs.clear();
        self.shown_packs.resize(engine.tiles().len(), false);
        for tile in engine.index().search_tiles(|tile| tile.overlaps(area.low, area.high)) {
            self.shown_packs[engine.tiles()[tile as usize].pack as usize] = true;
        }
        self.sites.clear();
        self.sites.resize(particles.used, Site::ABSENT);
        let sight = Sight { bodies: query.bodies, walls: None, layers: u32::MAX };
        let duplicates = &engine.mesh().duplicates;
        for (first, sites) in (0..).step_by(RUN).zip(self.sites.chunks_mut(RUN)) {
            if !self.shown_packs[engine.pack_of(first) as usize] {
                continue;
            }
            let mut bounds = Bounds::EMPTY;
            for (slot, site) in (first..).zip(&mut *sites) {
                if particles.is_occupied(slot) && duplicates.host(slot).is_none() {
                    let position = particles.position(slot);
                    site.vertex = draft.vertices.len() as u32;
                    site.label = particles.materials[slot as usize];
                    draft.vertices.push(Vertex { position, slot, depth: 0.0 });
                    bounds = bounds.union(Bounds::around(position, position));
                }
            }
            let is_near_body = sight.has_body_in(bounds.widened(NOTCH.x));
            sites.iter_mut().for_each(|site| site.is_near_body = is_near_body);
        }
    }

    /// Gives each piece of a solid its own label, so that cracks show.
    fn label_pieces(&mut self, query: &Query, materials: &[Material], draft: &Draft) {
        let particles = query.engine.particles();
        if !materials.iter().any(|material| material.kind == MaterialKind::Solid) {
            return;
        }
        let solids = draft.vertices.iter().map(|vertex| vertex.slot).filter(|&slot| {
            materials[particles.materials[slot as usize] as usize].kind == MaterialKind::Solid
        });
        self.pieces.reset(particles.used);
        for slot in solids.clone() {
            let bonds = particles.bonds.get(slot as usize).into_iter();
            for (partner, _) in bonds.flat_map(|bonds| bonds.intact()) {
                if particles.materials[partner as usize] == particles.materials[slot as usize] {
                    self.pieces.join(slot, partner);
                }
            }
        }
        for slot in solids {
            self.sites[slot as usize].label = FIRST_PIECE + self.pieces.root(slot);
        }
    }

    fn is_matter(&self, query: &Query, corners: [u32; 3]) -> bool {
        if corners.contains(&GHOST) {
            return false;
        }
        let sites = corners.map(|slot| self.sites[slot as usize]);
        if sites.iter().any(|site| site.vertex == NONE) {
            return false;
        }
        let [a, b, c] = corners.map(|slot| query.engine.particles().position(slot));
        let squares = [a - b, b - c, c - a].map(Vec2::length_squared);
        let turn = (b - a).perp_dot(c - a);
        let is_tight = squares.iter().all(|&square| square < TOUCHING * TOUCHING);
        // The circumradius is the product of the sides over twice the turn.
        let is_small = squares.iter().product::<f32>() < (2.0 * AIR_RADIUS * turn).powi(2);
        // Solids would seem to stick to each other before they meet.
        let joins_pieces = sites.iter().all(Site::is_solid)
            && sites.iter().any(|site| site.label != sites[0].label);
        let (is_near_body, sides) =
            (sites.iter().any(|site| site.is_near_body), [(a, b), (b, c), (c, a)]);
        let is_notch = || {
            let longest = squares.into_iter().fold(0.0, f32::max).sqrt();
            let sight = Sight { bodies: query.bodies, walls: None, layers: u32::MAX };
            sites.iter().all(|site| self.is_viscous.get(site.label as usize) == Some(&true))
                && longest < NOTCH.x
                && turn < NOTCH.y * longest
                && squares.iter().any(|&square| square < REACH * REACH)
                // It is long enough to span a body that is not thin.
                && !(is_near_body && sides.iter().any(|&(p, q)| sight.first(p, q - p).is_some()))
        };
        turn > 0.0
            && (is_tight || (is_small && !joins_pieces) || is_notch())
            && !(is_near_body && sides.iter().any(|&(p, q)| query.bodies.separates(p, q)))
    }

    /// A hole of one triangle is too small to draw round, and would only flicker.
    fn is_pinhole(&self, query: &Query, triangle: u32) -> bool {
        let topology = &query.engine.mesh().topology;
        let corners = topology.triangles()[triangle as usize];
        !corners.contains(&GHOST)
            && edges_of(triangle).iter().all(|&edge| self.is_filled(topology.twin(edge)))
            && {
                let [a, b, c] = corners.map(|slot| query.engine.particles().position(slot));
                (b - a).perp_dot(c - a) > 0.0
            }
    }

    /// Whether an edge with air on both sides is a thread of matter. `apexes` are the other corners
    /// of its triangles. The answer is the same from either end.
    pub fn is_thread(
        &self,
        query: &Query,
        materials: &[Material],
        ends: [u32; 2],
        apexes: [u32; 2],
    ) -> bool {
        let particles = query.engine.particles();
        let [first, second] = ends.map(|slot| self.sites[slot as usize]);
        let [a, b] = ends.map(|slot| particles.motions[slot as usize]);
        let (link, flow) = (b.position - a.position, 0.5 * (a.velocity + b.velocity));
        if link.length_squared() > SHEET * SHEET
            || first.vertex == NONE
            || second.vertex == NONE
            || first.label != second.label
        {
            return false;
        }
        let is_stream = || {
            materials[particles.materials[ends[0] as usize] as usize].kind == MaterialKind::Liquid
                && a.velocity.distance(b.velocity) < SHEET_SLIP * flow.length()
                && link.dot(flow).abs() > SHEET_COSINE * link.length() * flow.length()
        };
        // A particle within the circle on the link is a better way from one end to the other.
        let is_bypassed = apexes.into_iter().filter(|&apex| apex != GHOST).any(|apex| {
            let apex = particles.position(apex);
            (a.position - apex).dot(b.position - apex) < 0.0
        });
        (link.length() < TOUCHING || is_stream())
            && !is_bypassed
            && !query.bodies.separates(a.position, b.position)
    }
}
