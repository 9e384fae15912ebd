//! Sharing a pass among threads so that each finds its data in its own cache.
//!
//! Every thread has a home range of the items, and helps with the others' only once that is done.
//! Where passes run forwards and backwards in turn, each starts on the items touched last.

use arrayvec::ArrayVec;
use rayon::iter::plumbing::{Producer, ProducerCallback};
use rayon::prelude::*;
use std::sync::{Mutex, PoisonError};

/// Fewer items than this are not worth handing to another thread.
const LEAST_RANGE: usize = 3;
const MOST_RANGES: usize = 64;
/// A thread takes this part of what is left of a range, so that all finish at about one time.
const CHUNKS: usize = 4;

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
    items.with_producer(Pass { count, direction, work });
}

struct Pass<F> {
    count: usize,
    direction: Direction,
    work: F,
}

/// What is left of a thread's range, on cache lines of its own.
#[repr(align(128))]
struct Range<P>(Mutex<Option<(P, usize)>>);

impl<P: Producer> Range<P> {
    fn take(&self, is_from_front: bool) -> Option<P> {
        let mut left = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let (items, count) = left.take().filter(|&(_, count)| count > 0)?;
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
        let Self { mut count, direction, work } = self;
        let run = |items: P| {
            let mut items = items.into_iter();
            let is_forwards = direction == Direction::Forwards;
            while let Some(item) = if is_forwards { items.next() } else { items.next_back() } {
                work(item);
            }
        };
        let threads = rayon::current_num_threads().min(count / LEAST_RANGE).min(MOST_RANGES);
        if threads < 2 {
            return run(items);
        }
        let mut ranges = ArrayVec::<_, MOST_RANGES>::new();
        for threads_left in (1..=threads).rev() {
            let share = count / threads_left;
            let (range, rest) = items.split_at(share);
            ranges.push(Range(Mutex::new(Some((range, share)))));
            (items, count) = (rest, count - share);
        }
        (0..threads).into_par_iter().with_max_len(1).for_each(|_| {
            let home = rayon::current_thread_index().unwrap_or(0);
            for away in 0..threads {
                // A helper starts from the end that the range's own thread would reach last.
                let is_from_front = (direction == Direction::Forwards) == (away == 0);
                while let Some(items) = ranges[(home + away) % threads].take(is_from_front) {
                    run(items);
                }
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_item_is_visited_once() {
        for threads in [1, 2, 7, MOST_RANGES + 1] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            for count in [0, 1, 5, 6, 23, 1000] {
                let mut visits = vec![0; count];
                for direction in [Direction::Forwards, Direction::Backwards] {
                    pool.install(|| {
                        parallel_for(visits.par_iter_mut(), direction, |item| *item += 1)
                    });
                }
                assert_eq!(visits, vec![2; count]);
            }
        }
    }
}
