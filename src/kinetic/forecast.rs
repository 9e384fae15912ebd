//! How long a certificate that holds now will go on holding.

use super::certificate::{Certificate, Form};
use super::error::MAX_INPUT;
use super::roots::filter::{Quartic, Verdict};
use super::roots::sturm;
use super::stats::Stats;
use super::trajectories::{Displacement, Trajectories, taxicab};
use glam::DVec2;

/// A root found in `f64` is accepted if, during the interval known to contain it, the points move
/// no more than this many times their rounding error: about 10⁻¹⁰ of their coordinates.
const MAX_BRACKET: f64 = 131_072.0;
/// A search covers at least this fraction of the time that the certificate's points take to cross
/// the space between them, so that a tiny horizon cannot bring time to a halt.
const MIN_SPAN_SHARE: f64 = 1.0 / 1024.0;

/// A certificate holds at every time up to and including `holds_until`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Forecast {
    pub holds_until: f64,
    /// A moment later, when it will have failed. Infinite if the search merely stopped, and is to
    /// be taken up again.
    pub fails_by: f64,
}

impl Forecast {
    pub const FOREVER: Self = Self::safe_until(f64::INFINITY);

    pub const fn safe_until(time: f64) -> Self {
        Self { holds_until: time, fails_by: f64::INFINITY }
    }

    pub fn is_event(&self) -> bool {
        self.fails_by < f64::INFINITY
    }

    /// The latest time at which the certificate may be looked at again.
    pub fn deadline(&self) -> f64 {
        if self.is_event() { self.fails_by } else { self.holds_until }
    }
}

/// The stretch of time in which to look for a failure.
#[derive(Clone, Copy, Debug)]
pub(super) struct SearchWindow {
    pub now: f64,
    /// In seconds from now.
    pub horizon: f64,
    /// When another event will destroy a triangle of the certificate, making any later failure
    /// redundant. Later than `now`.
    pub prune_after: f64,
}

impl Certificate {
    /// Searches `window` for the first failure. If there is none, the forecast ends strictly after
    /// `window.now`, so time can always advance.
    #[inline(always)]
    pub fn forecast(
        &self,
        paths: &Trajectories,
        window: SearchWindow,
        counts: &mut Stats,
    ) -> Forecast {
        let SearchWindow { now, horizon, prune_after } = window;
        let vectors = self.rounded_vectors(paths, now);
        let [mut size, mut speed, mut rounding] = [0.0f64; 3];
        for displacement in vectors.iter().filter(|displacement| displacement.rounding > 0.0) {
            size = size.max(taxicab(displacement.offset));
            speed = speed.max(taxicab(displacement.velocity));
            rounding = rounding.max(displacement.rounding);
        }
        if speed == 0.0 {
            return Forecast::FOREVER;
        }
        counts.certificates += 1;

        // Few certificates outlive the time their points take to cross the space between them.
        let natural_span = (size / speed).min(MAX_INPUT);
        let horizon = horizon.max(MIN_SPAN_SHARE * natural_span);
        let span = natural_span.min(horizon);
        let quartic = Quartic {
            coefficients: coefficients(self.form, &vectors, span),
            error: self.form.error(&vectors, span),
        };
        // Going between times and shares of the span rounds twice, always to the safe side here.
        let (down, up) = (1.0 - 2.0 * f64::EPSILON, 1.0 + 2.0 * f64::EPSILON);
        match quartic.first_root((prune_after - now) / span * up) {
            Verdict::Positive if (now + span) * down > now => {
                counts.beyond_horizon += 1;
                Forecast::safe_until((now + span) * down)
            }
            Verdict::Pruned => {
                counts.pruned += 1;
                Forecast::safe_until(prune_after)
            }
            Verdict::Root(early, late)
                if (late - early) * span * speed <= MAX_BRACKET * rounding =>
            {
                Forecast {
                    holds_until: now.max((now + early * span) * down),
                    fails_by: ((now + late * span) * up).next_up(),
                }
            }
            _ => self.exact_forecast(paths, SearchWindow { horizon, ..window }, counts),
        }
    }

