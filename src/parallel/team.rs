//! Threads that stand by through a step, to take their part of each pass at once.
//!
//! A pass lasts some ten microseconds. A pool's idle threads take longer than that to wake, and even
//! a task that is handed to one that is awake moves a dozen cache lines from core to core. An offer
//! to a member of the team moves a few.

use crate::clock::Instant;
use crate::geometry::simd::set_bits;
use std::cell::Cell;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicU64};
use std::time::Duration;

/// One for each bit of [`Team::present`].
pub(super) const MOST_THREADS: usize = 64;
/// With nothing to do for this long a member leaves, so it never blocks the pool for good.
const MOST_IDLE: Duration = Duration::from_millis(2);
/// A thread that waits looks this often before it lets others have its core.
const LOOKS: u32 = 256;

/// A pass. Its argument is the rank of the thread among those that share it.
type Job<'a> = &'a (dyn Fn(usize) + Sync);

struct Offer<'a> {
    job: Job<'a>,
    /// The threads that share it, as bits.
    threads: u64,
}

/// Null, an [`Offer`] or [`TAKEN`], on cache lines of its own.
#[repr(align(128))]
struct Desk(AtomicPtr<()>);

const TAKEN: *mut () = std::ptr::dangling_mut();

struct Team {
    leader: usize,
    /// A bit for each thread of the pool that is a member now.
    present: AtomicU64,
    is_done: AtomicBool,
    desks: [Desk; MOST_THREADS],
}

thread_local! {
    /// The team that this thread leads, while it is not in a pass.
    static LED: Cell<*const Team> = const { Cell::new(std::ptr::null()) };
}

/// Runs a closure when it is dropped, so in a panic too.
struct Finally<F: FnMut()>(F);

impl<F: FnMut()> Drop for Finally<F> {
    fn drop(&mut self) {
        self.0();
    }
}

fn rank_in(threads: u64, thread: usize) -> usize {
    (threads & !(u64::MAX << thread)).count_ones() as usize
}

fn own_thread() -> Option<usize> {
    rayon::current_thread_index().filter(|&thread| thread < MOST_THREADS)
}

/// Runs `work` on this thread of the current pool, with up to `threads` in all standing by for its passes.
pub(crate) fn with_team<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    let threads = threads.min(rayon::current_num_threads()).min(MOST_THREADS);
    let Some(leader) = own_thread().filter(|_| threads > 1) else { return work() };
    let team = &Team {
        leader,
        present: AtomicU64::new(0),
        is_done: AtomicBool::new(false),
        desks: std::array::from_fn(|_| Desk(AtomicPtr::default())),
    };
    team.recruit(threads - 1, || {
        let outer = LED.replace(team);
        let _disband = Finally(|| {
            LED.set(outer);
            team.is_done.store(true, Relaxed);
        });
        work()
    })
}

/// Some of the team that this thread leads, as bits. The leader is left out.
#[derive(Clone, Copy)]
pub(super) struct Members(u64);

fn with_led<T>(work: impl FnOnce(Option<&Team>) -> T) -> T {
    let led = LED.take();
    let _lead_again = Finally(|| LED.set(led));
    // SAFETY: `with_team` takes the pointer back before its team goes.
    work(unsafe { led.as_ref() })
}

impl Members {
    /// Those that are standing by, but no more than make `count` with the leader.
    pub fn up_to(count: usize) -> Self {
        let mut members = Self(with_led(|team| team.map_or(0, |team| team.present.load(Relaxed))));
        while members.len() > count.max(1) {
            members.0 &= members.0 - 1;
        }
        members
    }

    /// With the leader.
    pub fn len(self) -> usize {
        self.0.count_ones() as usize + 1
    }

    /// Calls `job` with each rank under [`len`](Self::len), side by side. A thread gets the same rank
    /// each time.
    pub fn share(self, job: Job) {
        with_led(|team| match team {
            Some(team) => team.run(&Offer { job, threads: self.0 | 1 << team.leader }),
            None => (0..self.len()).for_each(job),
        });
    }
}

impl Team {
    /// Unlike a scope, a chain of joins allocates nothing.
    fn recruit<T: Send>(&self, members: usize, work: impl FnOnce() -> T + Send) -> T {
        match members {
            0 => work(),
            _ => rayon::join(|| self.recruit(members - 1, work), || self.serve()).0,
        }
    }

    fn run(&self, offer: &Offer) {
        let leader = self.leader;
        let address = std::ptr::from_ref(offer).cast_mut().cast();
        let members = || set_bits(offer.threads & !(1 << leader));
        let withdraw = |member: usize| {
            self.desks[member].0.compare_exchange(address, std::ptr::null_mut(), Acquire, Acquire)
        };
        let _all_are_done = Finally(|| {
            for member in members() {
                let desk = &self.desks[member].0;
                // Only in a panic can the offer still lie there.
                if desk.load(Relaxed) == address {
                    _ = withdraw(member);
                }
                while !(0..LOOKS).any(|_| pause(desk.load(Acquire).is_null())) {
                    std::thread::yield_now();
                }
            }
        });
        members().for_each(|member| self.desks[member].0.store(address, Release));
        (offer.job)(rank_in(offer.threads, leader));
        for member in members() {
            // A member that has lost its core holds nothing up.
            if self.desks[member].0.load(Relaxed) == address && withdraw(member).is_ok() {
                (offer.job)(rank_in(offer.threads, member));
            }
        }
    }

    fn serve(&self) {
        let Some(own) = own_thread().filter(|&own| own != self.leader && LED.get().is_null())
        else {
            return;
        };
        if self.present.fetch_or(1 << own, Relaxed) >> own & 1 == 1 {
            return;
        }
        let _leave = Finally(|| _ = self.present.fetch_and(!(1 << own), Relaxed));
        let mut idle_since = None;
        while !self.is_done.load(Relaxed) {
            if (0..LOOKS).any(|_| pause(self.take_offer(own))) {
                idle_since = None;
            } else if idle_since.get_or_insert_with(Instant::now).elapsed() > MOST_IDLE {
                break;
            } else if rayon::yield_now() != Some(rayon::Yield::Executed) {
                std::thread::yield_now();
            }
        }
    }

    /// Does this member's part of a pass, if one is on offer.
    fn take_offer(&self, own: usize) -> bool {
        let desk = &self.desks[own].0;
        let address = desk.load(Relaxed);
        if address.is_null() || desk.compare_exchange(address, TAKEN, AcqRel, Relaxed).is_err() {
            return false;
        }
        let _done = Finally(|| desk.store(std::ptr::null_mut(), Release));
        // SAFETY: only `run` puts an address on a desk, that of its offer, and it does not return
        // or unwind while the desk is taken.
        let offer = unsafe { &*address.cast::<Offer>() };
        (offer.job)(rank_in(offer.threads, own));
        true
    }
}

/// Passes `is_found` on, and tells the processor that this is a wait if it is not.
fn pause(is_found: bool) -> bool {
    if !is_found {
        std::hint::spin_loop();
    }
    is_found
}
