//! Continuous matter from particles: each is splatted into a field, whose level set is the
//! surface. `shaders/draw.wgsl` does the same under the same names.

use super::Camera;
use super::look::{AIR, FOAM, Look, SURFACE, frothed, tint};
use super::picture::Canvas;
use crate::World;
use glam::{Vec2, Vec3, Vec4};

pub(super) fn draw(canvas: &mut Canvas, world: &World, camera: &Camera, look: &Look) {
    let (width, count) = (canvas.width, canvas.pixels.len());
    let (mut field, mut paint) = (vec![0.0f32; count], vec![Vec4::ZERO; count]);
    for (index, (&position, velocity)) in
        world.positions().iter().zip(world.velocities()).enumerate()
    {
        let centre = camera.to_pixels(position);
        let colour = frothed(tint(world, index), velocity.length() * look.gain).extend(1.0);
        for (at, pixel) in canvas.span(centre - look.splat_radius, centre + look.splat_radius) {
            let weight = splat(pixel.distance_squared(centre) / look.splat_radius.powi(2));
            field[at] += weight * look.splat_peak;
            // A narrower kernel for colour keeps the line between two materials crisp.
            paint[at] += colour * (weight * weight * weight);
        }
    }
    for (at, pixel) in canvas.span(look.walls_low, look.walls_high) {
        if paint[at].w > 0.0 {
            let beside = |other: Option<usize>| {
                *other.and_then(|other| field.get(other)).unwrap_or(&field[at])
            };
            let across = beside(Some(at + 1).filter(|next| next % width != 0))
                - beside(at.checked_sub(1).filter(|_| at % width != 0));
            let down = beside(Some(at + width)) - beside(at.checked_sub(width));
            let scale = share_within_walls(pixel, look).recip();
            canvas.pixels[at] =
                shade(field[at] * scale, 0.5 * scale * Vec2::new(across, down), paint[at]);
        }
    }
}

fn splat(distance_squared: f32) -> f32 {
    (1.0 - distance_squared).max(0.0).powi(2)
}

/// How much of a splat at `pixel` lies inside the walls. Dividing by it wets them to the corner.
fn share_within_walls(pixel: Vec2, look: &Look) -> f32 {
    let gap = ((pixel - look.walls_low).min(look.walls_high - pixel) / look.splat_radius)
        .clamp(Vec2::ZERO, Vec2::ONE);
    (1.0 - 0.5 * (1.0 - gap).powf(2.5)).element_product()
}

fn shade(level: f32, slope: Vec2, paint: Vec4) -> Vec3 {
    let coverage = ((level - SURFACE) / slope.length().max(1e-6) + 0.5).clamp(0.0, 1.0);
    // The rim catches light from above.
    let rim = ((0.75 - level) / (0.75 - SURFACE)).clamp(0.0, 1.0);
    let light = 0.3 + 0.25 * slope.y / slope.length().max(1e-6);
    AIR.lerp((paint.truncate() / paint.w).lerp(FOAM, rim * light), coverage)
}
