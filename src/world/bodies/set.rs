//! All of a world's bodies, and the changes that can be made to them.

use super::body::{Body, Drive};
use super::coupling::Coupling;
use super::def::BodyDef;
use super::ground::Ground;
use super::joints::JointState;
use super::kind::BodyKind;
use super::layers::Layers;
use super::survey::Survey;
use crate::error::{Error, in_range};
use crate::solver::boundary::Boundary;
use crate::solver::model::REACH;
use crate::world::bounds::Bounds;
use crate::world::domain::{Units, check_contact_angle, check_spin};
use crate::world::event::Event;
use crate::world::ids::{BodyId, Id, JointId, Registry};
use crate::world::sleep_state::SleepState;
use glam::{DVec2, Vec2, Vec3};
use std::collections::BTreeMap;
use std::f64::consts::TAU;

pub(crate) struct Bodies {
    pub(super) ids: Registry<BodyId, ()>,
    pub(super) ground: Ground,
    /// The kinematic and the dynamic ones.
    pub(super) moving: BTreeMap<BodyId, Body>,
    /// Those of them that are not in the island that is running.
    pub(super) parked: BTreeMap<BodyId, Body>,
    pub(super) joints: Registry<JointId, JointState>,
    pub(super) coupling: Coupling,
    pub(super) survey: Survey,
    /// Of the last step.
    pub events: Vec<Event>,
    /// Whether `moving` has been edited since the coupling took it in.
    is_coupling_stale: bool,
    /// Those that the boundary is in.
    pub(super) units: Units,
}

fn check_pose(position: Vec2, angle: f32, units: &Units) -> Result<(DVec2, f64), Error> {
    Ok((units.check_point("position", position)?, in_range("angle", angle, -1e6, 1e6)?.into()))
}

impl Bodies {
    /// The bodies of `ids` are yet to be inserted.
    pub fn new(ids: Registry<BodyId, ()>, units: &Units) -> Self {
        let mut coupling = Coupling::default();
        let (ground, moving) = (Ground::default(), BTreeMap::new());
        coupling.rebuild(&moving, units);
        let (parked, joints, survey, events) = Default::default();
        Self {
            ids,
            ground,
            moving,
            parked,
            joints,
            coupling,
            survey,
            events,
            is_coupling_stale: false,
            units: *units,
        }
    }

    pub fn get(&self, id: BodyId) -> Result<&Body, Error> {
        let sets = [&self.moving, self.ground.bodies(), &self.parked];
        sets.into_iter().find_map(|set| set.get(&id)).ok_or_else(BodyId::stale)
    }

    /// Visits those whose bounds may overlap `bounds`, which are in metres.
    pub fn visit(&self, bounds: [DVec2; 2], mut visit: impl FnMut(BodyId, &Body)) {
        self.ground.visit(bounds, &self.units, &mut visit);
        for (&id, body) in &self.moving {
            if body.position.clamp(bounds[0], bounds[1]).distance(body.position)
                <= body.outline.extent
            {
                visit(id, body);
            }
        }
    }

    /// The pairs that touch: the newer body, and the older one or the walls.
    pub fn touching(&self) -> impl Iterator<Item = (BodyId, Option<BodyId>)> {
        self.coupling.contacts.touching.pairs()
    }

    /// The body, or `None` if it is fixed.
    fn get_moving(&mut self, id: BodyId) -> Result<Option<&mut Body>, Error> {
        self.ids.get(id)?;
        Ok(self.moving.get_mut(&id))
    }

    /// Oldest first.
    pub fn iter(&self) -> impl Iterator<Item = (BodyId, &Body)> {
        let mut sets = [self.ground.bodies(), &self.moving].map(|set| set.iter().peekable());
        // There is one body for each id, and counting them gives the iterator its length.
        (0..self.ids.items.len()).map(move |_| {
            let [fixed, moving] = &mut sets;
            let is_older = |own: &(&BodyId, _)| moving.peek().is_none_or(|other| own.0 < other.0);
            let (&id, body) =
                fixed.next_if(is_older).or_else(|| moving.next()).expect("one is left");
            (id, body)
        })
    }

    /// Those that the solver moves, in its order.
    pub fn coupled(&self) -> impl Iterator<Item = &Body> {
        self.moving.values().filter(|body| body.is_coupled())
    }

    pub(super) fn coupled_mut(&mut self) -> impl Iterator<Item = &mut Body> {
        self.moving.values_mut().filter(|body| body.is_coupled())
    }

    pub(super) fn boundary(&self) -> &Boundary {
        self.coupling.boundary(&self.ground, &self.units)
    }

    /// Must follow any [`add`](Self::add), [`remove`](Self::remove) or [`place`](Self::place). It
    /// is apart from them so that many can share one.
    pub fn rebuild_boundary(&mut self) {
        if std::mem::take(&mut self.is_coupling_stale) {
            self.coupling.rebuild(&self.moving, &self.units);
        }
    }

    /// Must follow a move of the solver's origin.
    pub fn follow_origin(&mut self, units: &Units) {
        self.units = *units;
        self.ground.forget_origin();
        self.coupling.forget_ground();
        self.coupling.rebuild(&self.moving, units);
    }

    /// Must follow a change of gravity.
    pub fn follow_gravity(&mut self) {
        self.ground.forget_depths();
    }

    pub(super) fn insert(&mut self, id: BodyId, body: Body) {
        if body.kind == BodyKind::Fixed {
            let change = self.ground.insert(id, body, &self.units);
            self.coupling.follow(change, &self.ground, &self.units);
        } else {
            self.moving.insert(id, body);
            self.is_coupling_stale = true;
        }
    }

