//! The first root of a rounded quartic on [0, 1], when rounding leaves no doubt about it.
//!
//! A polynomial has no more roots in an interval than its Bernstein coefficients there have
//! changes of sign. With none or one, all clear of the rounding error, the count is the one a
//! Sturm sequence would give. Multiple and close roots never get there, and are left to it.

/// Each halving adds to the rounding error, which `Quartic::error` must cover.
const MAX_HALVINGS: u32 = 10;
/// Newton's method needs about four; the rest are for when it falls back on bisection.
const MAX_ITERATIONS: u32 = 24;

/// Stands for a true quartic that is known not to be negative at 0.
pub(crate) struct Quartic {
    /// From the constant up.
    pub coefficients: [f64; 5],
    /// How far any value or Bernstein coefficient computed here may be from the true one.
    pub error: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Verdict {
    /// Positive on all of (0, 1].
    Positive,
    /// Positive at least up to the limit; the root beyond it was not worth refining.
    Pruned,
    /// Positive up to the first value, and turning negative before the second.
    Root(f64, f64),
    Unsure,
}

impl Quartic {
    /// Looks for the first root, but not beyond `limit`.
    #[inline]
    pub fn first_root(&self, limit: f64) -> Verdict {
        let [c0, c1, c2, c3, c4] = self.coefficients;
        let bernstein = [
            c0,
            c0 + 0.25 * c1,
            c0 + 0.5 * c1 + c2 * (1.0 / 6.0),
            c0 + 0.75 * c1 + 0.5 * c2 + 0.25 * c3,
            c0 + c1 + c2 + c3 + c4,
        ];
        self.scan(bernstein, [0.0, 1.0], limit, MAX_HALVINGS)
    }

    fn scan(&self, bernstein: [f64; 5], [start, end]: [f64; 2], limit: f64, depth: u32) -> Verdict {
        // The first coefficient is the value at `start`, which is known not to be negative.
        let leading = bernstein[1..].iter().take_while(|&&value| value > self.error).count();
        if leading == 4 {
            return Verdict::Positive;
        } else if start >= limit {
            return Verdict::Pruned;
        }
        // The coefficient between the positive and the negative ones may have either sign.
        if bernstein[(leading + 2).min(4)..].iter().all(|&value| value < -self.error) {
            if limit < end && self.value_and_slope(limit).0 > self.error {
                return Verdict::Pruned;
            }
            let (above, below) = (bernstein[leading], bernstein[leading + 1]);
            let crossing = 0.25 * (leading as f64 + above / (above - below));
            return self.refine(start + crossing * (end - start), [start, end]);
        } else if depth == 0 {
            return Verdict::Unsure;
        }
        let (middle, (early, late)) = (0.5 * (start + end), halve(bernstein));
        match self.scan(early, [start, middle], limit, depth - 1) {
            Verdict::Positive => self.scan(late, [middle, end], limit, depth - 1),
            verdict => verdict,
        }
    }

    /// Newton's method on an interval in which the sign changes once.
    fn refine(&self, mut guess: f64, [mut above, mut below]: [f64; 2]) -> Verdict {
        for _ in 0..MAX_ITERATIONS {
            if !(above..=below).contains(&guess) {
                guess = 0.5 * (above + below);
            }
            let (value, slope) = self.value_and_slope(guess);
            if value.abs() <= self.error {
                let doubt = 3.0 * self.error / slope.abs();
                let (early, late) = (above.max(guess - doubt), below.min(guess + doubt));
                let is_bracket = (early == above || self.value_and_slope(early).0 > self.error)
                    && self.value_and_slope(late).0 < -self.error;
                return if is_bracket { Verdict::Root(early, late) } else { Verdict::Unsure };
            }
            (above, below) = if value > 0.0 { (guess, below) } else { (above, guess) };
            guess -= value / slope;
        }
        Verdict::Unsure
    }

    #[inline]
    fn value_and_slope(&self, at: f64) -> (f64, f64) {
        let [c0, c1, c2, c3, c4] = self.coefficients;
        let square = at * at;
        let value = (c0 + c1 * at) + square * ((c2 + c3 * at) + c4 * square);
        (value, (c1 + 2.0 * c2 * at) + square * (3.0 * c3 + 4.0 * c4 * at))
    }
}

/// De Casteljau's split into the coefficients of the interval's two halves.
#[inline]
fn halve(mut late: [f64; 5]) -> ([f64; 5], [f64; 5]) {
    let mut early = late;
    for (round, coefficient) in early.iter_mut().enumerate().skip(1) {
        for at in 0..5 - round {
            late[at] = 0.5 * (late[at] + late[at + 1]);
        }
        *coefficient = late[0];
    }
    (early, late)
}
