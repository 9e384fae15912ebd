//! The conditions that prove the mesh right, and whether one holds at a given time.

use super::roots::Arithmetic;
use super::roots::exact::Exact;
use super::trajectories::{Displacement, Trajectories, taxicab};
use std::cmp::Ordering;

/// Covers the roundings, each ε/2 of the terms' magnitudes, on the way to any value that a filter
/// tests: under 20 in the determinant, 10 in evaluating it, and 4 in each of 10 halvings.
const ROUNDING: f64 = 40.0 * f64::EPSILON;
/// Covers a product that underflows and is then multiplied by the largest coordinates.
const UNDERFLOW: f64 = 1e-200;

/// A determinant of vectors between vertices that must not turn negative.
#[derive(Clone, Copy, Debug)]
pub(super) struct Certificate {
    pub form: Form,
    /// The vectors u, v and w, each as `[from, to]`. Only [`Form::Circle`] reads the third.
    pub vectors: [[u32; 2]; 3],
    /// Whether the determinant must not be zero either.
    pub is_strict: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    /// u × v
    Turn,
    /// |u|²(v × w) + |v|²(w × u) + |w|²(u × v)
    Circle,
    /// |u|² − |v|²
    Length,
}

impl Certificate {
    /// The corners turn counter-clockwise. At most two may belong to the super-triangle.
    #[inline(always)]
    pub fn counter_clockwise(corners: [u32; 3]) -> Self {
        Self { is_strict: true, ..Self::not_clockwise(corners) }
    }

    #[inline(always)]
    pub fn not_clockwise([a, b, c]: [u32; 3]) -> Self {
        // Vectors must start at a real point. The highest corner is one, as the super-triangle has
        // the lowest numbers.
        let [a, b, c] = match a.max(b).max(c) {
            last if last == a => [a, b, c],
            last if last == b => [b, c, a],
            _ => [c, a, b],
        };
        Self { form: Form::Turn, vectors: [[a, b], [a, c], [a, a]], is_strict: false }
    }

    /// `d` is not inside the circle through the counter-clockwise `a`, `b`, `c`.
    #[inline(always)]
    pub fn empty_circle([a, b, c, d]: [u32; 4]) -> Self {
        Self { form: Form::Circle, vectors: [[a, b], [a, c], [a, d]], is_strict: false }
    }

    /// `edge` is no longer than `other`.
    #[inline(always)]
    pub fn no_longer(edge: [u32; 2], other: [u32; 2]) -> Self {
        Self { form: Form::Length, vectors: [other, edge, edge], is_strict: false }
    }

    #[inline(always)]
    pub fn holds(&self, paths: &Trajectories, time: f64) -> bool {
        let sign = self.sign(paths, time);
        sign.is_gt() || (sign.is_eq() && !self.is_strict)
    }

    /// The exact sign of the determinant.
    #[inline(always)]
    pub fn sign(&self, paths: &Trajectories, time: f64) -> Ordering {
        let vectors = self.rounded_vectors(paths, time);
        let value =
            self.form.determinant(&vectors.map(|displacement| displacement.offset.to_array()));
        if value.abs() > self.form.error(&vectors, 0.0) {
            value.total_cmp(&0.0)
        } else {
            self.exact_sign(paths, time)
        }
    }

    #[cold]
    fn exact_sign(&self, paths: &Trajectories, time: f64) -> Ordering {
        let time = Exact::from(time);
        self.form
            .determinant(&self.vectors.map(|ends| paths.exact_displacement(ends, &time)))
            .sign()
    }

    #[inline(always)]
    pub fn rounded_vectors(&self, paths: &Trajectories, time: f64) -> [Displacement; 3] {
        let [u, v, w] = self.vectors;
        let third = if self.form == Form::Circle {
            paths.displacement(w, time)
        } else {
            Displacement::default()
        };
        [paths.displacement(u, time), paths.displacement(v, time), third]
    }
}

impl Form {
    #[inline(always)]
    pub fn determinant<T: Arithmetic>(self, [u, v, w]: &[[T; 2]; 3]) -> T {
        let cross = |a: &[T; 2], b: &[T; 2]| a[0].times(&b[1]).minus(&a[1].times(&b[0]));
        let square = |a: &[T; 2]| a[0].times(&a[0]).plus(&a[1].times(&a[1]));
        match self {
            Self::Turn => cross(u, v),
            Self::Circle => (square(u).times(&cross(v, w)))
                .plus(&square(v).times(&cross(w, u)))
                .plus(&square(w).times(&cross(u, v))),
            Self::Length => square(u).minus(&square(v)),
        }
    }

    /// A bound on the error in the rounded determinant at any time in the next `span` seconds.
    ///
    /// The summed sizes of the determinant's terms grow with the vectors' lengths, so rounding in
    /// the vectors changes the determinant by no more than it could change that sum.
    #[inline(always)]
    pub fn error(self, [u, v, w]: &[Displacement; 3], span: f64) -> f64 {
        let terms = |u: f64, v: f64, w: f64| match self {
            Self::Turn => u * v,
            Self::Circle => u * v * w * (u + v + w),
            Self::Length => u * u + v * v,
        };
        let reach = |displacement: &Displacement| {
            taxicab(displacement.offset) + span * taxicab(displacement.velocity)
        };
        let noisy = terms(reach(u) + u.rounding, reach(v) + v.rounding, reach(w) + w.rounding);
        // The second `ROUNDING` covers the error of this very subtraction.
        noisy * (1.0 + 2.0 * ROUNDING) - terms(reach(u), reach(v), reach(w)) + UNDERFLOW
    }
}
