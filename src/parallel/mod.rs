//! Sharing a pass among threads so that each finds its data in its own cache.
//!
//! Every thread has a home range of the items, and helps with the others' only once that is done.
//! Where passes run forwards and backwards in turn, each starts on the items touched last.

mod team;

pub(crate) use team::with_team;

use arrayvec::ArrayVec;
use rayon::iter::plumbing::{Producer, ProducerCallback};
use rayon::prelude::*;
use std::sync::{Mutex, PoisonError};
use team::{MOST_THREADS, Members};

/// A thread takes this part of what is left of a range, so that all finish at about one time.
const CHUNKS: usize = 4;

/// How finely a pass is shared.
#[derive(Clone, Copy)]
struct Grain {
    /// With no team standing by, fewer items than this are not worth handing to another thread.
    least: usize,
    /// A helper leaves a range its last items, up to this many: fetching their data takes longer than
    /// the range's own thread would.
    spared: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Direction {
    Forwards,
    Backwards,
}

/// Calls `work` once for each of `items`, on the threads of the current pool.
pub(crate) fn parallel_for<I: IndexedParallelIterator>(
    items: I,
    direction: Direction,
    work: impl Fn(I::Item) + Sync,
) {
    let count = items.len();
    items.with_producer(Pass { count, grain: Grain { least: 3, spared: 1 }, direction, work });
}

/// Likewise for items so large that one is worth a thread.
pub(crate) fn parallel_for_large<I: IndexedParallelIterator>(
    items: I,
    work: impl Fn(I::Item) + Sync,
) {
    let (count, grain) = (items.len(), Grain { least: 1, spared: 0 });
    items.with_producer(Pass { count, grain, direction: Direction::Forwards, work });
}

struct Pass<F> {
    count: usize,
    grain: Grain,
    direction: Direction,
    work: F,
}

/// What is left of a thread's range, on cache lines of its own.
#[repr(align(128))]
struct Range<P>(Mutex<Option<(P, usize)>>);

impl<P: Producer> Range<P> {
    fn take(&self, is_from_front: bool, spared: usize) -> Option<P> {
        let mut left = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let (items, count) = left.take_if(|(_, count)| *count > spared)?;
        let kept = count - count.div_ceil(CHUNKS);
        let (front, back) = items.split_at(if is_from_front { count - kept } else { kept });
        let (taken, rest) = if is_from_front { (front, back) } else { (back, front) };
        *left = Some((rest, kept));
        Some(taken)
    }
}

impl<T, F: Fn(T) + Sync> ProducerCallback<T> for Pass<F> {
    type Output = ();

    fn callback<P: Producer<Item = T>>(self, mut items: P) {
        let Self { mut count, grain, direction, work } = self;
        let run = |items: P| {
            let mut items = items.into_iter();
            let is_forwards = direction == Direction::Forwards;
            while let Some(item) = if is_forwards { items.next() } else { items.next_back() } {
                work(item);
            }
        };
        let of_pool = rayon::current_num_threads().min(count / grain.least).min(MOST_THREADS);
        let team = Some(Members::up_to(count)).filter(|team| team.len() >= of_pool);
        let threads = team.map_or(of_pool, Members::len);
        if threads < 2 {
            return run(items);
        }
        let mut ranges = ArrayVec::<_, MOST_THREADS>::new();
        for threads_left in (1..=threads).rev() {
            let share = count / threads_left;
            let (range, rest) = items.split_at(share);
            ranges.push(Range(Mutex::new(Some((range, share)))));
            (items, count) = (rest, count - share);
        }
        let job = |home: usize| {
            for away in 0..threads {
                // A helper starts from the end that the range's own thread would reach last.
                let is_from_front = (direction == Direction::Forwards) == (away == 0);
                let (range, spared) =
                    (&ranges[(home + away) % threads], grain.spared * away.min(1));
                while let Some(items) = range.take(is_from_front, spared) {
                    run(items);
                }
            }
        };
        match team {
            Some(team) => team.share(&job),
            None => (0..threads).into_par_iter().with_max_len(1).for_each(job),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::panic::{AssertUnwindSafe, catch_unwind};

    fn pool_of(threads: usize) -> rayon::ThreadPool {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap()
    }

    fn visit_all(count: usize) {
        let mut visits = vec![0; count];
        for _ in 0..50 {
            for direction in [Direction::Forwards, Direction::Backwards] {
                parallel_for(visits.par_iter_mut(), direction, |item| *item += 1);
            }
            parallel_for_large(visits.par_iter_mut(), |item| *item += 1);
        }
        assert_eq!(visits, vec![150; count]);
    }

    /// Runs `work` once a second thread has joined the team.
    fn with_pair(work: impl Fn() + Sync) {
        let has_run = || (Members::up_to(2).len() == 2).then(&work).is_some();
        while !with_team(2, || (0..1000).any(|_| (std::thread::yield_now(), has_run()).1)) {}
    }

    #[test]
    fn every_item_is_visited_once() {
        for threads in [1, 2, 7, MOST_THREADS + 1] {
            let pool = pool_of(threads);
            for count in [0, 1, 5, 6, 23, 1000] {
                for team in [1, 2, threads] {
                    pool.install(|| with_team(team, || visit_all(count)));
                }
            }
        }
    }

    #[test]
    fn teams_share_a_pool_and_nest() {
        pool_of(3).install(|| {
            (0..8).into_par_iter().for_each(|_| {
                with_team(3, || {
                    parallel_for_large((0..4).into_par_iter(), |_| with_team(3, || visit_all(40)))
                });
            });
        });
    }

    #[test]
    fn a_panic_on_either_thread_reaches_the_caller() {
        let pool = pool_of(2);
        for faulty in [0, 19] {
            let pass =
                || parallel_for_large((0..20).into_par_iter(), |item| assert!(item != faulty));
            assert!(catch_unwind(AssertUnwindSafe(|| pool.install(|| with_pair(pass)))).is_err());
            pool.install(|| with_pair(|| visit_all(20)));
        }
    }
}
