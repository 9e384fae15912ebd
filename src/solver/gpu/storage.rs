//! The solver's buffers, their growth and their bind groups.

use super::device::Gpu;
use super::layout::*;
use crate::Error;
use crate::solver::particles::{Cell, Motion};
use wgpu::{Buffer, BufferUsages};

/// Enough to bind, whatever the record.
const LEAST_BYTES: u64 = 256;
const VECTOR_BYTES: u64 = 16;
const LINKS_PER_TILE: u64 = (TILE * RING_PLACES) as u64;
/// Links kept in the pool for each tile: one for every fourth particle.
const POOL_PER_TILE: u64 = TILE as u64 / 4;
/// A tile's share of the buffer of cells, with its entry in the list of those awake.
const CELL_BYTES_PER_TILE: u64 = (CELL_ARRAYS * TILE) as u64 * VECTOR_BYTES + 4;

/// Which of the bind groups.
#[derive(Clone, Copy)]
pub(super) enum Binding {
    Plain,
    /// With the frame's `is_marked` set.
    Marked,
    Upload,
}

/// The buffers whose contents are written afresh whenever they are needed.
#[derive(Clone, Copy)]
pub(super) enum Scratch {
    Bodies,
    Counters,
    Nodes,
    Uploads,
}

pub(super) struct Storage {
    pub frames: Buffer,
    pub tables: Buffer,
    pub motions: Buffer,
    pub cells: Buffer,
    pub matter: Buffer,
    /// The pool, then the tiles' rows.
    pub links: Buffer,
    /// The same shape.
    own_faces: Buffer,
    pub pool_links: u64,
    /// The list of awake tiles as `cells` holds it.
    pub awake: Vec<u32>,
    tiles: u64,
    scratch: [Buffer; 4],
    bind_groups: Option<[wgpu::BindGroup; 3]>,
}

fn allocate(gpu: &Gpu, label: &str, size: u64, usage: BufferUsages) -> Buffer {
    gpu.device.create_buffer(&wgpu::BufferDescriptor {
        label: Some(label),
        size: size.max(LEAST_BYTES),
        usage: usage | BufferUsages::COPY_SRC | BufferUsages::COPY_DST,
        mapped_at_creation: false,
    })
}

fn largest_buffer(gpu: &Gpu) -> u64 {
    let limits = gpu.device.limits();
    limits.max_storage_buffer_binding_size.min(limits.max_buffer_size) & !15
}

fn too_large(what: impl std::fmt::Display) -> Error {
    Error::Backend(format!("{what}; use a larger spacing or the CPU back end"))
}

/// The most tiles that the device can hold and dispatch.
fn most_tiles(gpu: &Gpu) -> u64 {
    let link_bytes = LINK_BYTES * (LINKS_PER_TILE + POOL_PER_TILE);
    let matter_bytes = u64::from(TILE) * size_of::<Matter>() as u64;
    let by_memory = largest_buffer(gpu) / link_bytes.max(matter_bytes).max(CELL_BYTES_PER_TILE);
    let by_dispatch = gpu.device.limits().max_compute_workgroups_per_dimension.min(MOST_TILES);
    by_memory.min(by_dispatch.into())
}

pub(super) fn check_capacity(gpu: &Gpu, slots: usize) -> Result<(), Error> {
    let most = most_tiles(gpu) * u64::from(TILE);
    if slots as u64 > most {
        return Err(too_large(format!("this GPU holds {most} particles, not {slots}")));
    }
    Ok(())
}

impl Storage {
    pub fn new(gpu: &Gpu) -> Self {
        let empty = |label| allocate(gpu, label, 0, BufferUsages::STORAGE);
        Self {
            frames: allocate(gpu, "frames", 2 * size_of::<Frame>() as u64, BufferUsages::UNIFORM),
            tables: allocate(gpu, "tables", TABLES_BYTES, BufferUsages::UNIFORM),
            motions: empty("motions"),
            cells: empty("cells"),
            matter: empty("matter"),
            links: empty("links"),
            own_faces: empty("own faces"),
            pool_links: 0,
            awake: Vec::new(),
            tiles: 0,
            scratch: ["bodies", "counters", "nodes", "uploads"].map(empty),
            bind_groups: None,
        }
    }

    /// Empties every ring, and the slots from `slot_count` on, which must be vacant when the
    /// world grows into them again.
    pub fn clear_beyond(&mut self, encoder: &mut wgpu::CommandEncoder, slot_count: usize) {
        self.awake.clear();
        encoder.clear_buffer(&self.links, 0, None);
        encoder.clear_buffer(&self.own_faces, 0, None);
        let arrays = [
            (&self.motions, size_of::<Motion>()),
            (&self.cells, size_of::<Cell>()),
            (&self.matter, size_of::<Matter>()),
        ];
        for (buffer, record) in arrays {
            encoder.clear_buffer(buffer, (slot_count * record) as u64, None);
        }
    }

    /// The length of each of the arrays that share a buffer.
    pub fn stride(&self) -> u32 {
        self.tiles as u32 * TILE
    }

    pub fn most_contacts(&self) -> u32 {
        let vectors = (self.motions.size() / VECTOR_BYTES) as u32;
        vectors.saturating_sub(MOTION_ARRAYS * self.stride()) / CONTACT_VECTORS
    }

