//! Obstacles as the passes see them: segments and circles on rigid bodies, in a tree of boxes.

use super::constraints::Constraint;
use super::model::{LEAF, PASSES_SHIFT, THIN, WETTING_SHIFT, WETTING_STEPS};
use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};

#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub(crate) struct Body {
    /// The centre of mass, which is the origin of the body's pieces.
    pub position: Vec2,
    /// Cosine and sine.
    pub rotation: Vec2,
    pub velocity: Vec2,
    /// From everything but the particles.
    pub acceleration: Vec2,
    /// What the particles have given it during the batch.
    pub impulse: Vec2,
    pub angular_impulse: f32,
    pub spin: f32,
    pub angular_acceleration: f32,
    /// Both zero for a body that the particles cannot move.
    pub inverse_mass: f32,
    pub inverse_inertia: f32,
    /// The angle turned during the batch.
    pub turned: f32,
    /// The distance from the centre to the farthest point.
    pub extent: f32,
    /// 0 if no constraint ties it. The leader of a group has 1 + the place of the group's first
    /// constraint, and the others `FOLLOWER`.
    pub group: u32,
}

impl Body {
    pub fn ground() -> Self {
        Self { rotation: Vec2::X, extent: 1.0, ..Self::default() }
    }

    pub fn is_tied(&self) -> bool {
        self.group != 0
    }

    /// What an impulse in x and y, and an angular one, do to it.
    pub fn mobility(&self) -> Vec3 {
        Vec3::new(self.inverse_mass, self.inverse_mass, self.inverse_inertia)
    }

    /// The velocity of the point at `arm` from the centre.
    #[inline]
    pub fn velocity_at(&self, arm: Vec2) -> Vec2 {
        self.velocity + self.spin * arm.perp()
    }
}

/// A node of the tree, in depth-first order. A leaf holds one piece in its body's frame: the
/// segment `a`→`b`, or with a `radius` the circle around `a`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub(crate) struct Node {
    /// Bounds everything below, wherever it moves during the batch.
    pub low: Vec2,
    pub high: Vec2,
    pub a: Vec2,
    pub b: Vec2,
    pub radius: f32,
    pub body: u32,
    pub flags: u32,
    /// The node after this one's subtree, so that a search needs no stack.
    pub skip: u32,
}

impl Node {
    /// Whether the piece lets through none of `layers`, which are bits.
    pub fn stops(&self, layers: u32) -> bool {
        self.flags >> PASSES_SHIFT & layers == 0
    }

    /// The piece's ends, relative to `origin`.
    #[inline]
    pub fn ends_from(&self, bodies: &[Body], origin: Vec2) -> (Vec2, Vec2) {
        let body = &bodies[self.body as usize];
        let offset = body.position - origin;
        (body.rotation.rotate(self.a) + offset, body.rotation.rotate(self.b) + offset)
    }

    /// Bounds the piece where it is now, with `margin` to spare.
    pub fn bounded(mut self, bodies: &[Body], margin: f32) -> Self {
        let (a, b) = self.ends_from(bodies, Vec2::ZERO);
        self.low = a.min(b) - (self.radius + margin);
        self.high = a.max(b) + (self.radius + margin);
        self
    }
}

/// A piece's flags for the cosine of its contact angle.
pub(crate) fn wetting_flags(cosine: f32) -> u32 {
    (((cosine * WETTING_STEPS).round() as i32).cast_unsigned() & 0xfff) << WETTING_SHIFT
}

/// That cosine, from a piece's flags.
pub(crate) fn wetting_of(flags: u32) -> f32 {
    ((flags << (20 - WETTING_SHIFT)).cast_signed() >> 20) as f32 * (1.0 / WETTING_STEPS)
}

/// Where the origin projects onto the line `a`→`b`, from 0 at `a` to 1 at `b`.
#[inline]
pub(crate) fn foot(a: Vec2, b: Vec2) -> f32 {
    a.dot(a - b) / a.distance_squared(b).max(1e-12)
}

/// The distance from the origin to the segment `a`→`b`.
pub(crate) fn distance_to_segment(a: Vec2, b: Vec2) -> f32 {
    a.lerp(b, foot(a, b).clamp(0.0, 1.0)).length()
}

