//! Walking round a block's rings one triangle at a time.

use super::halo::{Places, RegisterCache, is_worthwhile};
use super::kernel::prelude::*;
use super::lanes::{Lanes, Mask, Vectors, as_motions, inverse_sqrt, load, load_block, only};
use super::ring_block::RingBlock;
use crate::solver::model::{COINCIDENT_SQUARED, REACH};
use crate::solver::particles::{BLOCK, Motion};

/// The cotangent that stands for "no triangle on this side".
pub(super) const OPEN: f32 = 1e12;

/// A particle's link to its k-th neighbour.
#[derive(Clone, Copy)]
pub(super) struct Spoke<S: Simd> {
    pub offset: Vectors<S>,
    /// The particle's, less the neighbour's.
    pub closing_velocity: Vectors<S>,
    pub length_squared: Lanes<S>,
    /// Zero past the end of a ring.
    pub inverse_length: Lanes<S>,
    /// Half of the bisector's chord in the cell's disc, in half offsets. Zero if there is no face.
    pub chord: Lanes<S>,
}

/// A spoke with the triangles on both sides of it.
///
/// ```text
///            next          `ahead` is the cotangent of the angle at `next`, and so the height
///           /    \         of that triangle's circumcentre over the spoke's middle, in half
///   particle ---- k        spoke lengths. `behind` is the same for `previous`, downwards.
///           \    /         The Voronoi face runs from −behind to ahead.
///          previous
/// ```
#[derive(Clone, Copy)]
pub(super) struct Side<S: Simd> {
    pub k: usize,
    /// The lanes whose ring has a k-th link.
    pub is_link: Mask<S>,
    pub spoke: Spoke<S>,
    pub behind: Lanes<S>,
    pub ahead: Lanes<S>,
}

/// One row of a block's [`Side`]s, in memory.
#[repr(C, align(64))]
#[derive(Clone, Copy, Default)]
pub(super) struct Wedges {
    offset: [[f32; BLOCK]; 2],
    inverse_length: [f32; BLOCK],
    chord: [f32; BLOCK],
    behind: [f32; BLOCK],
    ahead: [f32; BLOCK],
    /// The neighbours', unless they are cached in registers.
    velocity: [[f32; BLOCK]; 2],
}

impl Wedges {
    #[inline(always)]
    fn store<S: Simd>(
        &mut self,
        (offset, length_squared): (Vectors<S>, Lanes<S>),
        is_link: Mask<S>,
    ) {
        let half_chord = (-length_squared + REACH * REACH).max(0.0).sqrt();
        let inverse_length = only(is_link, inverse_sqrt(length_squared.max(1e-20)));
        self.offset = offset.to_arrays();
        self.inverse_length = inverse_length.to_array();
        self.chord = only(length_squared.simd_gt(COINCIDENT_SQUARED), half_chord * inverse_length)
            .to_array();
    }
}

/// The particles of a block, with the triangles round them.
#[derive(Clone, Copy)]
pub(super) struct Neighbourhood<'a, S: Simd> {
    pub simd: S,
    pub rings: &'a RingBlock,

    pub position: Vectors<S>,
    pub velocity: Vectors<S>,
    velocities: Option<[RegisterCache<S>; 2]>,
    wedges: &'a [Wedges],
}

impl<'a, S: Simd> Neighbourhood<'a, S> {
    /// Measures the triangles once, into `wedges`: a row for each of the rings'. As a loop of its
    /// own this also halves the chain of operations that the processor has to look past.
    #[inline(always)]
    pub fn new(
        simd: S,
        rings: &'a RingBlock,
        motions: &'a [Motion],
        wedges: &'a mut [Wedges],
        has_tension: bool,
    ) -> Self {
        let own = load_block(simd, &motions.as_chunks().0[rings.first_slot() / BLOCK]);
        let ((position, velocity), motions) = (as_motions(own), bytemuck::cast_slice(motions));
        let mut around = Self { simd, rings, position, velocity, velocities: None, wedges: &[] };
        if rings.fits_registers(simd) {
            let [x, y, vx, vy] = rings.cache_fields(simd, motions);
            let rows = &rings.places()[..wedges.len()];
            around.velocities = Some([vx, vy]);
            around.fill(
                wedges,
                #[inline(always)]
                |k, _| permute(&[x, y], &rows[k]),
            );
        } else {
            around.fill(
                wedges,
                #[inline(always)]
                |k, row| {
                    let (position, velocity) = as_motions(rings.gather_quads(simd, k, motions));
                    row.velocity = velocity.to_arrays();
                    position
                },
            );
        }
        if has_tension {
            around.close_slivers(wedges);
        }
        Self { wedges, ..around }
    }