    pub(super) fn take(&mut self, id: BodyId) -> Result<Body, Error> {
        if let Some((body, change)) = self.ground.remove(id, &self.units) {
            self.coupling.follow(change, &self.ground, &self.units);
            return Ok(body);
        }
        let body = self.moving.remove(&id).ok_or_else(BodyId::stale)?;
        self.is_coupling_stale = true;
        Ok(body)
    }

    pub fn add(&mut self, def: BodyDef, units: &Units, now: f64) -> Result<BodyId, Error> {
        let body = Body::new(def, units, now)?;
        let id = self.ids.try_add(())?;
        self.insert(id, body);
        Ok(id)
    }

    pub fn remove(&mut self, id: BodyId) -> Result<(), Error> {
        self.ids.remove(id)?;
        self.coupling.contacts.forget(id);
        self.joints.items.retain(|_, joint| joint.bodies().all(|end| end != id));
        self.take(id).map(drop)
    }

    /// The settings that would add each body as it is now, bar those that have left the range.
    pub fn defs(&self, units: &Units, now: f64) -> impl Iterator<Item = (BodyId, BodyDef)> {
        let defs = self.iter().map(move |(id, body)| (id, body.def(now)));
        defs.filter(move |(_, def)| Body::new(def.clone(), units, now).is_ok())
    }

    pub fn set_layers(&mut self, id: BodyId, layer: u8, passes: &[u8]) -> Result<(), Error> {
        let layers = Layers::new(layer, passes)?;
        let body = self.take(id)?;
        self.insert(id, Body { layers, ..body });
        Ok(())
    }

    pub fn set_contact_angle(&mut self, id: BodyId, contact_angle: f32) -> Result<(), Error> {
        check_contact_angle("contact_angle", contact_angle)?;
        let body = self.take(id)?;
        self.insert(id, Body { contact_angle, ..body });
        Ok(())
    }

    /// Has a kinematic body reach a pose by the end of the next step.
    pub fn set_target(
        &mut self,
        id: BodyId,
        position: Vec2,
        angle: f32,
        units: &Units,
    ) -> Result<(), Error> {
        let (position, angle) = check_pose(position, angle, units)?;
        let Some(body) = self.get_moving(id)?.filter(|body| body.kind == BodyKind::Kinematic)
        else {
            return Err(Error::invalid(
                "the body",
                "must be kinematic to be swept; any body can be placed",
            ));
        };
        // Other engines wrap their angles, which must not whirl the body round.
        let angle = angle + TAU * ((body.angle - angle) / TAU).round();
        body.drive = Drive::Target { position, angle };
        Ok(())
    }

    pub fn place(
        &mut self,
        id: BodyId,
        position: Vec2,
        angle: f32,
        units: &Units,
    ) -> Result<(), Error> {
        let pose = check_pose(position, angle, units)?;
        let mut body = self.take(id)?;
        (body.position, body.angle) = pose;
        if let Drive::Track { .. } = body.drive {
            (body.velocity, body.spin) = (Vec2::ZERO, 0.0);
        }
        (body.drive, body.is_out_of_world) = (Drive::Coasting, false);
        (body.recent_force, body.recent_torque) = (Vec2::ZERO, 0.0);
        body.gap_load = Vec3::ZERO;
        self.insert(id, body);
        Ok(())
    }

    pub fn set_velocity(
        &mut self,
        id: BodyId,
        velocity: Vec2,
        spin: f32,
        units: &Units,
    ) -> Result<(), Error> {
        let motion = (units.check_velocity("velocity", velocity)?, check_spin(spin)?);
        let body = self.get_moving(id)?.ok_or_else(BodyKind::fixed_motion_error)?;
        body.dynamics.check_spin(spin)?;
        (body.velocity, body.spin) = motion;
        body.wake();
        body.drive = Drive::Coasting;
        Ok(())
    }

    pub fn apply_impulse(
        &mut self,
        id: BodyId,
        impulse: Vec2,
        point: Vec2,
        units: &Units,
    ) -> Result<(), Error> {
        let body = self.get(id)?;
        if body.kind != BodyKind::Dynamic {
            return Err(Error::invalid("the body", "must be dynamic to take an impulse"));
        }
        let arm = (units.check_point("point", point)? - body.position).as_vec2();
        let mass = body.mass_in(units) * units.mass() as f32;
        let inverse_inertia =
            body.inverse_inertia_in(units) / (units.force() * units.spacing) as f32;
        let change = units.check_velocity("impulse over mass", impulse / mass)?;
        self.set_velocity(
            id,
            body.velocity + change,
            body.spin + arm.perp_dot(impulse) * inverse_inertia,
            units,
        )
    }

    pub fn wake_all(&mut self) {
        self.moving.values_mut().for_each(|body| body.sleep = SleepState::default());
    }

    /// Wakes the bodies that may be resting on particles at `places`, in solver units.
    pub fn wake_beside(&mut self, places: impl Iterator<Item = Vec2> + Clone, units: &Units) {
        let Some(all) = places.clone().map(|at| Bounds::around(at, at)).reduce(Bounds::union)
        else {
            return;
        };
        for body in self.moving.values_mut() {
            let near = body.bounds_in(units).widened(REACH);
            if near.overlaps(all.low, all.high) && places.clone().any(|at| near.overlaps(at, at)) {
                body.wake();
            }
        }
    }
}
