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
    pub dt: f32,
    /// The bulk modulus, the same for every material.
    pub stiffness: f32,

    /// Artificial viscosity: force per face length and speed of approach.
    pub drag: f32,
    /// The lightest particle's mass, which scales the part of it that grows with speed.
    pub least_mass: f32,
    /// The reciprocal of the parting speed at which the core repulsion lets go.
    pub release: f32,
    /// The share of its missing rest area that a particle regains in a substep...
    pub recovery: f32,

    /// ...as long as it is compressed by less than this.
    pub recovery_limit: f32,
    /// The weight of one substep in the mean compression.
    pub smoothing: f32,
    /// 1 for no-slip walls, 0 for slip.
    pub walls_grip: f32,
    /// A bound on the speed of any obstacle's surface.
    pub obstacle_speed: f32,

    /// Whether any material has viscosity or friction, has surface tension, or has bonds.
    pub has_stress: u32,
    pub has_tension: u32,
    pub has_bonds: u32,
    /// The radius of the widest cells in use.
    pub radius: f32,

    /// The core repulsion's spring constant.
    pub core: f32,
    pub padding: [u32; 3],
}

/// One material's share of the parameters.
#[repr(C, align(16))]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub(crate) struct Coefficients {
    /// A substep turns the stress into `keep · stress + gain · strain rate`.
    pub keep: f32,
    pub gain: f32,
    /// The most shear stress per unit of pressure: the sine of the friction angle.
    pub friction: f32,
    pub kind: u32,

    pub tension: f32,
    pub spring: f32,
    pub dashpot: f32,
    pub breaking_strain: f32,
}
