//! Arithmetic beyond `f64`: fast with twice the digits, or slow and exact.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// A double-double number: the unevaluated sum `high + low`, good to about 104 bits.
#[derive(Clone, Copy, Debug)]
pub(super) struct DoubleDouble {
    pub high: f64,
    pub low: f64,
}

impl DoubleDouble {
    /// `a + b`, exactly.
    #[inline(always)]
    pub fn sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let from_b = high - a;
        Self { high, low: (a - (high - from_b)) + (b - from_b) }
    }

    /// `a · b`, exactly.
    #[inline(always)]
    fn product(a: f64, b: f64) -> Self {
        let high = a * b;
        Self { high, low: a.mul_add(b, -high) }
    }
}

impl From<f64> for DoubleDouble {
    #[inline(always)]
    fn from(high: f64) -> Self {
        Self { high, low: 0.0 }
    }
}

impl Neg for DoubleDouble {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}

impl Add for DoubleDouble {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let lead = Self::sum(self.high, other.high);
        Self::sum(lead.high, lead.low + self.low + other.low)
    }
}

impl Sub for DoubleDouble {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for DoubleDouble {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let lead = Self::product(self.high, other.high);
        Self::sum(lead.high, lead.low + self.high * other.low + self.low * other.high)
    }
}

impl Div for DoubleDouble {
    type Output = Self;

    #[inline(always)]
    fn div(self, other: Self) -> Self {
        let lead = self.high / other.high;
        Self::sum(lead, (self - other * lead.into()).high / other.high)
    }
}

/// An exact number: a sum of non-zero terms, smallest first, whose digits do not overlap.
#[derive(Clone, Debug, Default)]
pub(super) struct Expansion(Vec<f64>);

impl Expansion {
    pub fn sum(a: f64, b: f64) -> Self {
        let mut sum = Self::default();
        sum.grow(a);
        sum.grow(b);
        sum
    }

    fn grow(&mut self, mut carry: f64) {
        self.0.retain_mut(|term| {
            DoubleDouble { high: carry, low: *term } = DoubleDouble::sum(carry, *term);
            *term != 0.0
        });
        if carry != 0.0 {
            self.0.push(carry);
        }
    }

    /// `self + a · b`.
    pub fn plus_product(mut self, a: &Self, b: &Self) -> Self {
        for &left in &a.0 {
            for &right in &b.0 {
                let DoubleDouble { high, low } = DoubleDouble::product(left, right);
                self.grow(low);
                self.grow(high);
            }
        }
        self
    }

    /// The value to within a few units in the last place. Its sign is exact.
    pub fn estimate(&self) -> f64 {
        self.0.iter().sum()
    }
}
