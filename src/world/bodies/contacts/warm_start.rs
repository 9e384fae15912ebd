//! The forces that contacts bore in the last step, from which the next one's solver starts.
//!
//! They are forces, where rapier keeps impulses, so that they hold for a step of any length.

use super::members::PartId;
use crate::Error;
use crate::world::ids::BodyId;
use crate::world::snapshot::{require, saved};
use glam::Vec2;
use rapier2d::geometry::{Contact, ContactManifold};

/// A point of contact, in solver units.
#[derive(Clone, Copy, Debug)]
pub(super) struct Load {
    /// The lesser first.
    pub parts: [PartId; 2],
    /// In the first part's frame.
    pub point: Vec2,
    /// Along the normal and along the tangent. Swapping the parts changes neither.
    pub force: Vec2,
    /// Whether it pushed in the last step. Only a point that did not can bounce.
    pub is_pressed: bool,
}

/// Sorted by their parts.
#[derive(Clone, Default)]
pub(super) struct WarmStart(Vec<Load>);

fn sorted([a, b]: [PartId; 2]) -> [PartId; 2] {
    [a.min(b), a.max(b)]
}

fn point_of(contact: &Contact, [a, b]: [PartId; 2]) -> Vec2 {
    if a < b { contact.local_p1 } else { contact.local_p2 }
}

impl WarmStart {
    pub fn new(mut loads: Vec<Load>) -> Self {
        loads.sort_by_key(|load| load.parts);
        Self(loads)
    }

    pub fn loads(&self) -> &[Load] {
        &self.0
    }

    /// The pair's loads, each with the index of the nearest point of `manifold`. Parry's feature
    /// ids would not do: they flicker where the corners of two crates line up.
    fn matches<'a>(
        &'a self,
        parts: [PartId; 2],
        manifold: &'a ContactManifold,
    ) -> impl Iterator<Item = (usize, &'a Load)> {
        let key = sorted(parts);
        let from = &self.0[self.0.partition_point(|load| load.parts < key)..];
        from.iter().take_while(move |load| load.parts == key).filter_map(move |load| {
            let gap = |&at: &usize| point_of(&manifold.points[at], parts).distance(load.point);
            let nearest = (0..manifold.points.len()).min_by(|a, b| gap(a).total_cmp(&gap(b)))?;
            Some((nearest, load))
        })
    }

    /// The force at each point of `manifold`, and whether that point is pressed.
    fn inherited(&self, parts: [PartId; 2], manifold: &ContactManifold) -> [(Vec2, bool); 2] {
        let mut points = [(Vec2::ZERO, false); 2];
        for (at, load) in self.matches(parts, manifold) {
            points[at] = (points[at].0 + load.force, points[at].1 || load.is_pressed);
        }
        points
    }

    /// Gives a new manifold its impulses for a `substep`, up to `most`.
    pub fn apply(
        &self,
        parts: [PartId; 2],
        manifold: &mut ContactManifold,
        substep: f32,
        most: f32,
    ) {
        let inherited = self.inherited(parts, manifold);
        for (contact, (force, is_pressed)) in manifold.points.iter_mut().zip(inherited) {
            let impulse = (force * substep).min(Vec2::splat(most)).max(Vec2::new(0.0, -most));
            contact.data.warmstart_impulse = impulse.x;
            contact.data.warmstart_tangent_impulse.x = impulse.y;
            // Rapier asks only whether this is zero.
            contact.data.impulse = f32::from(is_pressed);
        }
    }

    /// The loads of a solved manifold. They go only the share `trust` of the way to its forces.
    pub fn after<'a>(
        &self,
        parts: [PartId; 2],
        manifold: &'a ContactManifold,
        substep: f32,
        trust: f32,
    ) -> impl Iterator<Item = Load> + use<'a> {
        let points = manifold.points.iter().zip(self.inherited(parts, manifold));
        points.filter_map(move |(contact, (before, _))| {
            let data = &contact.data;
            let impulse = Vec2::new(data.warmstart_impulse, data.warmstart_tangent_impulse.x);
            let load = Load {
                parts: sorted(parts),
                point: point_of(contact, parts),
                force: before * (1.0 - trust) + impulse * (trust / substep),
                is_pressed: impulse.x > 0.0,
            };
            (load.force.x > 0.0 && load.force.is_finite()).then_some(load)
        })
    }

    pub fn save(&self) -> Vec<saved::Contact> {
        let save = |load: &Load| saved::Contact {
            parts: load.parts.map(|part| (part.body.map(BodyId::number), part.number)),
            point: load.point.into(),
            force: load.force.into(),
            is_pressed: load.is_pressed,
        };
        self.0.iter().map(save).collect()
    }

    /// A load between parts that do not touch, or do not exist, is never looked up.
    pub fn restore(saved: Vec<saved::Contact>) -> Result<Self, Error> {
        let restore = |contact: saved::Contact| {
            let (point, force) = (Vec2::from(contact.point), Vec2::from(contact.force));
            require(point.is_finite() && force.is_finite(), "a contact")?;
            let parts =
                contact.parts.map(|(body, number)| PartId { body: body.map(BodyId), number });
            Ok(Load { parts, point, force, is_pressed: contact.is_pressed })
        };
        saved.into_iter().map(restore).collect::<Result<_, _>>().map(Self::new)
    }
}
