//! Selecting a thing, and dragging it elsewhere. It moves only when it is let go, since a body that
//! was placed at every point on the way would remove the particles there.

use super::change::Change;
use super::error::ToolError;
use super::field;
use super::item::Item;
use super::pin::is_free;
use super::stroke::Stroke;
use std::collections::BTreeSet;
use vorofluid::{BodyId, Joint, JointKind, Shape, Vec2, World};

pub struct Select {
    /// What the press selected, and where that was then.
    item: Option<Item>,
    origin: Option<Vec2>,
    /// What is selected if the press turns out to be a click.
    after_click: Option<Item>,
}

impl Select {
    /// A click on what is selected already goes on to the next thing under the pointer.
    pub fn at(world: &World, stroke: &Stroke, selection: Option<Item>) -> Self {
        let under = Item::all_at(world, stroke.start, stroke.reach());
        let (item, after_click) = match under.iter().position(|&item| Some(item) == selection) {
            Some(at) => (selection, Some(under[(at + 1) % under.len()])),
            None => (under.first().copied(), under.first().copied()),
        };
        Self { item, origin: item.and_then(|item| item.position(world)), after_click }
    }

    pub fn item(&self) -> Option<Item> {
        self.item
    }

    pub fn after_click(&self) -> Option<Item> {
        self.after_click
    }

    /// What is being dragged, and the way from where that is now to where it would go.
    pub fn drag(&self, world: &World, stroke: &Stroke) -> Option<(Item, Vec2)> {
        let item = self.item.filter(|_| stroke.is_drag())?;
        Some((item, self.origin? + stroke.end - stroke.start - item.position(world)?))
    }
}

/// The outlines of all that [`carry`] would move, where it would put them.
pub fn ghost(world: &World, item: Item, offset: Vec2, dot: f32) -> Vec<Shape> {
    let items = match item {
        Item::Body(id) => assembly(world, id).into_iter().map(Item::Body).collect(),
        _ => vec![item],
    };
    items.into_iter().flat_map(|it| it.outlines(world, dot)).map(|it| it.moved(offset)).collect()
}

/// Moves `item` by `offset`, and returns it.
pub fn carry(world: &mut World, item: Item, offset: Vec2) -> Result<Item, ToolError> {
    match item {
        Item::Body(id) => carry_assembly(world, id, offset)?,
        Item::Joint(id) => {
            let Joint { anchors, .. } = world.joint(id)?;
            world.set_joint_anchors(id, anchors.map(|anchor| anchor + offset))?;
        }
        Item::Emitter(id) => {
            let mut emitter = *world.emitter(id)?;
            emitter.position += offset;
            check_inside(world, emitter.position)?;
            world.set_emitter(id, emitter)?;
        }
        Item::Drain(id) => {
            return Ok(Change::Drain(id, world.drain(id)?.moved(offset)).apply(world)?);
        }
        Item::Field(id) => world.set_field(id, field::moved(world.field(id)?, offset))?,
        Item::Matter(_) => {}
    }
    Ok(item)
}

fn check_inside(world: &World, point: Vec2) -> Result<(), ToolError> {
    match world.walls() {
        Some((low, high)) if point.clamp(low, high) != point => {
            Err(ToolError::Misuse("That is outside the walls."))
        }
        _ => Ok(()),
    }
}

/// Whether its bodies cannot move apart.
pub fn is_rigid(joint: &Joint) -> bool {
    !matches!(joint.kind, JointKind::Rope | JointKind::Spring)
}

/// A body, with the free bodies that rigid joints tie to it.
fn assembly(world: &World, id: BodyId) -> BTreeSet<BodyId> {
    let links = world.joints().filter(|(_, joint)| is_rigid(joint));
    let links: Vec<_> = links.filter_map(|(_, joint)| Some([joint.a, joint.b?])).collect();
    let (mut members, mut unvisited) = (BTreeSet::from([id]), vec![id]);
    while let Some(member) = unvisited.pop() {
        let ends = links.iter().filter(|ends| ends.contains(&member)).flatten();
        unvisited.extend(ends.filter(|&&end| is_free(world, end) && members.insert(end)));
    }
    members
}

fn carry_assembly(world: &mut World, id: BodyId, offset: Vec2) -> Result<(), ToolError> {
    let (members, mut poses) = (assembly(world, id), Vec::new());
    for &id in &members {
        let body = world.body(id)?;
        if body.has_track() {
            return Err(ToolError::Misuse("It follows a track. Change that in the scene's file."));
        }
        if is_free(world, id) {
            check_inside(world, body.position() + offset)?;
        }
        poses.push((id, body.position() + offset, body.angle()));
    }
    let is_own =
        |joint: &Joint| members.contains(&joint.a) || joint.b.is_some_and(|b| members.contains(&b));
    let joints: Vec<_> = world.joints().filter(|(_, it)| is_rigid(it) && is_own(it)).collect();
    for (id, position, angle) in poses {
        world.place_body(id, position, angle)?;
    }
    // An axle in the background comes along, or it would draw its wheel back.
    for (id, joint) in joints {
        world.set_joint_anchors(id, joint.anchors.map(|anchor| anchor + offset))?;
    }
    Ok(())
}
