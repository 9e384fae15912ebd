//! Adding, driving and removing joints.

use super::world::World;
use crate::Error;
use crate::world::bodies::{Joint, JointDef};
use crate::world::ids::JointId;

impl World {
    /// Joins two bodies, or a body and the world. One of them must be dynamic. The joint lasts
    /// until it breaks, or it or either body is removed.
    ///
    /// ```
    /// # use vorofluid::*;
    /// let mut world = World::new(WorldDef::new(0.05), Backend::cpu())?;
    /// let wheel = world.add_body(BodyDef::dynamic(Shape::circle([0.0, 0.0], 0.5), 500.0))?;
    /// let axle = world.add_joint(JointDef::hinge(wheel, None, [0.0, 0.0]).motor(2.0, 1e4))?;
    /// world.step(1.0)?;
    /// assert!((world.joint(axle)?.position - 2.0).abs() < 0.05);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn add_joint(&mut self, def: JointDef) -> Result<JointId, Error> {
        self.bodies.add_joint(def)
    }

    /// Removes a joint, with no event.
    pub fn remove_joint(&mut self, id: JointId) -> Result<(), Error> {
        self.bodies.remove_joint(id)
    }

    /// A joint's state, with the force that it bears.
    pub fn joint(&self, id: JointId) -> Result<Joint, Error> {
        self.bodies.joint(id)
    }

    /// Every joint, oldest first.
    pub fn joints(&self) -> impl Iterator<Item = (JointId, Joint)> {
        self.bodies.joints()
    }

    /// Changes a joint's [`motor`](JointDef::motor). A `max_force` of 0 turns it off.
    pub fn set_joint_motor(
        &mut self,
        id: JointId,
        speed: f32,
        max_force: f32,
    ) -> Result<(), Error> {
        self.bodies.change_joint(id, |def| def.motor(speed, max_force))
    }

    /// Changes a joint's [`limits`](JointDef::limits), or with `None` takes them away.
    pub fn set_joint_limits(&mut self, id: JointId, limits: Option<[f32; 2]>) -> Result<(), Error> {
        self.bodies.change_joint(id, |def| JointDef { limits, ..def })
    }

    /// Changes a rope's or a spring's [`length`](JointDef::length), as a winch does.
    pub fn set_joint_length(&mut self, id: JointId, length: f32) -> Result<(), Error> {
        self.bodies.change_joint(id, |def| def.length(length))
    }

    /// The settings that would add each joint as it is now.
    pub(crate) fn joint_defs(&self) -> impl Iterator<Item = JointDef> {
        self.bodies.joint_defs()
    }
}
