//! Bodies into and out of a snapshot.

use super::body::{Body, Drive};
use super::contacts::ContactSolver;
use super::dynamics::Dynamics;
use super::kind::BodyKind;
use super::layers::{Layers, check_layer};
use super::outline::{Outline, Part, check_parts};
use super::set::Bodies;
use super::track::Track;
use crate::Error;
use crate::world::domain::Units;
use crate::world::ids::{BodyId, Registry};
use crate::world::sleep_state::SleepState;
use crate::world::snapshot::{
    FARTHEST, FASTEST, MOST_STRAIN, WholeBody, is_within, require, saved,
};
use glam::{DVec2, Vec2, Vec3};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::collections::BTreeMap;

/// The bodies' share of a snapshot.
pub(crate) struct SavedBodies {
    pub bodies: saved::Registry<saved::Body>,
    pub extras: BTreeMap<u64, saved::BodyExtras>,
    pub joints: saved::Registry<saved::Joint>,
    pub contacts: Vec<saved::Contact>,
    pub touching: Vec<saved::Pair>,
}

impl Bodies {
    pub fn save(&self) -> SavedBodies {
        let items = self.iter().map(|(id, body)| (id.number(), save_body(body))).collect();
        // Most of a large world's bodies are plain tiles.
        let extras = self.iter().filter(|(_, body)| {
            body.kind != BodyKind::Fixed
                || body.name.is_some()
                || body.outline.parts.len() > 1
                || body.layers != Layers::default()
                || body.contact_angle != saved::right_angle()
                || body.is_carvable
        });
        SavedBodies {
            bodies: saved::Registry { created: self.ids.save(|_| ()).created, items },
            extras: extras.map(|(id, body)| (id.number(), save_extras(body))).collect(),
            joints: self.save_joints(),
            contacts: self.coupling.contacts.save(),
            touching: self.coupling.contacts.touching.save(),
        }
    }

    pub fn restore(
        mut saved: SavedBodies,
        units: &Units,
        now: f64,
        bulk_modulus: f32,
    ) -> Result<Self, Error> {
        let items = saved.bodies.items.keys().map(|&number| (number, ())).collect();
        let ids = Registry::restore(saved::Registry { created: saved.bodies.created, items }, Ok)?;
        let mut bodies = Self::new(ids, units);
        for (number, body) in saved.bodies.items {
            let body = restore_body(body, saved.extras.remove(&number).unwrap_or_default());
            bodies.insert(BodyId(number), checked(body, units, now, bulk_modulus)?);
        }
        bodies.rebuild_boundary();
        bodies.restore_joints(saved.joints)?;
        bodies.coupling.contacts = ContactSolver::restore(saved.contacts, saved.touching)?;
        Ok(bodies)
    }
}

impl Serialize for Body {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        WholeBody::new(save_body(self), save_extras(self)).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Body {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (body, extras) = WholeBody::deserialize(deserializer)?.split();
        let mut body = restore_body(body, extras);
        if check_parts(&body.outline.parts, f64::MAX).is_ok() {
            body.outline = Outline::new(body.outline.parts);
        }
        Ok(body)
    }
}

fn save_extras(body: &Body) -> saved::BodyExtras {
    let Dynamics { lock_rotation, linear_damping, angular_damping, gravity_scale } = body.dynamics;
    let parts = body.outline.parts[1..].iter();
    saved::BodyExtras {
        name: body.name.clone(),
        parts: parts.map(|part| ((&part.shape).into(), part.density)).collect(),
        lock_rotation,
        linear_damping,
        angular_damping,
        gravity_scale,
        layer: body.layers.own,
        passes: body.layers.passes,
        contact_angle: body.contact_angle,
        is_carvable: body.is_carvable,
        gap_load: body.gap_load.into(),
        seepage: body.seepage.into(),
        liquid_force: body.liquid_force.into(),
        wetted_share: body.wetted_share,
        is_in_liquid: body.is_in_liquid,
    }
}

fn save_body(body: &Body) -> saved::Body {
    saved::Body {
        kind: match body.kind {
            BodyKind::Fixed => saved::BodyKind::Fixed,
            BodyKind::Kinematic => saved::BodyKind::Kinematic,
            BodyKind::Dynamic => saved::BodyKind::Dynamic,
        },
        outline: (&body.outline.parts[0].shape).into(),
        density: body.density(),
        slip: body.slip,
        friction: body.friction,
        restitution: body.restitution,
        position: body.position.into(),
        angle: body.angle,
        velocity: body.velocity.into(),
        spin: body.spin,
        drive: match body.drive {
            Drive::Coasting => saved::Drive::Coasting,
            Drive::Target { position, angle } => {
                saved::Drive::Target { position: position.into(), angle }
            }
            Drive::Track { ref track, start, angle, since } => {
                let stops = track.stops.iter().map(|&(time, pose)| (time, pose.into())).collect();
                let track = saved::Track {
                    stops,
                    eased: track.eased,
                    repeated: track.repeated,
                    start: track.start,
                };
                saved::Drive::Track { track, start: start.into(), angle, since }
            }
        },
        impulse: body.impulse.into(),
        angular_impulse: body.angular_impulse,
        recent_force: body.recent_force.into(),
        recent_torque: body.recent_torque,
        is_astray: body.is_out_of_world,
        repose: body.sleep.save(),
        anchor: body.anchor.into(),
    }
}

