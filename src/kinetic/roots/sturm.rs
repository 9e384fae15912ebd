//! Exact root isolation by Sturm sequences, refined by bisection to neighbouring `f64`s.

use super::exact::Exact;
use super::polynomial::Polynomial;
use std::cmp::Ordering;

/// The first `f64` after `start`, and no later than `end`, at which `polynomial` is negative, or
/// zero too if `zero_fails`. Neither time may be negative.
pub(crate) fn first_failure(
    polynomial: Polynomial,
    zero_fails: bool,
    start: f64,
    end: f64,
) -> Option<f64> {
    let mut sequence = vec![polynomial];
    let mut member = sequence[0].derivative();
    while !member.is_zero() {
        let following = sequence[sequence.len() - 1].negated_remainder(&member);
        sequence.push(std::mem::replace(&mut member, following));
    }
    let search = Search { sequence, zero_fails };
    search.isolate(search.probe(start), search.probe(end))
}

struct Search {
    /// The polynomial, its derivative, and then each negated remainder of the two before.
    sequence: Vec<Polynomial>,
    zero_fails: bool,
}

#[derive(Clone, Copy)]
struct Probe {
    time: f64,
    sign: Ordering,
    /// Sign changes along the sequence. The count drops by one at each distinct root.
    variations: usize,
}

impl Search {
    fn fails(&self, sign: Ordering) -> bool {
        sign.is_lt() || (sign.is_eq() && self.zero_fails)
    }

    fn probe(&self, time: f64) -> Probe {
        let exact = Exact::from(time);
        // The whole sequence vanishes at a multiple root, so it is read an instant later.
        let signs: Vec<_> = self.sequence.iter().map(|member| member.sign_after(&exact)).collect();
        let variations = signs.windows(2).filter(|pair| pair[0] != pair[1]).count();
        Probe { time, sign: self.sequence[0].sign_at(&exact), variations }
    }

    fn isolate(&self, start: Probe, end: Probe) -> Option<f64> {
        let roots = start.variations - end.variations;
        let Some(middle) = midway(start.time, end.time).filter(|_| roots > 0) else {
            return self.fails(end.sign).then(|| start.time.next_up());
        };
        if roots == 1 && start.sign.is_gt() {
            if self.fails(end.sign) {
                return Some(self.refine(start.time, end.time));
            } else if !self.zero_fails {
                // One root and no change of sign: its multiplicity is even, and it is no event.
                return None;
            }
        }
        let middle = self.probe(middle);
        self.isolate(start, middle).or_else(|| self.isolate(middle, end))
    }

    fn refine(&self, mut holding: f64, mut failing: f64) -> f64 {
        while let Some(middle) = midway(holding, failing) {
            if self.fails(self.sequence[0].sign_at(&middle.into())) {
                failing = middle;
            } else {
                holding = middle;
            }
        }
        failing
    }
}

/// Halves the number of `f64`s in the interval, not its length, so 64 steps always suffice.
fn midway(start: f64, end: f64) -> Option<f64> {
    let middle = f64::from_bits(start.to_bits().midpoint(end.to_bits()));
    (middle > start).then_some(middle)
}

#[cfg(test)]
mod tests {
    use super::super::Arithmetic;
    use super::*;

    /// Every way to give a quartic its roots from five values, so every mix of multiplicities.
    #[test]
    fn only_roots_of_odd_multiplicity_are_failures_unless_zero_fails() {
        let values = [0.1, 0.7, 0.7f64.next_up().next_up(), 3.0, 1e9];
        for choice in 0..5usize.pow(4) {
            let roots = [1, 5, 25, 125].map(|digit| values[choice / digit % 5]);
            let factors = roots.map(|root| Polynomial::new(vec![root.into(), (-1.0).into()]));
            let quartic = factors.into_iter().reduce(|product, next| product.times(&next)).unwrap();
            let multiplicity = |value: f64| roots.iter().filter(|&&root| root == value).count();

            let odd = values.into_iter().find(|&value| multiplicity(value) % 2 == 1);
            assert_eq!(first_failure(quartic.clone(), false, 0.0, 1e30), odd.map(f64::next_up));
            let any = values.into_iter().find(|&value| multiplicity(value) > 0);
            assert_eq!(first_failure(quartic.clone(), true, 0.0, 1e30), any);
            assert_eq!(first_failure(quartic, true, 0.0, 0.09), None);
        }
    }

    #[test]
    fn a_root_at_the_start_fails_only_on_the_way_down() {
        let line = |slope: f64| Polynomial::new(vec![(-2.0 * slope).into(), slope.into()]);
        assert_eq!(first_failure(line(1.0), false, 2.0, 9.0), None);
        assert_eq!(first_failure(line(-1.0), false, 2.0, 9.0), Some(2f64.next_up()));
    }
}
