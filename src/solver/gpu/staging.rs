//! A buffer through which copies reach the host.

use super::device::{Gpu, lost};
use super::layout::Frame;
use super::storage::Storage;
use super::waiting::Mapping;
use crate::Error;
use bytemuck::Pod;
use std::task::{Context, Poll};

/// A batch's number, which ends each copy.
const STAMP_BYTES: u64 = 4;

/// A buffer, where to start in it, and how many bytes to copy.
pub(super) type Part<'a> = (&'a wgpu::Buffer, usize, usize);

#[derive(Default)]
pub(super) struct Staging {
    buffer: Option<wgpu::Buffer>,
    bytes: u64,
    stamp: u32,
    mapping: Option<Mapping>,
}

/// Reads records from bytes of any alignment.
pub(super) struct Cursor<'a>(&'a [u8]);

impl<'a> Cursor<'a> {
    pub fn bytes(&mut self, count: usize) -> &'a [u8] {
        self.0.split_off(..count).expect("the manifest lists what was copied")
    }

    pub fn records<T: Pod>(&mut self, count: usize) -> impl Iterator<Item = T> + use<'a, T> {
        let bytes = self.bytes(count * size_of::<T>());
        bytes.chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned)
    }

    pub fn fill<T: Pod>(&mut self, records: &mut [T]) {
        let target: &mut [u8] = bytemuck::cast_slice_mut(records);
        target.copy_from_slice(self.bytes(target.len()));
    }
}

impl Staging {
    pub fn is_pending(&self) -> bool {
        self.mapping.is_some()
    }

    /// Whether [`receive`](Self::receive) may have to block.
    pub fn is_awaited(&self) -> bool {
        self.mapping.as_ref().is_some_and(|mapping| !mapping.is_answered())
    }

    /// Ends `encoder` with copies of `parts`, for the batch numbered `stamp`, and submits it.
    /// Returns the bytes that will come back.
    pub fn submit<'a>(
        &mut self,
        (gpu, storage): (&Gpu, &Storage),
        mut encoder: wgpu::CommandEncoder,
        stamp: u32,
        parts: impl Iterator<Item = Part<'a>> + Clone,
    ) -> u64 {
        let parts = parts.filter(|part| part.2 > 0);
        self.bytes = STAMP_BYTES + parts.clone().map(|part| part.2 as u64).sum::<u64>();
        self.stamp = stamp;
        let roomy = self.buffer.take().filter(|buffer| buffer.size() >= self.bytes);
        let buffer = self.buffer.insert(roomy.unwrap_or_else(|| {
            gpu.device.create_buffer(&wgpu::BufferDescriptor {
                label: Some("readback"),
                size: (self.bytes + self.bytes / 8).next_multiple_of(16),
                usage: wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST,
                mapped_at_creation: false,
            })
        }));
        let mut at = 0;
        for (source, start, bytes) in parts {
            encoder.copy_buffer_to_buffer(source, start as u64, buffer, at, bytes as u64);
            at += bytes as u64;
        }
        // Last, so that it vouches for all before it. A lost device drops work with no error, and
        // the buffer would still hold an earlier batch.
        let stamp = std::mem::offset_of!(Frame, stamp) as u64;
        encoder.copy_buffer_to_buffer(&storage.frames, stamp, buffer, at, STAMP_BYTES);
        let submission = gpu.queue.submit([encoder.finish()]);
        self.mapping = Some(Mapping::request(buffer, self.bytes, submission));
        self.bytes
    }

    /// Ready once [`receive`](Self::receive) would not block.
    pub fn poll(&mut self, gpu: &Gpu, context: &mut Context) -> Poll<()> {
        self.mapping.as_mut().map_or(Poll::Ready(()), |mapping| mapping.poll(gpu, context))
    }

    /// Waits for the copies, and hands them to `read`.
    pub fn receive<T>(&mut self, gpu: &Gpu, read: impl FnOnce(Cursor) -> T) -> Result<T, Error> {
        let (mapping, buffer) = self.mapping.take().zip(self.buffer.as_ref()).ok_or_else(lost)?;
        mapping.wait(gpu)?;
        let view = buffer.get_mapped_range(..self.bytes).map_err(|_| lost())?;
        let result = view.strip_suffix(&self.stamp.to_ne_bytes()).map(|parts| read(Cursor(parts)));
        drop(view);
        buffer.unmap();
        result.ok_or_else(lost)
    }
}
