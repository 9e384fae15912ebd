//! Polynomials with exact coefficients.

use super::Arithmetic;
use super::exact::Exact;
use std::cmp::Ordering;

/// Coefficients from the constant up. The last is not zero, so the zero polynomial has none.
#[derive(Clone, Debug)]
pub(crate) struct Polynomial(Vec<Exact>);

impl Polynomial {
    pub fn new(mut coefficients: Vec<Exact>) -> Self {
        while coefficients.pop_if(|leading| leading.sign().is_eq()).is_some() {}
        Self(coefficients)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_constant(&self) -> bool {
        self.0.len() <= 1
    }

    pub fn sign_at(&self, time: &Exact) -> Ordering {
        self.0.iter().rev().fold(Exact::default(), |sum, term| sum.times(time).plus(term)).sign()
    }

    /// The sign an instant after `time`: that of the first derivative not to vanish there.
    pub fn sign_after(&self, time: &Exact) -> Ordering {
        match self.sign_at(time) {
            Ordering::Equal if !self.is_constant() => self.derivative().sign_after(time),
            sign => sign,
        }
    }

    pub fn derivative(&self) -> Self {
        let terms = self.0.iter().enumerate().skip(1);
        Self(terms.map(|(power, term)| term.times(&(power as f64).into())).collect())
    }

    /// A negative multiple of the remainder after dividing by the non-zero `divisor`. Scaling the
    /// dividend by the divisor's leading coefficient at each step avoids fractions.
    pub fn negated_remainder(&self, divisor: &Self) -> Self {
        let (divisor_lead, divisor_rest) = divisor.0.split_last().expect("the divisor is not zero");
        let mut rest = self.0.clone();
        let mut is_negated = false;
        while rest.len() > divisor_rest.len()
            && let Some(lead) = rest.pop()
        {
            rest.iter_mut().for_each(|term| *term = term.times(divisor_lead));
            for (term, below) in rest.iter_mut().rev().zip(divisor_rest.iter().rev()) {
                *term = term.minus(&below.times(&lead));
            }
            is_negated ^= divisor_lead.sign().is_lt();
        }
        Self::new(if is_negated { rest } else { rest.into_iter().map(Exact::negated).collect() })
    }

    fn termwise(&self, other: &Self, combine: fn(&Exact, &Exact) -> Exact) -> Self {
        let zero = Exact::default();
        let terms = (0..self.0.len().max(other.0.len())).map(|power| {
            combine(self.0.get(power).unwrap_or(&zero), other.0.get(power).unwrap_or(&zero))
        });
        Self::new(terms.collect())
    }
}

impl Arithmetic for Polynomial {
    fn plus(&self, other: &Self) -> Self {
        self.termwise(other, Exact::plus)
    }

    fn minus(&self, other: &Self) -> Self {
        self.termwise(other, Exact::minus)
    }

    fn times(&self, other: &Self) -> Self {
        let mut product = vec![Exact::default(); self.0.len() + other.0.len()];
        for (power, factor) in self.0.iter().enumerate() {
            for (sum, term) in product[power..].iter_mut().zip(&other.0) {
                *sum = sum.plus(&factor.times(term));
            }
        }
        Self::new(product)
    }
}
