//! The keys that give a table its shape.

use super::format::SHAPE_KEYS;
use super::reader::Table;
use crate::{Error, Shape};

pub(super) fn read(table: &Table) -> Result<Shape, Error> {
    let mut given = SHAPE_KEYS.iter().filter_map(|&key| Some((key, table.get(key)?)));
    let (key, field) = given
        .next()
        .ok_or_else(|| table.error("needs a shape: box, circle, polygon or polyline"))?;
    if let Some((_, second)) = given.next() {
        return Err(second.error(format!("and {key} cannot share a table; give each its own")));
    }
    Ok(match key {
        "box" => field.corners().map(|(low, high)| Shape::rect(low, high))?,
        "circle" => {
            let circle = field.table(&[&["center", "radius"]])?;
            Shape::circle(circle.require("center")?.point()?, circle.require("radius")?.number()?)
        }
        "polygon" => Shape::polygon(field.points()?),
        _ => Shape::polyline(field.points()?),
    })
}
