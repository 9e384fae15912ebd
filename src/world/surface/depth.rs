//! Each vertex's distance from the air, or in a solid from that solid's edge.
//!
//! The nearest point of the outline is handed from particle to particle, nearest first.

use super::cover::Cover;
use super::curve::{Bead, around, twice_area};
use super::draft::{Draft, Vertex};
use super::outline::Outline;
use super::rays::Root;
use crate::delaunay::topology::Topology;
use glam::Vec2;

/// Nothing counts as deeper than this.
const DEEPEST: f32 = 64.0;
/// The depth starts above zero at a pocket of air with fewer beads than this. Otherwise all the
/// liquid round it would change at once as it opens and shuts.
const POCKET: f32 = 48.0;
/// Likewise at a crack: a straight stretch of surface between two obstacles.
const CRACK: f32 = 7.0;

/// A point on the outline, and the depth there.
#[derive(Clone, Copy, Debug, Default)]
struct Source {
    position: Vec2,
    depth: f32,
}

#[derive(Debug, Default)]
pub(super) struct Depths {
    /// By the particles' vertices.
    sources: Vec<Source>,
    is_settled: Vec<bool>,
    /// The vertices to visit at each whole depth.
    queues: Vec<Vec<u32>>,
}

impl Depths {
    /// Measures the draft's vertices, which are the particles', and adds one for each bead.
    pub fn add(&mut self, outline: &Outline, cover: &Cover, graph: &Topology, draft: &mut Draft) {
        let count = draft.vertices.len();
        self.sources.resize(count, Source::default());
        self.is_settled.clear();
        self.is_settled.resize(count, false);
        self.queues.resize_with(DEEPEST as usize, Vec::new);
        draft.vertices.iter_mut().for_each(|vertex| vertex.depth = DEEPEST);
        self.start_from_outline(outline, cover, draft);
        if !graph.is_empty() {
            self.start_from_solids(cover, graph, count, draft);
            self.spread(cover, graph, draft);
        }
        self.queues.iter_mut().for_each(Vec::clear);
        // A bead is no deeper than its particle, or than the shore next to it.
        for range in &outline.loops {
            let beads = &outline.beads[range.clone()];
            for (at, root) in outline.roots[range.clone()].iter().enumerate() {
                let particle = cover.sites[root.slot as usize].vertex as usize;
                let sides = [at + beads.len() - 1, at + 1].map(|side| side % beads.len());
                let shores = sides.into_iter().filter(|&side| !beads[side].is_pinned);
                let others = shores.map(|side| count + range.start + side).chain([particle]);
                let least = others.map(|other| draft.vertices[other].depth).fold(DEEPEST, f32::min);
                let own = &mut draft.vertices[count + range.start + at].depth;
                *own = own.min(least);
            }
        }
    }

    fn start_from_outline(&mut self, outline: &Outline, cover: &Cover, draft: &mut Draft) {
        for range in &outline.loops {
            let (beads, roots) = (&outline.beads[range.clone()], &outline.roots[range.clone()]);
            let mut end = 0;
            for stretch in beads.chunk_by(|a, b| a.is_pinned == b.is_pinned) {
                let first = end;
                end += stretch.len();
                let shores = [around(roots, first)[0], around(roots, end - 1)[1]];
                let start = start_of(stretch, shores, beads.len());
                for (bead, root) in stretch.iter().zip(&roots[first..]) {
                    let site = cover.sites[root.slot as usize];
                    let depth = match (site.is_solid(), bead.is_pinned) {
                        (true, _) => 0.0,
                        (false, true) => DEEPEST,
                        (false, false) => start,
                    };
                    let position = bead.position();
                    draft.vertices.push(Vertex { position, slot: root.slot, depth });
                    self.offer(site.vertex, Source { position, depth }, 0, draft);
                }
            }
        }
    }

    fn start_from_solids(
        &mut self,
        cover: &Cover,
        graph: &Topology,
        count: usize,
        draft: &mut Draft,
    ) {
        for vertex in 0..count {
            let Vertex { position, slot, .. } = draft.vertices[vertex];
            let site = cover.sites[slot as usize];
            if !site.is_solid() {
                continue;
            }
            for edge in graph.star(slot).filter(|&edge| cover.is_filled(edge)) {
                let other = cover.sites[graph.target(edge) as usize];
                if other.label != site.label {
                    let position = position.midpoint(draft.position(other.vertex));
                    self.offer(site.vertex, Source { position, depth: 0.0 }, 0, draft);
                }
            }
        }
    }

    fn spread(&mut self, cover: &Cover, graph: &Topology, draft: &mut Draft) {
        for level in 0..self.queues.len() {
            while let Some(vertex) = self.queues[level].pop() {
                if std::mem::replace(&mut self.is_settled[vertex as usize], true) {
                    continue;
                }
                let slot = draft.vertices[vertex as usize].slot;
                let (site, source) = (cover.sites[slot as usize], self.sources[vertex as usize]);
                for edge in graph.star(slot).filter(|&edge| cover.is_filled(edge)) {
                    let other = cover.sites[graph.target(edge) as usize];
                    if other.label == site.label || !(site.is_solid() || other.is_solid()) {
                        self.offer(other.vertex, source, level, draft);
                    }
                }
            }
        }
    }

    /// The queues before `level` have been emptied.
    #[inline]
    fn offer(&mut self, vertex: u32, source: Source, level: usize, draft: &mut Draft) {
        if self.is_settled[vertex as usize] {
            return;
        }
        let own = &mut draft.vertices[vertex as usize];
        let depth = source.depth + source.position.distance(own.position);
        if depth < own.depth {
            own.depth = depth;
            self.sources[vertex as usize] = source;
            self.queues[level.max(depth as usize)].push(vertex);
        }
    }
}

/// The depth at a stretch of surface between two `shores`, in a loop of `count` beads.
fn start_of(stretch: &[Bead], shores: [&Root; 2], count: usize) -> f32 {
    let (length, chord) =
        (stretch.len() as f32, stretch[stretch.len() - 1].position() - stretch[0].position());
    let is_across = |shore: &&Root| {
        shore.obstacle.is_some_and(|side| side.along.perp_dot(chord).abs() > 0.85 * chord.length())
    };
    // A meniscus in a tube is short and hollow, and yet is open to the air.
    if stretch.len() < count && shores.iter().all(is_across) {
        return 0.0;
    }
    // A half circle of air has a hollowness of about 1, and a flat surface none.
    let hollowness = (-4.0 * twice_area(stretch) / (length * length)).clamp(0.0, 1.0);
    // A drop's surface is short too, but is a good share of the way round it.
    let enough = CRACK.min(0.1 * count as f32) + POCKET * hollowness;
    0.5 * DEEPEST * (1.0 - length / enough).max(0.0)
}
