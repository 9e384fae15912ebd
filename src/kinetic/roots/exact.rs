//! Sums and products of `f64`s with no rounding.
//!
//! Floating-point expansions, as in `robust`, would run out of exponent: the last member of a
//! quartic's Sturm sequence has a degree of over 60 in the coordinates.

use super::Arithmetic;
use std::cmp::Ordering;

/// The number ±Σ `limbs[i]`·2^(64·(`scale` + i)). Neither end limb is zero, so zero has none.
#[derive(Clone, Debug, Default)]
pub(crate) struct Exact {
    negative: bool,
    scale: i32,
    limbs: Vec<u64>,
}

impl From<f64> for Exact {
    fn from(value: f64) -> Self {
        debug_assert!(value.is_finite());
        let biased = (value.to_bits() >> 52 & 0x7FF) as i32;
        let mantissa = value.to_bits() & ((1 << 52) - 1) | u64::from(biased != 0) << 52;
        let exponent = biased.max(1) - 1075;
        let wide = u128::from(mantissa) << exponent.rem_euclid(64);
        Self::trimmed(value < 0.0, exponent.div_euclid(64), vec![wide as u64, (wide >> 64) as u64])
    }
}

impl Exact {
    fn trimmed(negative: bool, scale: i32, mut limbs: Vec<u64>) -> Self {
        let Some(lowest) = limbs.iter().position(|&limb| limb != 0) else {
            return Self::default();
        };
        while limbs.pop_if(|limb| *limb == 0).is_some() {}
        limbs.drain(..lowest);
        Self { negative, scale: scale + lowest as i32, limbs }
    }

    /// How the number compares with zero.
    pub fn sign(&self) -> Ordering {
        match (self.limbs.is_empty(), self.negative) {
            (true, _) => Ordering::Equal,
            (_, true) => Ordering::Less,
            (_, false) => Ordering::Greater,
        }
    }

    pub fn negated(mut self) -> Self {
        self.negative = !self.negative;
        self
    }

    /// An `f64` within one part in 2⁵² of the number, or within the least normal one.
    pub fn rounded(&self) -> f64 {
        let place = self.top() - 2;
        let leading = u128::from(self.limb(place + 1)) << 64 | u128::from(self.limb(place));
        // In two steps, as 2^(64·place) alone may underflow when the result does not.
        let half_scale = 2f64.powi(32 * place);
        let size = leading as f64 * half_scale * half_scale;
        if self.sign().is_lt() { -size } else { size }
    }

    /// The place above the highest limb.
    fn top(&self) -> i32 {
        self.scale + self.limbs.len() as i32
    }

    fn limb(&self, place: i32) -> u64 {
        self.limbs.get((place - self.scale) as usize).copied().unwrap_or(0)
    }

    /// Adds the magnitude of `other` with the given sign.
    fn add_signed(&self, other: &Self, negative: bool) -> Self {
        if other.limbs.is_empty() {
            return self.clone();
        } else if self.limbs.is_empty() {
            return Self { negative, ..other.clone() };
        }
        let places = self.scale.min(other.scale)..self.top().max(other.top()) + 1;
        let mut from_the_top = places.clone().rev().map(|at| self.limb(at).cmp(&other.limb(at)));
        let (larger, smaller, result_is_negative) = match from_the_top.find(|order| order.is_ne()) {
            Some(Ordering::Less) => (other, self, negative),
            _ => (self, other, self.negative),
        };
        let direction = if self.negative == negative { 1 } else { -1 };
        let mut carry = 0i128;
        let limbs = places.clone().map(|place| {
            let sum = carry
                + i128::from(larger.limb(place))
                + direction * i128::from(smaller.limb(place));
            carry = sum >> 64;
            sum as u64
        });
        Self::trimmed(result_is_negative, places.start, limbs.collect())
    }
}

impl Arithmetic for Exact {
    fn plus(&self, other: &Self) -> Self {
        self.add_signed(other, other.negative)
    }

    fn minus(&self, other: &Self) -> Self {
        self.add_signed(other, !other.negative)
    }

    fn times(&self, other: &Self) -> Self {
        if self.limbs.is_empty() || other.limbs.is_empty() {
            return Self::default();
        }
        let mut limbs = vec![0; self.limbs.len() + other.limbs.len()];
        for (row, &factor) in self.limbs.iter().enumerate() {
            let mut carry = 0;
            for (slot, &limb) in limbs[row..].iter_mut().zip(&other.limbs) {
                let sum = u128::from(factor) * u128::from(limb) + u128::from(*slot) + carry;
                (*slot, carry) = (sum as u64, sum >> 64);
            }
            limbs[row + other.limbs.len()] = carry as u64;
        }
        Self::trimmed(self.negative != other.negative, self.scale + other.scale, limbs)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_and_products_leave_exactly_the_rounding_error_of_f64() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut draw = || (random.f64() - 0.5) * 2f64.powi(random.i32(-200..200));
        for _ in 0..5_000 {
            let (a, b) = (draw(), draw());
            let (x, y) = (Exact::from(a), Exact::from(b));
            assert_eq!(x.times(&y).minus(&(a * b).into()).rounded(), a.mul_add(b, -(a * b)));
            let (large, small) = if a.abs() > b.abs() { (a, b) } else { (b, a) };
            assert_eq!(x.plus(&y).minus(&(a + b).into()).rounded(), small - (a + b - large));

            let (sum, difference) = (x.plus(&y), x.minus(&y));
            let squares = x.times(&x).minus(&y.times(&y));
            assert!(sum.times(&difference).minus(&squares).sign().is_eq());
            assert_eq!(Some(difference.sign()), a.partial_cmp(&b));
        }
    }

    #[test]
    fn extreme_numbers_survive_the_round_trip() {
        for value in [0.0, 5e-324, -f64::MIN_POSITIVE, 1.0, -f64::MAX] {
            assert_eq!(Exact::from(value).rounded(), value);
        }
    }
}
