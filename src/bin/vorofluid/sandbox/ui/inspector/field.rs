//! A force field or a wind.

use super::Inspector;
use crate::sandbox::tools::{Change, USUAL_PULL, usual_wind};
use crate::sandbox::ui::form::Form;
use vorofluid::{Error, Falloff, Field, FieldId, FieldKind, Shape, Vec2, World};

/// The radius, in spacings, that a field gets when it has none to go by.
const USUAL_RADIUS: f32 = 20.0;

pub fn show(inspector: &mut Inspector, world: &World, id: FieldId) -> Result<(), Error> {
    let field = world.field(id)?.clone();
    let (name, reading) = match (field.kind(), field.strength() < 0.0) {
        (FieldKind::Radial, true) => ("Radial field", "Draws things to its centre"),
        (FieldKind::Radial, false) => ("Radial field", "Drives things from its centre"),
        (FieldKind::Vortex, true) => ("Vortex", "Turns clockwise"),
        (FieldKind::Vortex, false) => ("Vortex", "Turns counter-clockwise"),
        (FieldKind::Wind, _) => ("Wind", "Drags on spray, surfaces and light bodies"),
        _ => ("Uniform field", "Adds to gravity"),
    };
    inspector.title(name, reading);
    let form = &mut inspector.form;
    let field = strength(form, world, field);
    let field = area(form, world.spacing(), field);
    let field = falloff(form, world.spacing(), field);
    inspector.submit(|| Change::Field(id, field));
    Ok(())
}

fn strength(form: &mut Form, world: &World, field: Field) -> Field {
    let (label, most) = match field.kind() {
        FieldKind::Wind => ("speed, m/s", 3.0 * usual_wind(world)),
        _ => ("strength, m/s²", 4.0 * USUAL_PULL),
    };
    let mut strength = field.strength();
    let Some(vector) = field.vector() else {
        form.linear(label, &mut strength, -most..=most);
        return field.with_strength(strength);
    };
    // The slider stops short of 0, where the direction would be lost.
    let mut angle = vector.to_angle();
    let is_changed = form.logarithmic(label, &mut strength, 0.01 * most..=most)
        | form.degrees("direction, °", &mut angle, -180.0..=180.0);
    if is_changed { field.with_vector(strength * Vec2::from_angle(angle)) } else { field }
}

fn radius_of(area: &Shape) -> f32 {
    let (low, high) = area.bounds();
    0.5 * (high - low).max_element()
}

fn area(form: &mut Form, spacing: f32, mut field: Field) -> Field {
    let (centre, mut is_everywhere) = (field.centre(), field.area().is_none());
    if form.toggle("acts everywhere", &mut is_everywhere) {
        let disc = (!is_everywhere).then(|| Shape::circle(centre, USUAL_RADIUS * spacing));
        field = field.with_centre(centre).within(disc);
    }
    let Some(area) = field.area().cloned() else { return field };
    let mut size = 2.0 * radius_of(&area);
    match form.logarithmic("size, m", &mut size, 4.0 * spacing..=400.0 * spacing) {
        true => field.within(area.scaled(0.5 * size.max(0.0) / radius_of(&area))),
        false => field,
    }
}

fn falloff(form: &mut Form, spacing: f32, field: Field) -> Field {
    let whole = field.area().map_or(USUAL_RADIUS * spacing, radius_of);
    let (mut falloff, own) = (field.falloff(), field.falloff().radius());
    let (edge, core) = (own.unwrap_or(whole), own.unwrap_or(0.25 * whole));
    let choices = [
        (Falloff::None, "Even", "The same at any distance"),
        (Falloff::Linear(edge), "Linear", "Fades to nothing at the radius"),
        (Falloff::Inverse(core), "1/r", "Strongest at the radius, and fades as 1/distance"),
        (Falloff::InverseSquare(core), "1/r²", "The gravity of a planet of that radius"),
    ];
    let mut is_changed = form.choice("falloff", &mut falloff, &choices);
    if let Falloff::Linear(radius) | Falloff::Inverse(radius) | Falloff::InverseSquare(radius) =
        &mut falloff
    {
        is_changed |= form.logarithmic("fading radius, m", radius, spacing..=200.0 * spacing);
    }
    // A falloff needs a centre, which a wind that blows everywhere may not have been given.
    if is_changed { field.clone().with_centre(field.centre()).with_falloff(falloff) } else { field }
}
