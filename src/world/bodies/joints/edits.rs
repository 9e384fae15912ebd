//! Adding, changing and removing joints.

use super::def::JointDef;
use super::joint::{Joint, JointState};
use crate::Error;
use crate::world::bodies::body::Body;
use crate::world::bodies::kind::BodyKind;
use crate::world::bodies::set::Bodies;
use crate::world::ids::{BodyId, JointId};

impl Bodies {
    /// A joint goes when either of its bodies does, so one in the world always has them.
    fn ends_of(&self, def: &JointDef) -> Result<(&Body, Option<&Body>), Error> {
        Ok((self.get(def.a)?, def.b.map(|b| self.get(b)).transpose()?))
    }

    pub(super) fn check_joint(&self, def: &JointDef) -> Result<(), Error> {
        let (a, b) = self.ends_of(def)?;
        if def.b == Some(def.a) {
            return Err(Error::invalid("b", "must be another body than a"));
        }
        if [Some(a), b].into_iter().flatten().all(|body| body.kind != BodyKind::Dynamic) {
            return Err(Error::invalid("a joint", "needs a dynamic body at one end at least"));
        }
        if [Some(a), b].into_iter().flatten().any(Body::is_carvable) {
            let problem = "cannot hold on to a carvable obstacle; fix it to the world";
            return Err(Error::invalid("a joint", problem));
        }
        def.validate(&self.units)
    }

    pub fn add_joint(&mut self, def: JointDef) -> Result<JointId, Error> {
        self.check_joint(&def)?;
        self.units.check_point("anchor", def.anchors[0])?;
        self.units.check_point("anchor_b", def.anchors[1])?;
        let (a, b) = self.ends_of(&def)?;
        let id = self.joints.try_add(JointState::new(def, a, b))?;
        self.wake_ends(&def);
        Ok(id)
    }

    pub fn remove_joint(&mut self, id: JointId) -> Result<(), Error> {
        let joint = self.joints.remove(id)?;
        self.wake_ends(&joint.def);
        Ok(())
    }

    /// Setting what a joint has already, as a game may in every frame, wakes nothing.
    pub fn change_joint(
        &mut self,
        id: JointId,
        change: impl FnOnce(JointDef) -> JointDef,
    ) -> Result<(), Error> {
        let def = change(self.joints.get(id)?.def);
        def.validate(&self.units)?;
        if std::mem::replace(&mut self.joints.get_mut(id)?.def, def) != def {
            self.wake_ends(&def);
        }
        Ok(())
    }

    fn wake_ends(&mut self, def: &JointDef) {
        for id in [Some(def.a), def.b].into_iter().flatten() {
            self.moving.get_mut(&id).into_iter().for_each(Body::wake);
        }
    }

    pub fn joint(&self, id: JointId) -> Result<Joint, Error> {
        let joint = self.joints.get(id)?;
        self.ends_of(&joint.def).map(|(a, b)| joint.view(a, b))
    }

    /// Oldest first.
    pub fn joints(&self) -> impl Iterator<Item = (JointId, Joint)> {
        self.joints.items.keys().filter_map(|&id| Some((id, self.joint(id).ok()?)))
    }

    /// The settings that would add each joint as it is now.
    pub fn joint_defs(&self) -> impl Iterator<Item = JointDef> {
        let joints = self.joints.items.values();
        joints.flat_map(|joint| self.ends_of(&joint.def).map(|(a, b)| joint.current_def(a, b)))
    }

    /// The pairs of moving bodies that must run and sleep together, however far apart they are.
    pub fn links(&self) -> impl Iterator<Item = [BodyId; 2]> {
        let pairs = self.joints.items.values().filter_map(|it| Some([it.def.a, it.def.b?]));
        pairs.filter(|pair| pair.iter().all(|&id| self.get(id).is_ok_and(Body::is_coupled)))
    }

    /// A slow motor's bodies look still, and must not sleep.
    pub(in crate::world::bodies) fn keep_motors_awake(&mut self) {
        for joint in self.joints.items.values() {
            if self.ends_of(&joint.def).is_ok_and(|(a, b)| joint.is_running(a, b)) {
                for id in joint.bodies() {
                    self.moving.entry(id).and_modify(|body| body.sleep.seconds_still = 0.0);
                }
            }
        }
    }

    /// Keeps in `leaving`, which is sorted, only the bodies that hang from nothing that stays.
    pub(in crate::world::bodies) fn keep_unheld(&self, leaving: &mut Vec<BodyId>) {
        let mut before = 0;
        while leaving.len() != std::mem::replace(&mut before, leaving.len()) {
            for JointDef { a, b, .. } in self.joints.items.values().map(|joint| joint.def) {
                let place = |id: Option<BodyId>| leaving.binary_search(&id?).ok();
                if let (Some(at), None) | (None, Some(at)) = (place(Some(a)), place(b)) {
                    leaving.remove(at);
                }
            }
        }
    }
}
