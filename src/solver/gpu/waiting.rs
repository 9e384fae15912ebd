//! Waiting for a buffer to be mapped, on a device that may be lost meanwhile.

use super::device::{Gpu, lost};
use crate::Error;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::{Duration, Instant};

const SHORTEST_NAP: Duration = Duration::from_micros(50);
const LONGEST_NAP: Duration = Duration::from_millis(2);

/// Asks for the first `bytes` of `buffer`. The answer is whether they were mapped.
pub(super) fn request_map(buffer: &wgpu::Buffer, bytes: u64) -> Receiver<bool> {
    let (sender, receiver) = sync_channel(1);
    buffer.map_async(wgpu::MapMode::Read, ..bytes, move |result| _ = sender.send(result.is_ok()));
    receiver
}

/// Blocks until `submission` has run and its buffer is mapped.
pub(super) fn wait(
    gpu: &Gpu,
    submission: wgpu::SubmissionIndex,
    is_mapped: &Receiver<bool>,
) -> Result<(), Error> {
    // `Device::poll` panics if the device is lost in mid-wait, and no error scope catches that.
    if cfg!(panic = "abort") {
        return wait_without_polling(gpu, is_mapped);
    }
    let wait = wgpu::PollType::Wait { submission_index: Some(submission), timeout: None };
    let status = catch_unwind(AssertUnwindSafe(|| gpu.device.poll(wait)));
    // Another thread's wait on this device may be the one that runs the callback.
    (matches!(status, Ok(Ok(_))) && is_mapped.recv() == Ok(true)).then_some(()).ok_or_else(lost)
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
    request_map(&probe, wgpu::MAP_ALIGNMENT).try_recv() == Ok(false)
}
