//! The records that the host and the shaders share, beyond those of the model.

use crate::solver::boundary::Body;
use crate::solver::model::{MAX_MATERIALS, shared_constants};
use crate::solver::params::{Coefficients, Params};
use crate::solver::particles::{self, Bonds, Cell, Motion, Particles, Stress};
use bytemuck::{Pod, Zeroable};
use glam::Vec2;

shared_constants! {
    TILE: u32 = particles::TILE as u32;
    WORKGROUP: u32 = 64;
    /// A ring's head, and room for seven links.
    RING_ROWS: u32 = 8;
    /// Rows of 128 bits, for as many tiles as one dispatch can reach.
    AWAKE_ROWS: u32 = 512;
    REACTION_WORDS: u32 = 6;
    REPORT_WORDS: u32 = size_of::<Report>() as u32 / 4;
    EDIT_WORDS: u32 = size_of::<Edit>() as u32 / 4;
}

/// A neighbour's slot and its face.
pub(super) const LINK_BYTES: u64 = 12;
pub(super) const WIDE_FACE_BYTES: u64 = 8;
/// Where the tiles' bits start among the tables, and where they end.
pub(super) const AWAKE_OFFSET: u64 = MAX_MATERIALS as u64 * size_of::<Coefficients>() as u64;
pub(super) const TABLES_BYTES: u64 = AWAKE_OFFSET + 16 * AWAKE_ROWS as u64;

/// The shaders' `Batch`, padded to the alignment of a uniform binding.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct Frame {
    pub params: Params,
    pub is_last: u32,
    pub slot_count: u32,
    pub node_count: u32,
    pub body_count: u32,
    pub first_link: u32,
    pub first_report: u32,
    pub impulse_unit: f32,
    pub padding: u32,
    pub more_padding: [u32; 32],
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct Matter {
    pub stress: [f32; 3],
    material: u32,
    tensor: [f32; 4],
    pub bonds: Bonds,
}

impl Matter {
    pub fn of(particles: &Particles, slot: usize) -> Self {
        let Stress { xx, yy, xy, .. } = particles.stress(slot);
        let (material, bonds) = (particles.materials[slot], particles.bonds_of(slot));
        Self { stress: [xx, yy, xy], material, tensor: [0.0; 4], bonds }
    }
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct Edit {
    slot: u32,
    material: u32,
    records: [[f32; 4]; 3],
    bonds: Bonds,
}

impl Edit {
    pub fn of(particles: &Particles, slot: u32) -> Self {
        let at = slot as usize;
        let records = [
            bytemuck::cast::<Motion, _>(particles.motions[at]),
            bytemuck::cast::<Cell, _>(particles.cells[at]),
            bytemuck::cast::<Stress, _>(particles.stress(at)),
        ];
        Self { slot, material: particles.materials[at], records, bonds: particles.bonds_of(at) }
    }
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct MovingBody {
    pub body: Body,
    padding: Vec2,
    earlier_pose: [Vec2; 2],
}

impl MovingBody {
    pub fn new(body: Body) -> Self {
        Self { body, padding: Vec2::ZERO, earlier_pose: [body.position, body.rotation] }
    }
}

/// What a tile found in the last substep of a batch.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct Report {
    pub drift_rate: f32,
    pub speed: f32,
    /// A bit for each slot.
    pub suspects: [u32; particles::TILE / 32],
}
