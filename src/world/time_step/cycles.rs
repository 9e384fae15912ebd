//! Cutting a batch into cycles.

/// How many equal parts of at most `longest` make up `span`, forgiving rounding.
pub(crate) fn parts(span: f64, longest: f64) -> f64 {
    (span / longest - 1e-6).ceil().max(1.0)
}

/// The next batch of a tick, in whole numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Cycles {
    pub count: f64,
    /// A batch's cycles are all alike.
    pub substeps: f64,
}

impl Cycles {
    /// The cheapest way on, when `left` substeps remain, of which a batch may have `to_a_batch` and
    /// a cycle `to_a_cycle`. What happens between two batches costs as much as `exchange` cell passes.
    ///
    /// If it covers all that remain it may have a few more, which must then be shorter.
    pub fn next(left: f64, to_a_batch: f64, to_a_cycle: f64, exchange: f64) -> Self {
        let to_a_batch = to_a_batch.min(left);
        // Full cycles leave some of the batch unused, and one cycle more makes all of them short.
        let more = parts(to_a_batch, to_a_cycle);
        let short = Self { count: more, substeps: (to_a_batch / more).floor() };
        if to_a_batch == left {
            return Self { substeps: parts(left, more), ..short };
        }
        let full = Self { count: (more - 1.0).max(1.0), substeps: to_a_cycle.min(to_a_batch) };
        let cost = |plan: Self| (plan.count + exchange) / plan.total();
        let best = if cost(full) < cost(short) { full } else { short };
        // Spread evenly, so that the tick does not end in a scrap of a batch.
        let cycles = parts(left, best.substeps);
        Self { count: parts(cycles, parts(cycles, best.count)), substeps: parts(left, cycles) }
    }

    pub fn total(self) -> f64 {
        self.count * self.substeps
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_batch_keeps_its_bounds() {
        for left in (1..70).map(f64::from) {
            for to_a_batch in (1..66).map(f64::from) {
                for to_a_cycle in (1..11).map(f64::from) {
                    let next = Cycles::next(left, to_a_batch, to_a_cycle, 1.0);
                    assert!((1.0..=to_a_cycle).contains(&next.substeps) && next.count >= 1.0);
                    assert!(next.total().min(left) <= to_a_batch);
                    assert!(next.total() < left + next.count.max(next.substeps));
                }
            }
        }
    }

    #[test]
    fn a_dear_exchange_makes_batches_long() {
        assert_eq!(Cycles::next(70.0, 10.0, 7.0, 0.5), Cycles { count: 1.0, substeps: 7.0 });
        assert_eq!(Cycles::next(70.0, 10.0, 7.0, 4.0), Cycles { count: 2.0, substeps: 5.0 });
    }
}
