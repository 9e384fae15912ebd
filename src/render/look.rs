//! The colours and proportions that both painters share. Colours are sRGB, and blend as such.

use super::camera::Camera;
use super::view::View;
use crate::{Colour, MaterialKind, World};
use bytemuck::{Pod, Zeroable};
use glam::{UVec2, Vec2, Vec3};

pub(super) const AIR: Vec3 = Vec3::new(0.075, 0.09, 0.125);
/// What lies beyond the walls.
pub(super) const SURROUND: Vec3 = Vec3::new(0.17, 0.19, 0.24);
pub(super) const STONE: Vec3 = Vec3::new(0.29, 0.32, 0.38);
pub(super) const FOAM: Vec3 = Vec3::new(0.88, 0.96, 1.0);
pub(super) const STEEL: Vec3 = Vec3::new(0.55, 0.6, 0.68);
/// Towards the light, with y up.
pub(super) const LIGHT: Vec2 = Vec2::new(-0.352, 0.936);
/// Evenly spaced stops of the ramp for speed and pressure.
pub(super) const RAMP: [Vec3; 5] = [
    Vec3::new(0.16, 0.2, 0.55),
    Vec3::new(0.1, 0.55, 0.78),
    Vec3::new(0.35, 0.8, 0.5),
    Vec3::new(0.98, 0.85, 0.25),
    Vec3::new(0.98, 0.35, 0.2),
];
/// Evenly spaced stops of the ramp for vorticity, with zero in the middle.
pub(super) const DIVERGING_RAMP: [Vec3; 5] = [
    Vec3::new(0.6, 0.92, 1.0),
    Vec3::new(0.15, 0.5, 0.92),
    Vec3::new(0.22, 0.23, 0.27),
    Vec3::new(0.9, 0.36, 0.16),
    Vec3::new(1.0, 0.87, 0.5),
];
/// The vorticity at that ramp's ends is the scene's top speed, sheared across this many spacings.
const SHEAR_LAYER: f32 = 8.0;

/// The numbers of one picture, in pixels, laid out as `shaders/draw.wgsl` declares them.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(super) struct Look {
    pub walls_low: Vec2,
    pub walls_high: Vec2,
    pub dot_radius: f32,
    /// Turns the quantity that the view shows into a share of its full scale.
    pub gain: f32,
}

impl Look {
    pub fn new(world: &World, camera: &Camera, view: View) -> Self {
        let spacing = world.spacing() * camera.scale();
        let in_pixels = |(a, b)| (camera.to_pixels(a), camera.to_pixels(b));
        let (a, b) = world.walls().map_or((Vec2::splat(-1e9), Vec2::splat(1e9)), in_pixels);
        Self {
            walls_low: a.min(b),
            walls_high: a.max(b),
            dot_radius: (0.5 * spacing).max(0.5),
            gain: full_scale(world, view).recip(),
        }
    }

    /// The first pixel within the walls, and the one past the last, in a picture of `size`.
    pub fn room(&self, size: [u32; 2]) -> (UVec2, UVec2) {
        let pixel = |corner: Vec2| (corner + 0.5).as_uvec2().min(size.into());
        (pixel(self.walls_low), pixel(self.walls_high))
    }
}

/// The pressure, vorticity or speed at the top of the view's colours.
pub(super) fn full_scale(world: &World, view: View) -> f32 {
    let (top_speed, top_pressure) = world.scales();
    match view {
        View::Pressure => top_pressure,
        View::Vorticity => top_speed / (SHEAR_LAYER * world.spacing()),
        _ => top_speed,
    }
}

/// The colour of a share of the full scale, from 0 to 1.
pub(super) fn ramp(share: f32) -> Vec3 {
    blend(&RAMP, share)
}

/// The colour of a share of the full scale, from −1 to 1.
pub(super) fn diverging_ramp(share: f32) -> Vec3 {
    blend(&DIVERGING_RAMP, 0.5 + 0.5 * share)
}

fn blend(stops: &[Vec3], share: f32) -> Vec3 {
    let place = share.clamp(0.0, 1.0) * (stops.len() - 1) as f32;
    let below = (place as usize).min(stops.len() - 2);
    stops[below].lerp(stops[below + 1], place - below as f32)
}

/// A colour as it looks over the air.
pub(super) fn opaque([red, green, blue, alpha]: Colour) -> Vec3 {
    AIR.lerp(Vec3::new(red, green, blue), alpha)
}

/// From 0 to 1, and always the same for one number.
pub(super) fn noise(number: u64) -> f32 {
    let mixed = number.wrapping_mul(0x9E37_79B9_7F4A_7C15);
    ((mixed ^ (mixed >> 29)).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 48) as f32 / 65536.0
}

/// The colour of the particle at `index`. Grains are speckled.
pub(super) fn tint(world: &World, index: usize) -> Vec3 {
    let colour = opaque(world.colours()[index]);
    match world.material(world.particle_materials()[index]).map(|material| material.kind) {
        Ok(MaterialKind::Granular) => {
            (colour * (0.75 + 0.35 * noise(world.ids()[index].number()))).min(Vec3::ONE)
        }
        _ => colour,
    }
}
