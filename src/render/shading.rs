//! The colour of each vertex of the surface's mesh.

use super::camera::Camera;
use super::look::{FOAM, LIGHT, Look, opaque};
use crate::{FleckKind, MaterialKind, SurfaceMesh, World};
use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3, Vec4};

/// Liquid pales within about this many spacings of the air, and darkens over this many.
const SHALLOWS: f32 = 3.0;
const DEEPS: f32 = 26.0;
/// A solid's edge is bevelled over this many spacings.
const BEVEL: f32 = 2.2;
/// Liquid with this many flecks for each particle is half white.
const MILKY: f32 = 2.2;

/// As `shaders/draw.wgsl` reads it.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(super) struct Vertex {
    pub pixel: Vec2,
    pub colour: Vec3,
}

#[derive(Debug, Default)]
pub(super) struct Shading {
    pub vertices: Vec<Vertex>,
    /// By material.
    kinds: Vec<MaterialKind>,
    /// The flecks on each particle.
    flecks: Vec<f32>,
    /// Each vertex's depth in spacings, its flecks, and the way that its depth falls.
    values: Vec<Vec4>,
    sums: Vec<(Vec4, f32)>,
}

impl Shading {
    pub fn shade(&mut self, world: &World, mesh: &SurfaceMesh, camera: &Camera, look: &Look) {
        self.kinds.clear();
        self.kinds.extend(world.materials().map(|(_, material)| material.kind));
        self.measure(world, mesh);
        for (vertex, &value) in self.values.iter().enumerate() {
            let colour = opaque(mesh.colours()[vertex]);
            let (depth, facing) = (value.x, Vec2::new(value.z, value.w).dot(LIGHT));
            let colour = match self.kind(world, mesh, vertex as u32) {
                MaterialKind::Liquid => {
                    let speed = mesh.velocities()[vertex].length() * look.gain;
                    wet(colour, depth, facing, speed).lerp(FOAM, value.y / (value.y + MILKY))
                }
                MaterialKind::Granular => colour * (0.4 + 0.35 * colour),
                MaterialKind::Solid => bevelled(colour, depth, facing),
            };
            let pixel = camera.to_pixels(mesh.positions()[vertex]);
            self.vertices.push(Vertex { pixel, colour: colour.clamp(Vec3::ZERO, Vec3::ONE) });
        }
    }

    pub fn kind(&self, world: &World, mesh: &SurfaceMesh, vertex: u32) -> MaterialKind {
        self.kinds[world.particle_materials()[mesh.particles()[vertex as usize] as usize].index()]
    }

    /// Takes each value's mean over the triangles round a vertex, twice, which hides their edges.
    fn measure(&mut self, world: &World, mesh: &SurfaceMesh) {
        self.flecks.clear();
        self.flecks.resize(world.len(), 0.0);
        for (fleck, host) in world.foam_and_hosts() {
            let weight = if fleck.kind == FleckKind::Foam { 1.5 } else { 1.0 };
            host.into_iter().for_each(|index| self.flecks[index] += weight * fleck.opacity);
        }
        let (positions, scale) = (mesh.positions(), world.spacing().recip());
        let own = mesh.depths().iter().zip(mesh.particles());
        self.values.clear();
        self.values.extend(own.map(|(depth, &index)| {
            Vec4::new(depth * scale, self.flecks[index as usize], 0.0, 0.0)
        }));
        for is_first in [true, false] {
            self.sums.clear();
            self.sums.resize(positions.len(), (Vec4::ZERO, 0.0));
            for corners in mesh.triangles() {
                let [a, b, c] = corners.map(|vertex| self.values[vertex as usize]);
                let [p, q, r] = corners.map(|vertex| positions[vertex as usize]);
                let (first, second) = ((q - p) * scale, (r - p) * scale);
                let weight = first.perp_dot(second).max(0.0);
                let mut mean = (a + b + c) * (weight / 3.0);
                if is_first {
                    let fall = ((b.x - a.x) * second - (c.x - a.x) * first).perp();
                    (mean.z, mean.w) = fall.into();
                }
                for &vertex in corners {
                    let sum = &mut self.sums[vertex as usize];
                    *sum = (sum.0 + mean, sum.1 + weight);
                }
            }
            for (value, &(sum, weight)) in self.values.iter_mut().zip(&self.sums) {
                let mean = sum / weight.max(1e-6);
                // The shallows keep their own depth, or a drop would be flat.
                let own = (1.0 - value.x / SHALLOWS).max(0.0);
                *value = mean.with_x(mean.x + own * (value.x - mean.x));
            }
        }
    }
}

/// Light through a thickness of dye is its colour to a power, so the shallows have the square root
/// and the deeps the square. `speed` is a share of the top speed.
fn wet(colour: Vec3, depth: f32, facing: f32, speed: f32) -> Vec3 {
    let pale = colour.sqrt().lerp(FOAM, 0.08);
    let deep = colour * (0.36 + 0.52 * colour);
    let nearness = SHALLOWS / (SHALLOWS + depth);
    let far = depth * depth / (depth * depth + DEEPS * DEEPS) + 0.25 * (1.0 - nearness);
    let stirred = (1.2 * speed).min(1.0);
    let body = colour.lerp(deep, far.min(1.0) * (1.0 - 0.7 * stirred));
    let gleam = nearness * nearness * (0.8 + 0.45 * facing.clamp(-1.0, 1.0));
    body.lerp(pale, (gleam + 0.25 * stirred * stirred).min(1.0))
}

fn bevelled(colour: Vec3, depth: f32, facing: f32) -> Vec3 {
    let edge = (1.0 - depth / BEVEL).max(0.0);
    let core = colour.lerp(colour.sqrt(), 0.45 * depth / (depth + 3.0 * BEVEL));
    let lit = edge * facing.clamp(-1.0, 1.0);
    (core * (1.0 - 0.06 * edge + 0.26 * lit.min(0.0))).lerp(Vec3::ONE, 0.5 * lit.max(0.0))
}
