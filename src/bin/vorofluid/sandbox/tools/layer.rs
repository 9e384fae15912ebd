//! Letting a material or a body through another body. The tool hands out the layers, so that
//! nothing else changes in what it collides with.

use super::error::ToolError;
use super::item::Item;
use super::pin::bodies_at;
use super::stroke::Stroke;
use std::ops::Range;
use vorofluid::{BodyId, Error, MaterialId, World};

pub const LAYERS: Range<u8> = 0..16;

/// Every material and body, with its layer.
fn members(world: &World) -> impl Iterator<Item = (Item, u8)> {
    let materials = world.materials().map(|(id, material)| (Item::Matter(id), material.layer));
    materials.chain(world.bodies().map(|(id, body)| (Item::Body(id), body.layer())))
}

/// What is in these layers, as in "water, oil, 2 bodies".
pub fn describe_layers(world: &World, layers: &[u8]) -> String {
    let materials = world.materials().filter(|(_, material)| layers.contains(&material.layer));
    let mut names: Vec<_> = materials.map(|(_, material)| material.name.clone()).collect();
    match world.bodies().filter(|(_, body)| layers.contains(&body.layer())).count() {
        0 if names.is_empty() => names.push("nothing".to_owned()),
        0 => {}
        1 => names.push("1 body".to_owned()),
        count => names.push(format!("{count} bodies")),
    }
    names.join(", ")
}

/// After a click, `body` lets `material` through, or stops it again. After a drag, it does so with
/// the body at the other end. Returns `body`.
pub fn toggle(
    world: &mut World,
    body: Option<BodyId>,
    stroke: &Stroke,
    material: MaterialId,
) -> Result<BodyId, ToolError> {
    let body = body.ok_or(ToolError::Misuse("Click on a wall or a body."))?;
    if !stroke.is_drag() {
        let guest = Item::Matter(material);
        set_passing(world, body, guest, !passes(world, body, guest)?)?;
        return Ok(body);
    }
    let other = bodies_at(world, stroke.end, stroke.reach()).into_iter().find(|&id| id != body);
    let other = other.ok_or(ToolError::Misuse("End the drag on another wall or body."))?;
    let (this, that) = (Item::Body(body), Item::Body(other));
    let collide = !passes(world, body, that)? && !passes(world, other, this)?;
    set_passing(world, body, that, collide)?;
    set_passing(world, other, this, false)?;
    Ok(body)
}

fn layer_of(world: &World, item: Item) -> u8 {
    members(world).find(|&(member, _)| member == item).map_or(0, |(_, layer)| layer)
}

fn passes(world: &World, body: BodyId, guest: Item) -> Result<bool, Error> {
    Ok(world.body(body)?.settings().passes.contains(&layer_of(world, guest)))
}

fn set_passing(
    world: &mut World,
    body: BodyId,
    guest: Item,
    is_passing: bool,
) -> Result<(), ToolError> {
    if passes(world, body, guest)? != is_passing {
        let layer = isolate(world, guest)?;
        let mut settings = world.body(body)?.settings();
        settings.passes.retain(|&passed| passed != layer);
        settings.passes.extend(is_passing.then_some(layer));
        world.set_body_settings(body, &settings)?;
    }
    Ok(())
}

/// Gives `item` a layer of its own if it has none, and returns that. What passed it still does.
fn isolate(world: &mut World, item: Item) -> Result<u8, ToolError> {
    let old = layer_of(world, item);
    // New bodies go into layer 0, so that is never one's own.
    if old != 0 && members(world).all(|(other, layer)| other == item || layer != old) {
        return Ok(old);
    }
    let new = LAYERS.skip(1).find(|&layer| members(world).all(|(_, used)| used != layer));
    let new = new.ok_or(ToolError::Misuse("All 16 layers are in use. Share one in the panel."))?;
    let bodies: Vec<_> = world.bodies().map(|(id, body)| (id, body.settings())).collect();
    for (id, before) in bodies {
        let mut settings = before.clone();
        settings.passes.retain(|&layer| layer != new);
        settings.passes.extend(before.passes.contains(&old).then_some(new));
        if item == Item::Body(id) {
            settings.layer = new;
        }
        if settings != before {
            world.set_body_settings(id, &settings)?;
        }
    }
    if let Item::Matter(id) = item {
        let mut material = world.material(id)?.clone();
        material.layer = new;
        world.set_material(id, material)?;
    }
    Ok(new)
}
