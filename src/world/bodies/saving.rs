//! Bodies into and out of a snapshot.

use super::body::{Body, Drive, Measures};
use super::contacts::ContactSolver;
use super::kind::BodyKind;
use super::set::Bodies;
use super::track::Track;
use crate::Error;
use crate::world::domain::Units;
use crate::world::ids::{BodyId, Registry};
use crate::world::sleep_state::SleepState;
use crate::world::snapshot::{FARTHEST, FASTEST, MOST_STRAIN, is_within, require, saved};
use glam::{DVec2, Vec2};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

impl Bodies {
    pub fn save(&self) -> (saved::Registry<saved::Body>, Vec<saved::Contact>) {
        let items = self.iter().map(|(id, body)| (id.number(), save_body(body))).collect();
        (
            saved::Registry { created: self.ids.save(|_| ()).created, items },
            self.coupling.contacts.save(),
        )
    }

    pub fn restore(
        saved: saved::Registry<saved::Body>,
        contacts: Vec<saved::Contact>,
        units: &Units,
        now: f64,
        bulk_modulus: f32,
    ) -> Result<Self, Error> {
        let items = saved.items.keys().map(|&number| (number, ())).collect();
        let ids = Registry::restore(saved::Registry { created: saved.created, items }, Ok)?;
        let mut bodies = Self::new(ids, units);
        for (number, body) in saved.items {
            bodies.insert(BodyId(number), checked(restore_body(body), units, now, bulk_modulus)?);
        }
        bodies.rebuild_boundary();
        bodies.coupling.contacts = ContactSolver::restore(contacts)?;
        Ok(bodies)
    }
}

impl Serialize for Body {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        save_body(self).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Body {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut body = restore_body(saved::Body::deserialize(deserializer)?);
        if body.outline.validate(f64::MAX).is_ok() {
            body.measure();
        }
        Ok(body)
    }
}

fn save_body(body: &Body) -> saved::Body {
    saved::Body {
        kind: match body.kind {
            BodyKind::Fixed => saved::BodyKind::Fixed,
            BodyKind::Kinematic => saved::BodyKind::Kinematic,
            BodyKind::Dynamic => saved::BodyKind::Dynamic,
        },
        outline: (&body.outline).into(),
        density: body.density,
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
fn restore_body(body: saved::Body) -> Body {
    Body {
        kind: match body.kind {
            saved::BodyKind::Fixed => BodyKind::Fixed,
            saved::BodyKind::Kinematic => BodyKind::Kinematic,
            saved::BodyKind::Dynamic => BodyKind::Dynamic,
        },
        outline: body.outline.restore(),
        measures: Measures::default(),
        density: body.density,
        slip: body.slip,
        friction: body.friction,
        restitution: body.restitution,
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
        is_out_of_world: body.is_astray,
        sleep: SleepState::restore(body.repose),
        anchor: body.anchor.into(),
    }
}

fn checked(mut body: Body, units: &Units, now: f64, bulk_modulus: f32) -> Result<Body, Error> {
    // An outline lies about its own centre, and so can reach twice as far as input may.
    body.outline.validate(3.0 * units.range())?;
    body.measure();
    body.validate(units)?;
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
    if !(is_within(body.recent_force, most_force)
        && body.recent_torque.abs() <= most_force * body.extent_in(units))
    {
        (body.recent_force, body.recent_torque) = (Vec2::ZERO, 0.0);
    }
    Ok(body)
}