/// The body is not yet checked or measured.
fn restore_body(body: saved::Body, extras: saved::BodyExtras) -> Body {
    let saved::BodyExtras { lock_rotation, linear_damping, angular_damping, gravity_scale, .. } =
        extras;
    let parts = [(body.outline, body.density)].into_iter().chain(extras.parts);
    let parts = parts.map(|(shape, density)| Part { shape: shape.restore(), density }).collect();
    Body {
        kind: match body.kind {
            saved::BodyKind::Fixed => BodyKind::Fixed,
            saved::BodyKind::Kinematic => BodyKind::Kinematic,
            saved::BodyKind::Dynamic => BodyKind::Dynamic,
        },
        name: extras.name,
        outline: Outline { parts, ..Outline::default() },
        dynamics: Dynamics { lock_rotation, linear_damping, angular_damping, gravity_scale },
        layers: Layers { own: extras.layer, passes: extras.passes },
        slip: body.slip,
        friction: body.friction,
        restitution: body.restitution,
        contact_angle: extras.contact_angle,
        is_carvable: extras.is_carvable,
        position: body.position.into(),
        angle: body.angle,
        velocity: body.velocity.into(),
        spin: body.spin,
        drive: match body.drive {
            saved::Drive::Coasting => Drive::Coasting,
            saved::Drive::Target { position, angle } => {
                Drive::Target { position: position.into(), angle }
            }
            saved::Drive::Track { track, start, angle, since } => {
                let stops = track.stops.iter().map(|&(time, pose)| (time, pose.into())).collect();
                let track = Track {
                    stops,
                    eased: track.eased,
                    repeated: track.repeated,
                    start: track.start,
                };
                Drive::Track { track, start: start.into(), angle, since }
            }
        },
        impulse: body.impulse.into(),
        angular_impulse: body.angular_impulse,
        recent_force: body.recent_force.into(),
        recent_torque: body.recent_torque,
        gap_load: extras.gap_load.into(),
        seepage: extras.seepage.into(),
        liquid_force: extras.liquid_force.into(),
        wetted_share: extras.wetted_share,
        is_in_liquid: extras.is_in_liquid,
        is_out_of_world: body.is_astray,
        sleep: SleepState::restore(body.repose),
        anchor: body.anchor.into(),
    }
}

fn checked(mut body: Body, units: &Units, now: f64, bulk_modulus: f32) -> Result<Body, Error> {
    // An outline lies about its own centre, and so can reach twice as far as input may.
    check_parts(&body.outline.parts, 3.0 * units.range())?;
    body.outline = Outline::new(body.outline.parts);
    body.validate(units)?;
    check_layer("layer", body.layers.own)?;
    require(
        (0.0..=1.0).contains(&body.wetted_share)
            && body.liquid_force.is_finite()
            && body.seepage.is_finite(),
        "a body's wetting",
    )?;
    let is_placed = |position: DVec2, angle: f64| {
        is_within((position / units.spacing).as_vec2(), FARTHEST) && angle.abs() < 1e15
    };
    let is_sound = is_placed(body.position, body.angle)
        && is_within(units.vector_in(body.velocity), FASTEST)
        && body.spin.abs() <= FASTEST
        && body.impulse.extend(body.angular_impulse).is_finite();
    require(is_sound, "a body's motion")?;
    match &body.drive {
        Drive::Coasting => {}
        Drive::Target { position, angle } => require(is_placed(*position, *angle), "a target")?,
        Drive::Track { track, start, angle, since } => {
            track.validate(units)?;
            let (offset, turn) = track.at(now - since);
            let off_track = body.position.distance(*start + offset) / units.spacing
                + (angle + turn - body.angle).abs() * f64::from(body.extent_in(units));
            require(off_track < 1.0 && (0.0..=now).contains(since), "a body's track")?;
        }
    }
    // The recent push is only a guess for the next batch, so a wild one can be forgotten.
    let most_force = MOST_STRAIN * bulk_modulus * body.perimeter_in(units);
    let most = most_force * Vec3::new(1.0, 1.0, body.extent_in(units));
    let loads = [body.recent_force.extend(body.recent_torque), body.gap_load];
    if !loads.iter().all(|load| load.abs().cmple(most).all()) {
        (body.recent_force, body.recent_torque, body.gap_load) = (Vec2::ZERO, 0.0, Vec3::ZERO);
    }
    Ok(body)
}
