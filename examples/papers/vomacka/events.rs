//! How the events depend on the share of points that move.

use super::set_up::{self, MOVING, RADIUS, SECONDS};
use crate::experiment::{Experiment, Outcome};
use crate::{Fallible, timing};

pub const EXPERIMENT: Experiment = Experiment {
    name: "events",
    source: "Vomáčka's thesis §6.2 and dissertation §8.3",
    finding: "time, events and the queue grow at most linearly with the moving share. At 10%, about \
              200 events run, 200 are discarded and 120 stay queued. Pruning cuts the discarded \
              share from a half to a third.",
    run,
};

/// As in the thesis, each figure is a mean over so many runs.
const SEEDS: u64 = 10;

/// The events run, discarded and queued at the end.
fn mean_counts(moving: usize, radius: f64) -> Fallible<[f64; 3]> {
    let mut sums = [0; 3];
    for seed in 1..=SEEDS {
        let mut mesh = set_up::discs(&set_up::places(seed), moving, radius)?;
        mesh.advance_to(SECONDS.into())?;
        let stats = mesh.stats();
        sums = [sums[0] + stats.run, sums[1] + stats.discarded, sums[2] + stats.queued];
    }
    Ok(sums.map(|sum| sum as f64 / SEEDS as f64))
}

fn run() -> Fallible<Outcome> {
    let mut outcome =
        Outcome::new("Moving | ms | Run | Queued | Discarded | Its share | with no discs");
    for moving in MOVING {
        let [seconds] = timing::least(|| Ok([timing::seconds(|| mean_counts(moving, RADIUS))?]))?;
        let [run, discarded, queued] = mean_counts(moving, RADIUS)?;
        let [bare_run, bare_discarded, _] = mean_counts(moving, 0.0)?;
        outcome.row(format!(
            "{moving}% | {:.1} | {run:.0} | {queued:.0} | {discarded:.0} | {:.0}% | {:.0}%",
            1e3 * seconds / SEEDS as f64,
            100.0 * discarded / (run + discarded),
            100.0 * bare_discarded / (bare_run + bare_discarded),
        ));
    }
    Ok(outcome)
}

#[test]
fn events_grow_with_the_moving_share_but_no_faster() {
    assert_eq!(mean_counts(0, RADIUS).unwrap(), [0.0; 3]);
    let [few, all] = [10, 100].map(|moving| mean_counts(moving, RADIUS).unwrap());
    for (few, all) in few.into_iter().zip(all) {
        assert!(few < all && all < 10.0 * few, "{few} {all}");
    }
}
