//! Changing bodies, joints and emitters in place, as an editor does.

use super::world::World;
use crate::Error;
use crate::world::bodies::{BodySettings, JointSettings};
use crate::world::ids::{BodyId, JointId, MaterialId};
use crate::world::sources::Emitter;
use glam::Vec2;

impl World {
    /// Changes a body as it runs. It keeps its id and its joints, each of which still needs a
    /// dynamic body. The particles that it covers and now stops are removed.
    ///
    /// An obstacle that becomes dynamic has one density throughout. If that moves its centre,
    /// attach its regions again.
    ///
    /// ```
    /// # use vorofluid::*;
    /// let mut world = World::new(WorldDef::new(0.05), Backend::cpu())?;
    /// let ledge = world.add_body(BodyDef::fixed(Shape::rect([0.0, 1.0], [1.0, 1.2])))?;
    /// let mut settings = world.body(ledge)?.settings();
    /// (settings.kind, settings.density) = (BodyKind::Dynamic, 2500.0);
    /// world.set_body_settings(ledge, &settings)?;
    /// world.step(0.5)?;
    /// assert!(world.body(ledge)?.position().y < 0.0);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn set_body_settings(&mut self, id: BodyId, settings: &BodySettings) -> Result<(), Error> {
        let old = self.bodies.get(id)?.settings();
        self.bodies.set_settings(id, settings)?;
        if old.passes != settings.passes {
            return self.editor().make_way_for(id);
        }
        self.editor().wake_around(id)?;
        self.bodies.rebuild_boundary();
        Ok(())
    }

    /// A joint's settings. [`joint`](Self::joint) has its state.
    pub fn joint_settings(&self, id: JointId) -> Result<JointSettings, Error> {
        self.bodies.joint_settings(id)
    }

    /// Changes a joint as it runs.
    pub fn set_joint_settings(
        &mut self,
        id: JointId,
        settings: JointSettings,
    ) -> Result<(), Error> {
        self.bodies.set_joint_settings(id, settings)
    }

    /// Fixes a joint to other points of its bodies, given in metres where the bodies are now. A
    /// rope or a spring keeps its length.
    pub fn set_joint_anchors(
        &mut self,
        id: JointId,
        anchors: [impl Into<Vec2>; 2],
    ) -> Result<(), Error> {
        self.bodies.set_joint_anchors(id, anchors.map(Into::into))
    }
}

impl Emitter {
    /// Has it pour `material`, in that material's own colour. The rest of its matter stays.
    pub fn set_material(&mut self, material: MaterialId) {
        (self.matter.material, self.matter.colour) = (material, None);
    }
}
