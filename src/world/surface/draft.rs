//! The mesh while it is being made.

use glam::Vec2;

#[derive(Clone, Copy, Debug)]
pub(super) struct Vertex {
    pub position: Vec2,
    /// The particle whose colour and velocity it has.
    pub slot: u32,
    pub depth: f32,
}

#[derive(Debug, Default)]
pub(super) struct Draft {
    pub vertices: Vec<Vertex>,
    pub triangles: Vec<[u32; 3]>,
    /// Edges with matter on their left and air on their right.
    pub outline: Vec<[u32; 2]>,
    /// Edges between two materials: the vertices on their left, then those on their right.
    pub seams: Vec<[[u32; 2]; 2]>,
}

impl Draft {
    pub fn clear(&mut self) {
        self.vertices.clear();
        self.triangles.clear();
        self.outline.clear();
        self.seams.clear();
    }

    pub fn position(&self, vertex: u32) -> Vec2 {
        self.vertices[vertex as usize].position
    }

    /// Adds a vertex that is `like` another, but for its position.
    pub fn add(&mut self, like: u32, position: Vec2) -> u32 {
        self.vertices.push(Vertex { position, ..self.vertices[like as usize] });
        self.vertices.len() as u32 - 1
    }

    /// Joins `from` to each side of the chain, which runs counter-clockwise round it.
    pub fn fan(&mut self, from: u32, chain: &[u32]) {
        self.triangles.extend(chain.windows(2).map(|side| [from, side[0], side[1]]));
    }

    /// Fills the strip between the edge `a`→`b` and a chain on its right, with a fan from each end.
    /// The fans meet at the chain's `split`.
    pub fn stitch(&mut self, [a, b]: [u32; 2], chain: &[u32], split: usize) {
        self.fan(a, &chain[..=split]);
        self.triangles.push([a, chain[split], b]);
        self.fan(b, &chain[split..]);
    }
}

/// Whether [`Draft::fan`] would make only counter-clockwise triangles.
pub(super) fn is_seen_from(from: Vec2, chain: &[Vec2]) -> bool {
    chain.windows(2).all(|side| (side[0] - from).perp_dot(side[1] - from) > 0.0)
}

/// A split, near the middle, at which [`Draft::stitch`] makes only counter-clockwise triangles.
pub(super) fn find_split([a, b]: [Vec2; 2], chain: &[Vec2]) -> Option<usize> {
    let middle = (chain.len() - 1) / 2;
    (middle..chain.len()).chain((0..middle).rev()).find(|&split| {
        is_seen_from(a, &[chain[split], b])
            && is_seen_from(a, &chain[..=split])
            && is_seen_from(b, &chain[split..])
    })
}
