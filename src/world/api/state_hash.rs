//! One number for a world's state, by which machines tell whether they are still in step.

use super::world::World;
use glam::Vec2;

impl World {
    /// A hash of the time, and of the state of every particle, body and joint, to the bit. Under
    /// [`Backend::deterministic`](crate::Backend::deterministic), machines that run one release and
    /// make the same calls get the same hash.
    ///
    /// It leaves out what is only for show, which is colours and foam. Settings and other hidden
    /// state count once they have moved something. It is no defence against cheating.
    pub fn state_hash(&self) -> u64 {
        let mut hash = Hash(0);
        hash.add(self.time.to_bits());
        hash.add(self.len() as u64);
        for (index, id) in self.ids().iter().enumerate() {
            hash.add(id.number());
            hash.add_pair(self.positions()[index]);
            hash.add_pair(self.velocities()[index]);
            hash.add_pair([
                self.pressures()[index],
                self.particle_materials()[index].index() as f32,
            ]);
        }
        for (id, body) in self.bodies() {
            hash.add(id.number());
            hash.add_pair(body.position());
            hash.add_pair(body.velocity());
            hash.add_pair([body.angle(), body.spin()]);
        }
        for (id, joint) in self.joints() {
            hash.add(id.number());
            hash.add_pair(joint.force);
            hash.add_pair([joint.position, joint.torque]);
        }
        hash.0
    }
}

/// The standard library's hashers may change with the compiler and the platform.
struct Hash(u64);

impl Hash {
    /// Every step can be undone, so two states that differ in one word never share a hash.
    fn add(&mut self, word: u64) {
        let mixed = (self.0 ^ word).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.0 = mixed ^ (mixed >> 32);
    }

    fn add_pair(&mut self, pair: impl Into<Vec2>) {
        // Adding zero turns −0 into 0. Platforms differ in which of them `min` and `max` give.
        let Vec2 { x, y } = pair.into() + 0.0;
        self.add(u64::from(x.to_bits()) << 32 | u64::from(y.to_bits()));
    }
}
