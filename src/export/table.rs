//! Particles as CSV.

use crate::{Error, World, files};
use std::path::Path;

/// Writes a row for each particle, in order of id, with the columns
/// `id,x,y,vx,vy,pressure,material` in SI units.
///
/// A material's name that a spreadsheet would run as a formula gets an apostrophe in front.
pub fn write_csv(path: impl AsRef<Path>, world: &World) -> Result<(), Error> {
    let as_text = |name: &str| {
        let is_formula = name.trim_start().starts_with(['=', '+', '-', '@']);
        if is_formula { format!("'{name}") } else { name.to_owned() }
    };
    let names: Vec<String> =
        world.materials().map(|(_, material)| as_text(&material.name)).collect();
    let mut order: Vec<usize> = (0..world.len()).collect();
    order.sort_unstable_by_key(|&index| world.ids()[index]);
    files::write_with(path.as_ref(), |file| {
        let mut writer = csv::Writer::from_writer(file);
        writer.write_record(["id", "x", "y", "vx", "vy", "pressure", "material"])?;
        for index in order {
            let (at, velocity) = (world.positions()[index], world.velocities()[index]);
            let (id, name) =
                (world.ids()[index].number(), &names[world.particle_materials()[index].index()]);
            writer.serialize((
                id,
                at.x,
                at.y,
                velocity.x,
                velocity.y,
                world.pressures()[index],
                name,
            ))?;
        }
        writer.flush()
    })
}
