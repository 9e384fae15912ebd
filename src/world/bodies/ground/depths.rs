//! The lowest of many obstacles, kept as they come and go.

use crate::world::bodies::body::Body;
use crate::world::domain::Units;
use crate::world::ids::BodyId;
use glam::Vec2;
use std::collections::BTreeMap;

/// Each obstacle's least potential −g·x, in solver units and in order.
pub(super) struct Depths {
    gravity: Vec2,
    potentials: BTreeMap<(i32, BodyId), f32>,
}

impl Depths {
    pub fn new(gravity: Vec2) -> Self {
        Self { gravity, potentials: BTreeMap::new() }
    }

    fn entry(&self, id: BodyId, body: &Body, units: &Units) -> ((i32, BodyId), f32) {
        let potential = body.bounds_in(units).least_potential(self.gravity);
        // With the other bits of the negative ones flipped, floats sort as integers do.
        let bits = potential.to_bits().cast_signed();
        ((if bits < 0 { bits ^ i32::MAX } else { bits }, id), potential)
    }

    pub fn insert(&mut self, id: BodyId, body: &Body, units: &Units) {
        let (key, potential) = self.entry(id, body, units);
        self.potentials.insert(key, potential);
    }

    pub fn remove(&mut self, id: BodyId, body: &Body, units: &Units) {
        self.potentials.remove(&self.entry(id, body, units).0);
    }

    pub fn least(&self) -> Option<f32> {
        self.potentials.values().next().copied()
    }
}