/// Whether the segment `a`→`b` lies between the origin and `point`.
#[inline]
pub(crate) fn crosses(a: Vec2, b: Vec2, point: Vec2) -> bool {
    let side = b - a;
    ((point.perp_dot(a) > 0.0) != (point.perp_dot(b) > 0.0))
        & ((side.perp_dot(a) > 0.0) != (side.perp_dot(a - point) > 0.0))
}

/// A tree of `pieces` alone.
pub(crate) fn tree_of(pieces: &mut [Node]) -> Vec<Node> {
    let mut boundary = Boundary::default();
    boundary.append_tree(pieces);
    boundary.nodes
}

/// The fixed pieces' tree, followed by the moving pieces', which is rebuilt for every batch.
///
/// The fixed tree has gaps to grow into: nodes with empty bounds, which no search enters.
#[derive(Debug, Default)]
pub(crate) struct Boundary {
    pub nodes: Vec<Node>,
    pub fixed_count: usize,
    /// Counts changes to the fixed tree.
    pub revision: u64,
    /// Among the bodies, for one batch.
    pub constraints: Vec<Constraint>,
}

impl Boundary {
    pub fn set_moving(&mut self, pieces: &mut [Node]) {
        self.nodes.truncate(self.fixed_count);
        self.append_tree(pieces);
    }

    fn append_tree(&mut self, pieces: &mut [Node]) {
        let at = self.nodes.len();
        match pieces {
            [] => return,
            [piece] => self.nodes.push(Node { flags: piece.flags | LEAF, ..*piece }),
            _ => {
                let mut parent =
                    Node { low: Vec2::INFINITY, high: Vec2::NEG_INFINITY, ..Node::default() };
                for piece in pieces.iter() {
                    (parent.low, parent.high) =
                        (parent.low.min(piece.low), parent.high.max(piece.high));
                    parent.flags |= piece.flags & THIN;
                }
                self.nodes.push(parent);
                let axis = (parent.high - parent.low).max_position();
                let middle = pieces.len() / 2;
                pieces.select_nth_unstable_by(middle, |p, q| {
                    (p.low + p.high)[axis].total_cmp(&(q.low + q.high)[axis])
                });
                let (left, right) = pieces.split_at_mut(middle);
                self.append_tree(left);
                self.append_tree(right);
            }
        }
        self.nodes[at].skip = self.nodes.len() as u32;
    }

    /// The leaves that pass `enters`, along with all their ancestors.
    #[inline]
    pub fn leaves(&self, mut enters: impl FnMut(&Node) -> bool) -> impl Iterator<Item = &Node> {
        let mut at = 0;
        std::iter::from_fn(move || {
            while let Some(node) = self.nodes.get(at) {
                if !enters(node) {
                    at = node.skip as usize;
                    continue;
                }
                at += 1;
                if node.flags & LEAF != 0 {
                    return Some(node);
                }
            }
            None
        })
    }

    /// The thin pieces whose bounds overlap the box `low`..`high`.
    fn thin_pieces(&self, low: Vec2, high: Vec2) -> impl Iterator<Item = &Node> {
        self.leaves(move |node| {
            node.flags & THIN != 0 && node.low.cmple(high).all() && low.cmple(node.high).all()
        })
    }

    pub fn has_thin_pieces(&self) -> bool {
        [0, self.fixed_count]
            .iter()
            .filter_map(|&root| self.nodes.get(root))
            .any(|root| root.flags & THIN != 0)
    }

    /// Whether a thin piece that stops `layers` runs between two points. The answer is the same from
    /// either end.
    pub fn separates(&self, bodies: &[Body], from: Vec2, to: Vec2, layers: u32) -> bool {
        let (from, to) = if from.to_array() < to.to_array() { (from, to) } else { (to, from) };
        let span = to - from;
        self.thin_pieces(from.min(to), from.max(to)).filter(|piece| piece.stops(layers)).any(
            |piece| {
                let (a, b) = piece.ends_from(bodies, from);
                crosses(a, b, span)
            },
        )
    }
}
