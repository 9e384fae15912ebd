//! The records that the host and the shaders share, beyond those of the model.

use crate::solver::boundary::Body;
use crate::solver::flags::{self, TileFlags};
use crate::solver::model::{MAX_MATERIALS, MAX_OBSTACLE_CUTS, shared_constants};
use crate::solver::params::{Coefficients, Params};
use crate::solver::particles::{self, Bonds, Cell, Motion, Particles, Stress};
use bytemuck::{Pod, Zeroable};
use glam::Vec2;

shared_constants! {
    TILE: u32 = particles::TILE as u32;
    WORKGROUP: u32 = 64;
    /// The links of a ring that lie in its tile's rows. Any more are in the pool.
    ROW_LINKS: u32 = 7;
    /// Those, and the three further places that `shaders/links.wgsl` describes.
    RING_PLACES: u32 = ROW_LINKS + 3;
    /// Places in the counters, whose first word is the worst fault.
    CONTACT_COUNT: u32 = 1;
    FIRST_REACTION: u32 = 2;
    REACTION_WORDS: u32 = 6;
    /// Faults.
    LOOP_CUT_SHORT: u32 = 1;
    TOO_MANY_CONTACTS: u32 = 2;

    /// wgpu gives a stage only eight storage buffers, so arrays of one vector a slot share them.
    /// After the motions come each particle's shift toward its centroid (x and z), its longest
    /// step (y) and its contact (w)...
    STEPS: u32 = 1;
    /// ...the loads on its stress...
    LOADS: u32 = 2;
    /// ...and two of a solid's displacement and velocity. The pool of contacts follows them all.
    BOND_MOTIONS: u32 = 3;
    MOTION_ARRAYS: u32 = 5;
    /// After the cells come what the cell pass leaves for the first force pass: the new cells...
    FIRST_CELLS: u32 = 1;
    /// ...the strain rate and the gap...
    FITS: u32 = 2;
    /// ...and a copy of the motions.
    STARTS: u32 = 3;
    /// For stress, the cell's shape and its slip cuts. The list of awake tiles follows them all.
    SHAPES: u32 = 4;
    SLIPS: u32 = 5;
    CELL_ARRAYS: u32 = 6;
    /// A contact's head, and three for each cut.
    CONTACT_VECTORS: u32 = 1 + 3 * MAX_OBSTACLE_CUTS;

    /// A sighting's grid has this many steps to a spacing, so 16 bits repeat every 64 spacings.
    GRID_STEPS: f32 = 1024.0;
    GRID_REACH: f32 = 1048576.0;
    /// Odd factors for the sum that checks a tile's sightings.
    SCATTER_X: u32 = 0x1e37_79b1;
    SCATTER_Y: u32 = 0x45eb_ca6b;
    CROSS_ROUNDING: f32 = flags::CROSS_ROUNDING;
    LEAST_CROSS: f32 = flags::LEAST_CROSS;

    /// A bit for each slot of a tile.
    FLAG_WORDS: u32 = TILE / 32;
    VERDICT_WORDS: u32 = size_of::<Verdict>() as u32 / 4;
    EDIT_WORDS: u32 = size_of::<Edit>() as u32 / 4;
}

/// A neighbour's slot and its face.
pub(super) const LINK_BYTES: u64 = 8;
/// A link has 24 bits for the slot.
pub(super) const MOST_TILES: u32 = (1 << 24) / TILE;
pub(super) const TABLES_BYTES: u64 = MAX_MATERIALS as u64 * size_of::<Coefficients>() as u64;

/// The shaders' `Batch`, padded to the alignment of a uniform binding.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct Frame {
    pub params: Params,
    pub is_marked: u32,
    pub slot_count: u32,
    pub node_count: u32,
    pub body_count: u32,
    pub first_link: u32,
    pub first_report: u32,
    pub impulse_unit: f32,
    pub stride: u32,
    pub first_solid: u32,
    pub solid_count: u32,
    pub most_contacts: u32,
    pub first_verdict: u32,
    pub first_sighting: u32,
    pub sighting_words: u32,
    pub span: f32,
    pub tolerance: f32,
    pub plan_pace: f32,
    /// The batch's number, which only the readback uses.
    pub stamp: u32,
    pub padding: [u32; 14],
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct Matter {
    pub stress: [f32; 3],
    material: u32,
    tensor: [f32; 4],
    pub bonds: Bonds,
    padding: [u32; 2],
}

impl Matter {
    pub fn of(particles: &Particles, slot: usize) -> Self {
        let Stress { xx, yy, xy, .. } = particles.stress(slot);
        let (material, bonds) = (particles.materials[slot], particles.bonds_of(slot));
        Self { stress: [xx, yy, xy], material, tensor: [0.0; 4], bonds, padding: [0; 2] }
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
}

impl MovingBody {
    pub fn new(body: Body) -> Self {
        Self { body, padding: Vec2::ZERO }
    }
}

/// What a tile found in the last cycle of a batch.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct Report {
    pub drift_rate: f32,
}

/// What the classifier found in a tile.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct Verdict {
    overdue: [u32; FLAG_WORDS as usize],
    folded: [u32; FLAG_WORDS as usize],
    /// Of the high bits of its sightings.
    pub sum: u32,
}

impl Verdict {
    pub fn flags(&self) -> TileFlags {
        TileFlags { overdue: bytemuck::cast(self.overdue), folded: bytemuck::cast(self.folded) }
    }
}

/// Where each list starts among the counters, in words. All before the sightings start at zero.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Counters {
    pub first_report: u32,
    pub first_verdict: u32,
    pub first_sighting: u32,
    pub sighting_words: u32,
    pub first_solid: u32,
}

impl Counters {
    pub fn new(bodies: usize, tiles: usize, sighting_words: u32) -> Self {
        let first_report = FIRST_REACTION + bodies as u32 * REACTION_WORDS;
        let first_verdict = first_report + (tiles * size_of::<Report>() / 4) as u32;
        let first_sighting = first_verdict + tiles as u32 * VERDICT_WORDS;
        let first_solid = first_sighting + tiles as u32 * TILE * sighting_words;
        Self { first_report, first_verdict, first_sighting, sighting_words, first_solid }
    }
}
