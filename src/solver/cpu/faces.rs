//! The frozen faces, packed.
//!
//! Substeps do little but stream the faces through the processor, so their size sets the speed. A face
//! is two 16-bit numbers. Both of its particles round it the same way, so momentum is still conserved.

use super::kernel::prelude::*;
use super::lanes::{Lanes, Vectors, within};
use super::rows::USUAL_WIDTH;
use crate::solver::particles::BLOCK;
use fearless_simd::{Bytes as _, i32x16};
use std::ops::Deref;

/// The steps in 1. A regular cell's faces are about 0.3 long.
const STEPS: f32 = 16384.0;
/// Only a pair that nearly coincides has a longer one, which is cut to this.
const LONGEST: f32 = i16::MAX as f32 / STEPS;
/// Adding this rounds a float, and leaves the whole number in its low bits.
const ROUNDER: f32 = 1.5 * (1 << 23) as f32;
/// What turns a [`FaceRow::raw`] vector, or a sum of them, into a true one.
pub(super) const RAW_UNIT: f32 = 1.0 / (65536.0 * STEPS);

/// For each lane, how moving it changes a cell's area through one face: 65,536·y + x, in steps.
#[repr(C, align(64))]
#[derive(Clone, Copy, Default)]
pub(super) struct FaceRow([i32; BLOCK]);

/// A block's rows, padded with zeros, unless it has unusually many. Those lie in a list of their own.
pub(super) type UsualFaces = [FaceRow; USUAL_WIDTH];

/// One for each row of a block's rings.
#[derive(Clone, Copy)]
pub(super) struct Faces<'a> {
    pub usual: &'a UsualFaces,
    pub long: &'a Vec<FaceRow>,
    pub width: usize,
}

impl Deref for Faces<'_> {
    type Target = [FaceRow];

    #[inline(always)]
    fn deref(&self) -> &[FaceRow] {
        self.usual.get(..self.width).unwrap_or(self.long)
    }
}

/// The place to write `width` rows.
#[inline(always)]
pub(super) fn make_room<'a>(
    usual: &'a mut UsualFaces,
    long: &'a mut Vec<FaceRow>,
    width: usize,
) -> &'a mut [FaceRow] {
    if width > USUAL_WIDTH {
        long.resize(width, FaceRow::default());
        return long;
    }
    let (rows, padding) = usual.split_at_mut(width);
    padding.fill(FaceRow::default());
    rows
}

#[inline(always)]
fn rounded<S: Simd>(value: Lanes<S>) -> i32x16<S::Token> {
    within(value, Lanes::splat(value.simd, LONGEST)).mul_add(STEPS, ROUNDER).to_bits().bitcast()
}

impl FaceRow {
    #[inline(always)]
    pub fn new<S: Simd>(face: Vectors<S>) -> Self {
        Self(((rounded(face.y) << 16) + (rounded(face.x) - ROUNDER.to_bits() as i32)).to_array())
    }

    /// In [`RAW_UNIT`]s. Its y keeps 1/65,536 of its x, which is within the rounding.
    #[inline(always)]
    pub fn raw<S: Simd>(&self, simd: S) -> Vectors<S> {
        let words = i32x16::load_array_ref(simd.token(), &self.0);
        Vectors { x: Lanes::from_integers(simd, words << 16), y: Lanes::from_integers(simd, words) }
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> Vectors<S> {
        self.raw(simd) * Lanes::splat(simd, RAW_UNIT)
    }
}
