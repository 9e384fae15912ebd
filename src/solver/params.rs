//! What the passes know of the world, laid out as `shaders/common.wgsl` declares it.

use bytemuck::{Pod, Zeroable};
use glam::Vec2;

/// Where an open world's walls are.
pub(crate) const FAR_AWAY: f32 = 1e18;

#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub(crate) struct Params {
    pub walls_low: Vec2,
    pub walls_high: Vec2,
    pub gravity: Vec2,
    /// The length of a substep.
    pub dt: f32,
    /// The bulk modulus, the same for every material.
    pub stiffness: f32,

    /// The length of a cycle: the substeps that share one measurement of the cells.
    pub cycle_time: f32,
    /// How far ahead of the velocities, in seconds, the positions run. Cells are then measured at
    /// the middle of their cycle, where forces that are held constant add no energy.
    pub lead: f32,
    /// The viscosity on noise: force per face length and speed of approach.
    pub drag: f32,
    /// The lightest particle's mass, which scales the part of it that grows with speed.
    pub least_mass: f32,

    /// That, or less if a light body could not take such a particle's push for a whole cycle.
    pub cut_mass: f32,
    /// The core repulsion's spring constant.
    pub core: f32,
    /// The reciprocal of the parting speed at which the core repulsion lets go.
    pub release: f32,
    /// The weight of one substep in the mean compression.
    pub smoothing: f32,

    /// The share of the gap to its measured compression that a cell closes in a cycle.
    pub relaxation: f32,
    /// The compression that the scene's load should cause at most.
    pub compression: f32,
    /// The share of a full shift that a cycle makes: less than 1 if it is short.
    pub shift_share: f32,
    /// The tension between liquids of two densities.
    pub interface_tension: f32,

    /// 1 for no-slip walls, 0 for slip.
    pub walls_grip: f32,
    /// A bound on the speed of any obstacle's surface.
    pub obstacle_speed: f32,
    /// The steps that bonds take in a substep; 0 if there are no solids.
    pub bond_steps: u32,
    /// Whether any material has viscosity or friction, and whether any has surface tension.
    pub has_stress: u32,

    pub has_tension: u32,
    /// Whether there are both grains and liquids.
    pub has_wet_grains: u32,
    /// Strain rates below this are damped as noise, so that ripples die and water can sleep.
    pub least_strain: f32,
    /// Whether any liquid can touch a liquid of another density, grains or a solid.
    pub has_interfaces: u32,

    /// The cosine of the walls' contact angle.
    pub walls_wetting: f32,
    /// The length of the batch's list of fields.
    pub field_nodes: u32,
    pub padding: [u32; 2],
}

/// One material's share of the parameters.
#[repr(C, align(16))]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub(crate) struct Coefficients {
    /// A substep turns the stress into `keep · stress + gain · strain rate`.
    pub keep: f32,
    pub gain: f32,
    /// The most shear stress per unit of pressure.
    pub friction: f32,
    pub kind: u32,

    pub tension: f32,
    pub spring: f32,
    pub dashpot: f32,
    pub breaking_strain: f32,

    /// A particle's mass if it is liquid, and otherwise 0. Liquids that differ in it have an interface.
    pub liquid_mass: f32,
    /// The viscosity on noise between two of its particles.
    pub drag: f32,
    /// Its collision layers, one to a bit.
    pub layers: u32,
    pub padding: u32,
}