    #[cold]
    fn exact_forecast(
        &self,
        paths: &Trajectories,
        SearchWindow { now, horizon, prune_after }: SearchWindow,
        counts: &mut Stats,
    ) -> Forecast {
        counts.solved_exactly += 1;
        let polynomial =
            self.form.determinant(&self.vectors.map(|ends| paths.displacement_polynomials(ends)));
        if polynomial.is_constant() {
            return Forecast::FOREVER;
        }
        let end = (now + horizon).min(prune_after).min(MAX_INPUT).max(now.next_up());
        if let Some(time) = sturm::first_failure(polynomial, self.is_strict, now, end) {
            return Forecast { holds_until: time.next_down(), fails_by: time };
        }
        *(if end == prune_after { &mut counts.pruned } else { &mut counts.beyond_horizon }) += 1;
        Forecast::safe_until(end)
    }
}

/// The determinant as a polynomial in the share of `span` that has passed.
#[inline(always)]
fn coefficients(form: Form, [u, v, w]: &[Displacement; 3], span: f64) -> [f64; 5] {
    type Line = [DVec2; 2];
    let line = |displacement: &Displacement| [displacement.offset, displacement.velocity * span];
    let square = |[p, q]: Line| [p.dot(p), 2.0 * p.dot(q), q.dot(q)];
    let cross =
        |[p, q]: Line, [r, s]: Line| [p.perp_dot(r), p.perp_dot(s) + q.perp_dot(r), q.perp_dot(s)];
    let (u, v, w) = (line(u), line(v), line(w));
    let mut sum = [0.0; 5];
    match form {
        Form::Turn => sum[..3].copy_from_slice(&cross(u, v)),
        Form::Length => {
            let (longer, shorter) = (square(u), square(v));
            sum[..3].copy_from_slice(&[0, 1, 2].map(|power| longer[power] - shorter[power]));
        }
        Form::Circle => {
            let mut add_product = |[a0, a1, a2]: [f64; 3], [b0, b1, b2]: [f64; 3]| {
                sum[0] += a0 * b0;
                sum[1] += a0 * b1 + a1 * b0;
                sum[2] += a0 * b2 + a1 * b1 + a2 * b0;
                sum[3] += a1 * b2 + a2 * b1;
                sum[4] += a2 * b2;
            };
            add_product(square(u), cross(v, w));
            add_product(square(v), cross(w, u));
            add_product(square(w), cross(u, v));
        }
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;
    use glam::dvec2;

    #[test]
    fn the_filter_never_disagrees_with_the_sturm_sequence() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut counts = Stats::default();
        let mut events = 0;
        for round in 0..6_000 {
            let scale = 10f64.powi(random.i32(-9..9));
            let centre = DVec2::splat(scale * 10f64.powi(random.i32(-1..9)));
            // Coarse grids make ties and multiple roots, which the scale then blurs by rounding.
            let steps = [2, 5, 1 << 30][round / 3 % 3];
            let mut draw = || f64::from(random.i32(-steps..=steps)) / f64::from(steps) * scale;
            let mut paths = Trajectories::new();
            for vertex in 3..7 {
                paths.start_path(
                    vertex,
                    centre + dvec2(draw(), draw()),
                    dvec2(draw(), draw()),
                    0.0,
                );
            }
            let certificate = [
                Certificate::empty_circle([3, 4, 5, 6]),
                Certificate::counter_clockwise([3, 4, random.choice([0, 5]).unwrap()]),
                Certificate::no_longer([3, 4], [5, 6]),
            ][round % 3];
            let now = random.choice([0.0, 0.1, 0.5]).unwrap();
            if !certificate.holds(&paths, now) {
                continue;
            }
            let unbounded =
                SearchWindow { now, horizon: f64::INFINITY, prune_after: f64::INFINITY };
            let exact = certificate.exact_forecast(&paths, unbounded, &mut Stats::default());
            let window = SearchWindow { prune_after: now + 2.0 * random.f64(), ..unbounded };
            let rounded = certificate.forecast(&paths, window, &mut counts);
            if exact.is_event() {
                assert!(rounded.holds_until <= exact.holds_until, "{rounded:?} {exact:?}");
                assert!(certificate.holds(&paths, exact.holds_until));
                assert!(!certificate.holds(&paths, exact.fails_by));
            }
            assert!(rounded.fails_by >= exact.fails_by, "{rounded:?} {exact:?}");
            events += u64::from(rounded.is_event());
        }
        let outcomes = [events, counts.pruned, counts.beyond_horizon, counts.solved_exactly];
        assert!(outcomes.iter().all(|&count| count > 20), "{outcomes:?}");
    }
}