    /// Where the list of awake tiles is in `cells`, in bytes.
    pub fn awake_offset(&self) -> u64 {
        u64::from(CELL_ARRAYS * self.stride()) * VECTOR_BYTES
    }

    /// Makes room for `slots` particles and `pool_links` links of long rings, keeping what is
    /// there.
    pub fn grow(&mut self, gpu: &Gpu, slots: usize, pool_links: u32) -> Result<(), Error> {
        let (needed, pool_links) = ((slots as u64).div_ceil(TILE.into()), u64::from(pool_links));
        if needed <= self.tiles && pool_links <= self.pool_links {
            return Ok(());
        }
        check_capacity(gpu, slots)?;
        let tiles = if needed > self.tiles { needed + needed / 8 + 4 } else { self.tiles };
        let tiles = tiles.min(most_tiles(gpu));
        let room = largest_buffer(gpu) / LINK_BYTES - tiles * LINKS_PER_TILE;
        if pool_links > room {
            return Err(too_large("the neighbour lists do not fit on this GPU"));
        }
        // The substeps read links in pairs, so the rows start at an even place.
        let pool_links = (2 * pool_links).max(tiles * POOL_PER_TILE).min(room) & !1;

        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        let kept_slots = self.tiles * u64::from(TILE);
        let stride = tiles * u64::from(TILE);
        let array_bytes = stride * VECTOR_BYTES;
        // The pool has a contact for every slot, or as many as fit.
        let motion_bytes =
            (u64::from(MOTION_ARRAYS + CONTACT_VECTORS) * array_bytes).min(largest_buffer(gpu));
        for (buffer, label, record, bytes) in [
            (&mut self.motions, "motions", size_of::<Motion>() as u64, motion_bytes),
            (
                &mut self.cells,
                "cells",
                size_of::<Cell>() as u64,
                (tiles * CELL_BYTES_PER_TILE).next_multiple_of(VECTOR_BYTES),
            ),
            (
                &mut self.matter,
                "matter",
                size_of::<Matter>() as u64,
                stride * size_of::<Matter>() as u64,
            ),
        ] {
            let larger = allocate(gpu, label, bytes, BufferUsages::STORAGE);
            encoder.copy_buffer_to_buffer(buffer, 0, &larger, 0, kept_slots * record);
            *buffer = larger;
        }
        let [old_pool, pool, old_rows, rows] =
            [self.pool_links, pool_links, self.tiles * LINKS_PER_TILE, tiles * LINKS_PER_TILE]
                .map(|links| links * LINK_BYTES);
        let links = allocate(gpu, "links", pool + rows, BufferUsages::STORAGE);
        encoder.copy_buffer_to_buffer(&self.links, 0, &links, 0, old_pool.min(pool));
        encoder.copy_buffer_to_buffer(&self.links, old_pool, &links, pool, old_rows);
        gpu.queue.submit([encoder.finish()]);
        self.awake.clear();
        // The next cell pass writes all of these that are not zero.
        self.own_faces = allocate(gpu, "own faces", pool + rows, BufferUsages::STORAGE);
        (self.links, self.pool_links, self.tiles, self.bind_groups) =
            (links, pool_links, tiles, None);
        Ok(())
    }

    pub fn scratch(&self, which: Scratch) -> &Buffer {
        &self.scratch[which as usize]
    }

    /// Makes a scratch buffer at least `bytes` long, and says whether that emptied it.
    pub fn reserve(&mut self, gpu: &Gpu, which: Scratch, bytes: u64) -> Result<bool, Error> {
        if bytes <= self.scratch(which).size() {
            return Ok(false);
        }
        if bytes > largest_buffer(gpu) {
            return Err(too_large(format!("this GPU cannot bind a buffer of {bytes} bytes")));
        }
        let size = (bytes + bytes / 4).next_multiple_of(16).min(largest_buffer(gpu));
        self.scratch[which as usize] = allocate(gpu, "scratch", size, BufferUsages::STORAGE);
        self.bind_groups = None;
        Ok(true)
    }

    pub fn bind_group(&mut self, gpu: &Gpu, binding: Binding) -> wgpu::BindGroup {
        let groups = self.bind_groups.take().unwrap_or_else(|| {
            [(0, Scratch::Nodes), (1, Scratch::Nodes), (0, Scratch::Uploads)]
                .map(|(frame, last)| self.bind(gpu, frame, last))
        });
        self.bind_groups.insert(groups)[binding as usize].clone()
    }

    /// In the order of `shaders/common.wgsl`.
    fn bind(&self, gpu: &Gpu, frame: u64, last: Scratch) -> wgpu::BindGroup {
        let frame = wgpu::BindingResource::Buffer(wgpu::BufferBinding {
            buffer: &self.frames,
            offset: frame * size_of::<Frame>() as u64,
            size: wgpu::BufferSize::new(size_of::<Frame>() as u64),
        });
        let buffers = [
            &self.tables,
            &self.motions,
            &self.cells,
            &self.links,
            &self.own_faces,
            &self.matter,
            self.scratch(Scratch::Bodies),
            self.scratch(Scratch::Counters),
            self.scratch(last),
        ];
        let resources = [frame].into_iter().chain(buffers.map(Buffer::as_entire_binding));
        let entries: Vec<_> = (0..)
            .zip(resources)
            .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource })
            .collect();
        gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("vorofluid solver"),
            layout: gpu.kernels.layout(&gpu.device),
            entries: &entries,
        })
    }
}
