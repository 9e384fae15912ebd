//! The cells of a loose grid that has a level for each size of obstacle.

use glam::{DVec2, UVec2};

/// A cell is at least this many times as wide as any obstacle that it holds.
const WIDTHS: f64 = 4.0;

/// The level, then the Morton code. The cells of level n are 2ⁿ spacings wide.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cell(pub u128);

fn coordinates(point: DVec2, level: u32) -> UVec2 {
    ((point / libm::scalbn(1.0, level as i32)).floor() + f64::from(1u32 << 31)).as_uvec2()
}

impl Cell {
    fn new(level: u32, at: UVec2) -> Self {
        let spread =
            |x: u32| (0..32).fold(0, |sum, bit| sum | u128::from(x >> bit & 1) << (2 * bit));
        Self(Self::first_of(level).0 | spread(at.x) | spread(at.y) << 1)
    }

    pub fn first_of(level: u32) -> Self {
        Self(u128::from(level) << 64)
    }

    pub fn level(self) -> u32 {
        (self.0 >> 64) as u32
    }

    /// The one for an obstacle with these bounds, in spacings.
    pub fn holding(low: DVec2, high: DVec2) -> Self {
        let width = (WIDTHS * (high - low).max_element()).ceil() as u32;
        let level = u32::BITS - width.saturating_sub(1).leading_zeros();
        Self::new(level, coordinates(low.midpoint(high), level))
    }

    /// The number of cells on `level` whose obstacles may overlap these bounds, and those cells.
    pub fn around(level: u32, low: DVec2, high: DVec2) -> (f64, impl Iterator<Item = Self>) {
        let overhang = 0.5 * libm::scalbn(1.0, level as i32) / WIDTHS;
        let [low, high] = [low - overhang, high + overhang].map(|at| coordinates(at, level));
        let row = move |y| (low.x..=high.x).map(move |x| Self::new(level, UVec2::new(x, y)));
        ((high.as_dvec2() - low.as_dvec2() + 1.0).element_product(), (low.y..=high.y).flat_map(row))
    }
}