    /// Tension pulls the surface so straight that the slivers along it turn over between two updates
    /// of the graph. The long side of one must not then get a face, as if nothing lay between its ends.
    #[inline(always)]
    fn close_slivers(&self, wedges: &mut [Wedges]) {
        let (simd, lengths) = (self.simd, self.rings.lengths(self.simd));
        for row in 0..wedges.len() {
            let next = (row + 1) % wedges.len();
            let own = Vectors::load(simd, &wedges[row].offset);
            let other = Vectors::load(simd, &wedges[next].offset);
            let is_open =
                load(simd, &wedges[row].ahead).simd_eq(OPEN) & lengths.simd_gt(row as f32);
            let shared = own.dot(other) - COINCIDENT_SQUARED;
            close(simd, &mut wedges[row].ahead, is_open & other.dot(other).simd_lt(shared));
            let hides_next = is_open & own.dot(own).simd_lt(shared);
            let is_last = lengths.simd_eq(row as f32 + 1.0);
            close(simd, &mut wedges[next].behind, hides_next & !is_last);
            close(simd, &mut wedges[0].behind, hides_next & is_last);
        }
    }

    #[inline(always)]
    fn fill(&self, wedges: &mut [Wedges], neighbours: impl Fn(usize, &mut Wedges) -> Vectors<S>) {
        let (lengths, open) = (self.rings.lengths(self.simd), Lanes::splat(self.simd, OPEN));
        let mut k = Lanes::splat(self.simd, 0.0);
        let first = self.spoke_to(neighbours(0, &mut wedges[0]));
        let (mut spoke, mut first_behind) = (first, open);
        for row in 1..wedges.len() {
            // Finishing one spoke while the next is fetched keeps two chains of operations going.
            let next = self.spoke_to(neighbours(row, &mut wedges[row]));
            wedges[row - 1].store(spoke, lengths.simd_gt(k));
            k += 1.0;
            let (ahead, behind) = cotangents(spoke, next);
            (wedges[row - 1].ahead, wedges[row].behind) = (ahead.to_array(), behind.to_array());
            first_behind = lengths.simd_eq(k).select(behind, first_behind);
            spoke = next;
        }
        wedges[wedges.len() - 1].store(spoke, lengths.simd_gt(k));
        let (ahead, behind) = cotangents(spoke, first);
        wedges[wedges.len() - 1].ahead = ahead.to_array();
        wedges[0].behind = lengths.simd_gt(k).select(behind, first_behind).to_array();
    }

    /// The offset and its squared length.
    #[inline(always)]
    fn spoke_to(&self, position: Vectors<S>) -> (Vectors<S>, Lanes<S>) {
        let offset = position - self.position;
        (offset, offset.dot(offset))
    }

    #[inline(always)]
    pub fn for_each_side(&self, mut visit: impl FnMut(Side<S>)) {
        let simd = self.simd;
        let places = self.rings.places();
        for (k, row) in self.wedges.iter().enumerate() {
            let offset = Vectors::load(simd, &row.offset);
            let velocity = match &self.velocities {
                Some(cache) if is_worthwhile(simd) => permute(cache, &places[k]),
                _ => Vectors::load(simd, &row.velocity),
            };
            let spoke = Spoke {
                offset,
                closing_velocity: self.velocity - velocity,
                length_squared: offset.dot(offset),
                inverse_length: Lanes::load_array_ref(simd, &row.inverse_length),
                chord: Lanes::load_array_ref(simd, &row.chord),
            };
            visit(Side {
                k,
                is_link: spoke.inverse_length.simd_gt(0.0),
                spoke,
                behind: Lanes::load_array_ref(simd, &row.behind),
                ahead: Lanes::load_array_ref(simd, &row.ahead),
            });
        }
    }
}

/// Moves these ends of faces past their other ends.
#[inline(always)]
fn close<S: Simd>(simd: S, cotangents: &mut [f32; BLOCK], lanes: Mask<S>) {
    *cotangents = lanes.select(Lanes::splat(simd, -OPEN), load(simd, cotangents)).to_array();
}

#[inline(always)]
fn permute<S: Simd>([x, y]: &[RegisterCache<S>; 2], places: &Places) -> Vectors<S> {
    Vectors { x: x.permute(places), y: y.permute(places) }
}

/// The cotangents facing `from` and facing `to` in their triangle, if it turns the right way.
#[inline(always)]
fn cotangents<S: Simd>(
    (from, from_squared): (Vectors<S>, Lanes<S>),
    (to, to_squared): (Vectors<S>, Lanes<S>),
) -> (Lanes<S>, Lanes<S>) {
    let (cross, dot) = (from.cross(to), from.dot(to));
    let is_triangle = cross.simd_gt(1.0 / OPEN);
    let (inverse, open) = (cross.recip(), Lanes::splat(cross.simd, OPEN));
    (
        is_triangle.select((to_squared - dot) * inverse, open),
        is_triangle.select((from_squared - dot) * inverse, open),
    )
}
