//! Erasing with the brush.

use super::stroke::Stroke;
use vorofluid::{BodyDef, BodyKind, Error, Shape, Vec2, World};

/// Removes the particles and emitters under the brush, and cuts fixed walls at its rim. Other
/// bodies and drains are removed whole, so the brush's centre must touch them: erasing the water
/// beside one leaves it alone. A field goes when the brush's middle is on its centre.
pub fn erase(world: &mut World, stroke: &mut Stroke) -> Result<(), Error> {
    let (radius, near) = (stroke.radius, 0.5 * world.spacing());
    for dab in stroke.take_dabs() {
        world.remove_particles_in(&Shape::circle(dab, radius))?;

        let emitters = world.emitters().filter(|(_, it)| it.position.distance(dab) < radius);
        let emitters: Vec<_> = emitters.map(|(id, _)| id).collect();
        emitters.into_iter().try_for_each(|id| world.remove_emitter(id))?;

        let drains = world.drains().filter(|(_, shape)| shape.distance(dab) < near);
        let drains: Vec<_> = drains.map(|(id, _)| id).collect();
        drains.into_iter().try_for_each(|id| world.remove_drain(id))?;

        let fields = world.fields().filter(|(_, it)| it.centre().distance(dab) < 0.5 * radius);
        let fields: Vec<_> = fields.map(|(id, _)| id).collect();
        fields.into_iter().try_for_each(|id| world.remove_field(id))?;

        let bodies = world
            .bodies()
            .flat_map(|(id, it)| it.shapes().map(move |shape| (id, it.kind(), shape)));
        for (id, kind, shape) in bodies.collect::<Vec<_>>() {
            // A wall must reach inside the rim, or the ends of a cut would be cut at every frame.
            let reach = if shape.is_filled() { near } else { 0.98 * radius };
            if shape.distance(dab) >= reach || world.body(id).is_err() {
                continue;
            }
            if kind == BodyKind::Fixed && !shape.is_filled() {
                let length = |it: &[Vec2]| it.windows(2).map(|s| s[0].distance(s[1])).sum::<f32>();
                let pieces = outside_circle(&shape.outline(), dab, radius);
                let settings = world.body(id)?.settings();
                for piece in pieces.into_iter().filter(|piece| length(piece) > near) {
                    let piece = world.add_body(BodyDef::fixed(Shape::polyline(piece)))?;
                    world.set_body_settings(piece, &settings)?;
                }
            }
            world.remove_body(id)?;
        }
    }
    Ok(())
}

/// The pieces of a polyline that lie outside a circle. Some may be empty.
fn outside_circle(corners: &[Vec2], centre: Vec2, radius: f32) -> Vec<Vec<Vec2>> {
    let (mut pieces, mut piece) = (Vec::new(), Vec::new());
    for (&from, &to) in corners.iter().zip(corners.iter().skip(1)) {
        let (along, length) = ((to - from).normalize_or_zero(), from.distance(to));
        let middle = along.dot(centre - from);
        // NaN if the side's line misses the circle.
        let half_chord = (radius * radius - along.perp_dot(centre - from).powi(2)).sqrt();
        let (entry, exit) = (middle - half_chord, middle + half_chord);
        if entry < length && exit > 0.0 {
            if entry > 0.0 {
                piece.extend([from, from + entry * along]);
            }
            pieces.push(std::mem::take(&mut piece));
            if exit < length {
                piece.extend([from + exit * along, to]);
            }
        } else {
            piece.extend([from, to]);
        }
    }
    pieces.push(piece);
    pieces
}
