//! Continuous matter from particles: each is splatted into a field, whose level set is the
//! surface. `shaders/draw.wgsl` does the same under the same names.

use super::camera::Camera;
use super::canvas::Canvas;
use super::look::{AIR, FOAM, Look, RIM, SURFACE, frothed, tint};
use crate::World;
use glam::{Vec2, Vec3, Vec4};

/// The sums of the splats over one pixel.
#[derive(Clone, Copy, Default)]
struct Sums {
    /// The level, its slope across and down for each splat radius, and the liquids' part of it.
    field: Vec4,
    /// Colours times their weights, and the weights.
    paint: Vec4,
}

pub(super) fn draw(canvas: &mut Canvas, world: &World, camera: &Camera, look: &Look) {
    let mut sums = vec![Sums::default(); canvas.pixels.len()];
    let motions = world.positions().iter().zip(world.velocities());
    for (index, (&position, velocity)) in motions.enumerate() {
        let (centre, tint) = (camera.to_pixels(position), tint(world, index));
        let colour = frothed(tint, velocity.length() * look.gain).extend(tint.w);
        canvas.span(centre - look.splat_radius, centre + look.splat_radius).for_each(
            |(at, pixel)| {
                let added = splat((pixel - centre) / look.splat_radius, colour, look);
                sums[at].field += added.field;
                sums[at].paint += added.paint;
            },
        );
    }
    for (at, pixel) in canvas.span(look.walls_low, look.walls_high) {
        if sums[at].paint.w > 1e-4 {
            canvas.pixels[at] = shade(sums[at], pixel, look);
        }
    }
}

/// What a particle adds at `offset` splat radii from it.
fn splat(offset: Vec2, colour: Vec4, look: &Look) -> Sums {
    let nearness = (1.0 - offset.length_squared()).max(0.0);
    let (weight, slope) = (nearness * nearness, -4.0 * nearness * offset);
    Sums {
        field: look.splat_peak * Vec4::new(weight, slope.x, slope.y, weight * colour.w),
        // A narrower kernel for colour keeps the line between two materials crisp.
        paint: colour.with_w(1.0) * (weight * weight * weight),
    }
}

/// The fraction of a splat at `pixel` that lies inside the walls. The field is divided by it, so
/// that liquid is drawn right up to the walls and into their corners.
fn share_within_walls(pixel: Vec2, look: &Look) -> f32 {
    let gap = (pixel - look.walls_low).min(look.walls_high - pixel) / look.splat_radius;
    let overlap = (1.0 - gap).clamp(Vec2::ZERO, Vec2::ONE);
    (1.0 - 0.25 * overlap * overlap * (1.0 + overlap)).element_product()
}

fn shade(Sums { field, paint }: Sums, pixel: Vec2, look: &Look) -> Vec3 {
    let share = share_within_walls(pixel, look);
    let (level, steepness) = (field.x / share, Vec2::new(field.y, field.z).length().max(1e-4));
    let depth = (level - SURFACE) * look.splat_radius * share / steepness;
    let rim = ((RIM - level) / (RIM - SURFACE)).clamp(0.0, 1.0);
    // Light comes from above: a liquid's rim gleams, and a solid's is bevelled.
    let (upward, colour) = (field.z / steepness, paint.truncate() / paint.w);
    let wet = colour.lerp(FOAM, rim * rim * (0.36 + 0.3 * upward));
    let dry = colour * (1.0 + rim * (0.2 * upward - 0.1));
    let lit = dry.lerp(wet, field.w / field.x.max(1e-6)).min(Vec3::ONE);
    AIR.lerp(lit, (depth + 0.5).clamp(0.0, 1.0))
}
