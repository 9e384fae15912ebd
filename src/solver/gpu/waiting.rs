//! Waiting for a buffer to be mapped, on a device that may be lost meanwhile.

use super::device::{Gpu, lost};
use crate::Error;
use crate::clock::Instant;
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, RecvTimeoutError, TryRecvError, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::task::{Context, Poll, Waker};
use std::time::Duration;

const SHORTEST_NAP: Duration = Duration::from_micros(50);
const LONGEST_NAP: Duration = Duration::from_millis(2);

thread_local! {
    static IS_GIVING_UP: Cell<bool> = const { Cell::new(false) };
}

/// Runs `poll` so that a step which is waiting for a browser's GPU ends, with [`cannot_wait`].
pub(crate) fn giving_up<T>(poll: impl FnOnce() -> T) -> T {
    let before = IS_GIVING_UP.replace(true);
    let outcome = poll();
    IS_GIVING_UP.set(before);
    outcome
}

pub(super) fn is_giving_up(gpu: &Gpu) -> bool {
    gpu.is_in_browser && IS_GIVING_UP.get()
}

pub(super) fn cannot_wait() -> Error {
    Error::Backend(
        "a browser cannot wait for its GPU; use `World::start_step`, and await the step or \
         collect it once it is ready"
            .to_owned(),
    )
}

/// A request to map a buffer, once the submission that fills it has run.
pub(super) struct Mapping {
    submission: wgpu::SubmissionIndex,
    is_mapped: Mutex<Receiver<bool>>,
    /// What `is_mapped` has said to a poll.
    answer: Option<bool>,
    waker: Arc<Mutex<Option<Waker>>>,
    /// When the device was last known not to be lost.
    checked: Instant,
}

/// Asks for the first `bytes` of `buffer`. The answer is whether they were mapped, and `then` follows it.
pub(super) fn request_map(
    buffer: &wgpu::Buffer,
    bytes: u64,
    then: impl FnOnce() + Send + 'static,
) -> Receiver<bool> {
    let (sender, receiver) = sync_channel(1);
    buffer.map_async(wgpu::MapMode::Read, ..bytes, move |result| {
        _ = sender.send(result.is_ok());
        then();
    });
    receiver
}

impl Mapping {
    pub fn request(buffer: &wgpu::Buffer, bytes: u64, submission: wgpu::SubmissionIndex) -> Self {
        let waker: Arc<Mutex<Option<Waker>>> = Arc::default();
        let shared = waker.clone();
        let wake = move || {
            let waker = shared.lock().unwrap_or_else(PoisonError::into_inner).take();
            waker.into_iter().for_each(Waker::wake);
        };
        let is_mapped = Mutex::new(request_map(buffer, bytes, wake));
        Self { submission, is_mapped, answer: None, waker, checked: Instant::now() }
    }

    pub fn is_answered(&self) -> bool {
        self.answer.is_some()
    }

    /// Ready once [`wait`](Self::wait) would not block.
    pub fn poll(&mut self, gpu: &Gpu, context: &mut Context) -> Poll<()> {
        if self.answer.is_none() {
            *self.waker.lock().unwrap_or_else(PoisonError::into_inner) =
                Some(context.waker().clone());
            self.answer = if cfg!(target_family = "wasm") {
                // A browser answers unasked, and refuses if the device is lost.
                self.is_mapped.get_mut().unwrap_or_else(PoisonError::into_inner).try_recv().ok()
            } else {
                gpu.guard(|| self.look(gpu)).unwrap_or(Some(false))
            };
        }
        if self.answer.is_some() {
            return Poll::Ready(());
        }
        // Only a browser runs the callback unasked.
        if cfg!(not(target_family = "wasm")) {
            context.waker().wake_by_ref();
        }
        Poll::Pending
    }

    /// Runs the callbacks that are due, and returns the answer if there is one.
    fn look(&mut self, gpu: &Gpu) -> Result<Option<bool>, Error> {
        if cfg!(panic = "abort") {
            gpu.queue.submit([]);
        } else {
            poll_device(gpu, wgpu::PollType::Poll)?;
        }
        match self.is_mapped.get_mut().unwrap_or_else(PoisonError::into_inner).try_recv() {
            Ok(is_mapped) => Ok(Some(is_mapped)),
            Err(TryRecvError::Empty) if self.checked.elapsed() < LONGEST_NAP => Ok(None),
            Err(TryRecvError::Empty) if !is_lost(gpu) => {
                self.checked = Instant::now();
                Ok(None)
            }
            Err(_) => Err(lost()),
        }
    }

    /// Blocks until the buffer is mapped.
    pub fn wait(self, gpu: &Gpu) -> Result<(), Error> {
        let is_mapped = self.is_mapped.into_inner().unwrap_or_else(PoisonError::into_inner);
        let answer = match self.answer {
            Some(answer) => answer,
            None if cfg!(panic = "abort") => return wait_without_polling(gpu, &is_mapped),
            None => {
                let submission_index = Some(self.submission);
                poll_device(gpu, wgpu::PollType::Wait { submission_index, timeout: None })?;
                // Another thread's wait on this device may be the one that runs the callback.
                is_mapped.recv() == Ok(true)
            }
        };
        answer.then_some(()).ok_or_else(lost)
    }
}

/// `Device::poll` panics if the device is lost meanwhile, and no error scope catches that.
fn poll_device(gpu: &Gpu, how: wgpu::PollType) -> Result<(), Error> {
    let status = catch_unwind(AssertUnwindSafe(|| gpu.device.poll(how)));
    matches!(status, Ok(Ok(_))).then_some(()).ok_or_else(lost)
}

/// An empty submission also runs the callbacks that are due, and never panics.
pub(super) fn wait_without_polling(gpu: &Gpu, is_mapped: &Receiver<bool>) -> Result<(), Error> {
    let start = Instant::now();
    loop {
        gpu.queue.submit([]);
        let nap = (start.elapsed() / 16).clamp(SHORTEST_NAP, LONGEST_NAP);
        match is_mapped.recv_timeout(nap) {
            Ok(true) => return Ok(()),
            Err(RecvTimeoutError::Timeout) if nap < LONGEST_NAP || !is_lost(gpu) => {}
            _ => return Err(lost()),
        }
    }
}

/// A lost device refuses at once to map a new buffer. Its callback for that news cannot be used,
/// as it may be the caller's.
fn is_lost(gpu: &Gpu) -> bool {
    // The refusal is also an error, which says no more than that the buffer is invalid.
    let _ignored = gpu.device.push_error_scope(wgpu::ErrorFilter::Validation);
    let probe = gpu.device.create_buffer(&wgpu::BufferDescriptor {
        label: Some("probe"),
        size: wgpu::MAP_ALIGNMENT,
        usage: wgpu::BufferUsages::MAP_READ,
        mapped_at_creation: false,
    });
    request_map(&probe, wgpu::MAP_ALIGNMENT, || ()).try_recv() == Ok(false)
}
