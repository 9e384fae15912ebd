//! An emitter or a drain.

use super::Inspector;
use crate::sandbox::tools::{Change, reference_speed};
use crate::sandbox::ui::materials::palette;
use crate::sandbox::ui::numbers::with_unit;
use vorofluid::{DrainId, EmitterId, Error, Vec2, World};

pub fn emitter(inspector: &mut Inspector, world: &World, id: EmitterId) -> Result<(), Error> {
    let (mut emitter, spacing) = (*world.emitter(id)?, world.spacing());
    let (mut speed, mut is_on) = (emitter.velocity().length(), emitter.duration > 0.0);
    let flow = format!("Pours {}", with_unit(emitter.width * speed, "m²/s"));
    let reading = match emitter.duration {
        0.0 => "Off".to_owned(),
        f32::INFINITY => flow,
        seconds => format!("{flow} for {seconds:.1} s more"),
    };
    inspector.title("Emitter", &reading);

    let form = &mut inspector.form;
    let chosen = palette(form.ui, world, emitter.material());
    form.note("material", chosen.is_some());
    chosen.into_iter().for_each(|material| emitter.set_material(material));
    form.logarithmic("width, m", &mut emitter.width, spacing..=40.0 * spacing);
    let mut angle = emitter.velocity().normalize_or(Vec2::NEG_Y).to_angle();
    let usual = reference_speed(world);
    if form.logarithmic("speed, m/s", &mut speed, 0.02 * usual..=2.0 * usual)
        | form.degrees("aim, °", &mut angle, -180.0..=180.0)
    {
        emitter.matter = emitter.matter.velocity(speed * Vec2::from_angle(angle));
    }
    if form.toggle("on", &mut is_on) {
        emitter.duration = if is_on { f32::INFINITY } else { 0.0 };
    }
    inspector.submit(|| Change::Emitter(id, emitter));
    Ok(())
}

pub fn drain(inspector: &mut Inspector, world: &World, id: DrainId) -> Result<(), Error> {
    let (shape, spacing) = (world.drain(id)?, world.spacing());
    inspector.title("Drain", "Removes the matter that enters it");
    let (low, high) = shape.bounds();
    let before = (high - low).max_element();
    let mut size = before;
    inspector.form.logarithmic("size, m", &mut size, 2.0 * spacing..=200.0 * spacing);
    inspector.submit(|| Change::Drain(id, shape.scaled(size.max(0.0) / before)));
    Ok(())
}
