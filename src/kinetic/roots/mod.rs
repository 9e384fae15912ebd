//! When a polynomial in time first turns negative.
//!
//! As with the static predicates there are two tiers: [`filter`] answers in `f64` when rounding
//! cannot have misled it, and [`sturm`] answers everything else in [`exact`] arithmetic.

pub(super) mod exact;
pub(super) mod filter;
pub(super) mod polynomial;
pub(super) mod sturm;

/// What a determinant needs of its entries, so that one formula serves rounded numbers, exact
/// numbers and polynomials.
pub(super) trait Arithmetic {
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
}

impl Arithmetic for f64 {
    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn minus(&self, other: &Self) -> Self {
        self - other
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }
}
