//! The *rest lengths* of the point-distance classifiers: each triangle's sides as they were when it
//! was made or last raised an alarm. A side has *drifted* once its length leaves the *band* of [x,
//! 2 − x] times its rest length.

use crate::delaunay::mesh::Mesh;
use crate::delaunay::topology::GHOST;
use crate::geometry::simd::NARROW_LANES;
use bytemuck::{Pod, Zeroable};

/// The scan takes this many triangles at a time, one for each bit of a `u64`.
pub(super) const BLOCK: usize = 64;

/// Squared sides of one block, by group of lanes, then side, then lane. A triangle beyond the range
/// of `f32` is tested at every update, whatever is stored here.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C, align(64))]
pub(super) struct RestLengths(pub [[[f32; NARROW_LANES]; 3]; BLOCK / NARROW_LANES]);

/// What a side is measured against.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Gauge {
    /// Nothing: lengths are not watched.
    Off,
    /// Its own former length (Fielding §4.2.2).
    Length,
    /// Its former share of its triangle's squared sides, which inflation leaves alone (§4.2.4).
    Relative,
}

impl Gauge {
    #[inline(always)]
    fn store(self, rests: &mut RestLengths, place: usize, sides: [f64; 3]) {
        let scale =
            if self == Self::Relative { (sides[0] + sides[1] + sides[2]).recip() } else { 1.0 };
        for (rest, side) in rests.0[place / NARROW_LANES].iter_mut().zip(sides) {
            rest[place % NARROW_LANES] = (side * scale) as f32;
        }
    }
}

/// The rest lengths of every triangle, by block.
#[derive(Debug)]
pub(super) struct Lengths {
    pub gauge: Gauge,
    pub blocks: Vec<RestLengths>,
}

impl Lengths {
    /// For a scan that does not watch lengths.
    pub fn none() -> Self {
        Self { gauge: Gauge::Off, blocks: Vec::new() }
    }

    /// Stores the current sides of `triangles` as their rest lengths.
    pub fn remember(&mut self, mesh: &Mesh, triangles: impl Iterator<Item = u32>) {
        if self.gauge == Gauge::Off {
            return;
        }
        let all = mesh.topology.triangles();
        self.blocks.resize(all.len().div_ceil(BLOCK), RestLengths::default());
        for triangle in triangles.map(|triangle| triangle as usize) {
            let [a, b, c] = all[triangle];
            if a.max(b).max(c) != GHOST {
                let (a, b, c) = (mesh.point(a), mesh.point(b), mesh.point(c));
                let sides = [a.distance_squared(b), b.distance_squared(c), c.distance_squared(a)];
                self.gauge.store(&mut self.blocks[triangle / BLOCK], triangle % BLOCK, sides);
            }
        }
    }
}
