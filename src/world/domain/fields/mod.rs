//! A world's force fields, and what they come to at a place, in solver units.

mod field;
mod saving;

pub use field::{Falloff, Field, FieldKind};

use super::Units;
use crate::Error;
use crate::geometry::shape::Form;
use crate::solver::fields::{FieldNode, PlacedField, fields_of};
use crate::solver::model::*;
use crate::world::bounds::Bounds;
use crate::world::ids::{FieldId, Registry};
use glam::Vec2;

/// The most fields in a world, and the most sides in all their areas. Each particle may have to
/// look at every one.
const MAX_FIELDS: usize = 1000;
const MAX_SIDES: usize = 10_000;

#[derive(Debug, Default)]
pub(crate) struct Fields {
    defs: Registry<FieldId, Field>,
    nodes: Vec<FieldNode>,
}

fn side_count(field: &Field) -> usize {
    field.area().map_or(0, |area| area.sides().count().max(1))
}

/// Bounds the places where `field` acts.
fn bounds_of(field: &Field, units: &Units) -> Bounds {
    let mut bounds = field.area().map_or(Bounds::ALL, |area| {
        let (low, high) = units.shape_in(area).bounds();
        Bounds { low, high }
    });
    // Beyond its radius a wind is still air, which drags too.
    if let (Falloff::Linear(radius), false) = (field.falloff, field.kind == FieldKind::Wind) {
        let centre = units.point_in(field.centre().as_dvec2()).as_vec2();
        let reach = radius / units.spacing as f32;
        bounds.low = bounds.low.max(centre - reach);
        bounds.high = bounds.high.min(centre + reach).max(bounds.low);
    }
    bounds
}

fn lay_out(field: &Field, units: &Units, nodes: &mut Vec<FieldNode>) {
    let (Bounds { low, high }, vector) = (bounds_of(field, units), units.vector_in(field.vector));
    let (kind, b) = match field.kind {
        FieldKind::Radial => (POLAR, vector),
        FieldKind::Vortex => (POLAR, vector.perp()),
        FieldKind::Uniform => (UNIFORM, vector),
        FieldKind::Wind => (WIND, vector),
    };
    let falloff = match field.falloff {
        Falloff::None => 0,
        Falloff::Linear(_) => LINEAR,
        Falloff::Inverse(_) => INVERSE,
        Falloff::InverseSquare(_) => INVERSE_SQUARE,
    };
    let a = units.point_in(field.centre().as_dvec2()).as_vec2();
    let radius = field.falloff.radius().map_or(1.0, |radius| radius / units.spacing as f32);
    let sides = side_count(field) as u32;
    nodes.push(FieldNode { low, high, a, b, radius, kind, falloff, sides });
    let Some(area) = field.area().map(|area| units.shape_in(area)) else { return };
    let side = |a, b, radius| FieldNode { a, b, radius, ..FieldNode::default() };
    if let Form::Circle { centre, radius } = area.0 {
        nodes.push(side(centre.as_vec2(), centre.as_vec2(), radius as f32));
    }
    nodes.extend(area.sides().map(|(a, b)| side(a.as_vec2(), b.as_vec2(), 0.0)));
}

impl Fields {
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    pub fn get(&self, id: FieldId) -> Result<&Field, Error> {
        self.defs.get(id)
    }

    /// Oldest first.
    pub fn iter(&self) -> impl Iterator<Item = (FieldId, &Field)> {
        self.defs.items.iter().map(|(&id, field)| (id, field))
    }

    pub fn bounds_of(&self, id: FieldId, units: &Units) -> Result<Bounds, Error> {
        Ok(bounds_of(self.get(id)?, units))
    }

    /// Checks that `field` can join the others, or take the place of `old`.
    fn check(&self, field: &Field, old: Option<&Field>, units: &Units) -> Result<(), Error> {
        field.validate(units)?;
        let count = self.defs.items.len();
        if old.is_none() && count >= MAX_FIELDS {
            let problem = format!("is one too many: a world holds {MAX_FIELDS}");
            return Err(Error::invalid("field", problem));
        }
        let sides = self.nodes.len() - count - old.map_or(0, side_count) + side_count(field);
        if sides > MAX_SIDES {
            let problem = format!("may have {MAX_SIDES} sides in all, not {sides}");
            return Err(Error::invalid("the fields' areas", problem));
        }
        Ok(())
    }

    pub(super) fn add(&mut self, field: Field, units: &Units) -> Result<FieldId, Error> {
        self.check(&field, None, units)?;
        lay_out(&field, units, &mut self.nodes);
        Ok(self.defs.add(field))
    }

    pub(super) fn set(&mut self, id: FieldId, field: Field, units: &Units) -> Result<(), Error> {
        self.check(&field, Some(self.get(id)?), units)?;
        *self.defs.get_mut(id)? = field;
        self.lay_out(units);
        Ok(())
    }

    pub(super) fn remove(&mut self, id: FieldId, units: &Units) -> Result<(), Error> {
        _ = self.defs.remove(id)?;
        self.lay_out(units);
        Ok(())
    }

    /// Must follow a move of the solver's origin.
    pub(super) fn lay_out(&mut self, units: &Units) {
        self.nodes.clear();
        self.defs.items.values().for_each(|field| lay_out(field, units, &mut self.nodes));
    }

    /// Those that may act within `bounds`.
    pub fn within(&self, bounds: Bounds) -> impl Iterator<Item = PlacedField<'_>> + Clone {
        fields_of(&self.nodes).filter(move |own| bounds.overlaps(own.head.low, own.head.high))
    }

    /// Likewise, bar the winds.
    pub fn pulling(&self, bounds: Bounds) -> impl Iterator<Item = PlacedField<'_>> + Clone {
        self.within(bounds).filter(|field| field.head.kind != WIND)
    }

    /// `gravity`, with what the fields add to it at `point`.
    pub fn added_to(&self, gravity: Vec2, point: Vec2) -> Vec2 {
        let near = self.pulling(Bounds::around(point, point));
        near.filter(|field| field.covers(point)).fold(gravity, |sum, field| sum + field.at(point))
    }

    /// The air's velocity at `point`, if there is any air.
    pub fn wind_at(&self, point: Vec2) -> Option<Vec2> {
        let winds = fields_of(&self.nodes).filter(|own| own.head.kind == WIND && own.covers(point));
        winds.map(|wind| wind.at(point)).reduce(|a, b| a + b)
    }

    /// About the most acceleration that they give anything within `bounds`. Fields with an area are
    /// taken not to overlap, or a level with many would seem to have a huge one.
    pub fn strongest(&self, bounds: Bounds) -> f32 {
        let (mut everywhere, mut local) = (0.0, 0.0f32);
        for field in self.within(bounds) {
            let (head, full) = (field.head, field.head.b.length());
            let peak = if head.falloff == LINEAR { 0.0 } else { head.radius };
            let most = full * field.share_at(bounds.distance_squared(head.a).sqrt().max(peak));
            let most = if head.kind == WIND { AIR_DRAG * most * most } else { most };
            if head.low == Bounds::ALL.low {
                everywhere += most;
            } else {
                local = local.max(most);
            }
        }
        everywhere + local
    }
}
