//! Obstacles and rigid bodies: their settings and their state.

use super::def::BodyDef;
use super::dynamics::Dynamics;
use super::kind::BodyKind;
use super::layers::Layers;
use super::outline::{Outline, Part, centre_of};
use super::track::Track;
use crate::error::{Error, in_range};
use crate::geometry::shape::Shape;
use crate::world::domain::{Units, check_contact_angle};
use crate::world::sleep_state::{STILL, SleepState};
use glam::{DVec2, DVec3, Vec2, Vec3};

/// What sets a kinematic body's velocity.
#[derive(Clone, Debug)]
pub(super) enum Drive {
    Coasting,
    Track {
        track: Track,
        /// The pose that the track is measured from.
        start: DVec2,
        angle: f64,
        since: f64,
    },
    /// To be there at the end of the next step.
    Target {
        position: DVec2,
        angle: f64,
    },
}

/// An obstacle or a rigid body in a world.
#[derive(Clone, Debug)]
pub struct Body {
    pub(super) kind: BodyKind,
    pub(super) name: Option<String>,
    pub(super) outline: Outline,
    pub(super) dynamics: Dynamics,
    pub(super) layers: Layers,
    pub(super) slip: bool,
    pub(super) friction: f32,
    pub(super) restitution: f32,
    pub(super) contact_angle: f32,
    pub(super) is_carvable: bool,
    pub(super) position: DVec2,
    pub(super) angle: f64,
    pub(super) velocity: Vec2,
    pub(super) spin: f32,
    pub(super) drive: Drive,
    pub(super) impulse: Vec2,
    pub(super) angular_impulse: f32,
    /// The particles' push in the last batches, in solver units: the guess for the next.
    pub(super) recent_force: Vec2,
    pub(super) recent_torque: f32,
    /// The force and the torque of the liquid in its gaps, in solver units.
    pub(super) gap_load: Vec3,
    /// The most of those that has seeped in so far.
    pub(super) seepage: Vec3,
    pub(super) liquid_force: Vec2,
    pub(super) wetted_share: f32,
    /// As the events have told.
    pub(super) is_in_liquid: bool,
    /// It has fallen out of an open world, and touches nothing any more.
    pub(super) is_out_of_world: bool,
    pub(super) sleep: SleepState,
    /// The pose from which it has not moved for `sleep.seconds_still`, in spacings.
    pub(super) anchor: DVec3,
}

/// A free body is dry if the particles push it with at most this share of its weight.
const DRY_LOAD: f32 = 1e-3;
/// With no particles to jostle it, a body at rest moves less than this many spacings. Turning round
/// on a slope s, it moves about s spacings either way in the least time to sleep.
const STILL_WHEN_DRY: f32 = 1e-3;

impl Body {
    pub(crate) fn new(def: BodyDef, units: &Units, now: f64) -> Result<Self, Error> {
        def.validate(units)?;
        let (centre, angle) = (centre_of(&def.parts), f64::from(def.angle));
        let centred = |part: &Part| Part { shape: part.shape.mapped(DVec2::X, -centre), ..*part };
        let (offset, turn) = def.track.as_ref().map_or((DVec2::ZERO, 0.0), |track| track.at(0.0));
        units.check_point("start", (centre + offset).as_vec2())?;
        let body = Self {
            kind: def.kind,
            name: def.name,
            outline: Outline::new(def.parts.iter().map(centred).collect()),
            dynamics: def.dynamics,
            layers: Layers::new(def.layer, &def.passes)?,
            slip: def.slip,
            friction: def.friction,
            restitution: def.restitution,
            contact_angle: def.contact_angle,
            is_carvable: def.is_carvable,
            position: centre + offset,
            angle: angle + turn,
            velocity: def.velocity,
            spin: def.spin,
            drive: def.track.map_or(Drive::Coasting, |track| Drive::Track {
                track,
                start: centre,
                angle,
                since: now,
            }),
            impulse: Vec2::ZERO,
            angular_impulse: 0.0,
            recent_force: Vec2::ZERO,
            recent_torque: 0.0,
            gap_load: Vec3::ZERO,
            seepage: Vec3::ZERO,
            liquid_force: Vec2::ZERO,
            wetted_share: 0.0,
            is_in_liquid: false,
            is_out_of_world: false,
            sleep: SleepState::default(),
            anchor: DVec3::ZERO,
        };
        body.validate(units)?;
        Ok(body)
    }

    /// The settings that would start a body as this one is at the time `now`.
    pub(crate) fn def(&self, now: f64) -> BodyDef {
        let (centre, angle, track) = match &self.drive {
            Drive::Track { track, start, angle, since } => {
                (*start, *angle, Some(track.clone().starting_at(track.start + (now - since))))
            }
            _ => (self.position, self.angle, None),
        };
        let (velocity, spin) =
            if track.is_some() { (Vec2::ZERO, 0.0) } else { (self.velocity, self.spin) };
        let placed =
            |part: &Part| Part { shape: part.shape.mapped(DVec2::X, centre).rounded(), ..*part };
        BodyDef {
            parts: self.outline.parts.iter().map(placed).collect(),
            name: self.name.clone(),
            kind: self.kind,
            angle: (angle % std::f64::consts::TAU) as f32,
            velocity,
            spin,
            slip: self.slip,
            friction: self.friction,
            restitution: self.restitution,
            contact_angle: self.contact_angle,
            is_carvable: self.is_carvable,
            track,
            dynamics: self.dynamics,
            layer: self.layers.own,
            passes: self.layers.passed().collect(),
        }
    }

    /// What moves it.
    pub fn kind(&self) -> BodyKind {
        self.kind
    }

    /// See [`BodyDef::name`].
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// Its shape where it is now: the first, if it has several.
    pub fn shape(&self) -> Shape {
        self.outline.parts[0].shape.mapped(DVec2::from_angle(self.angle), self.position)
    }

    /// All its shapes where they are now.
    pub fn shapes(&self) -> impl Iterator<Item = Shape> {
        self.outline
            .shapes()
            .map(|shape| shape.mapped(DVec2::from_angle(self.angle), self.position))
    }

    /// See [`BodyDef::layer`].
    pub fn layer(&self) -> u8 {
        self.layers.own
    }

    /// Its centre of mass, in metres; for a polyline, the middle of its first bounds.
    pub fn position(&self) -> Vec2 {
        self.position.as_vec2()
    }

    /// Radians turned counter-clockwise from its shape as that was given.
    pub fn angle(&self) -> f32 {
        self.angle as f32
    }

    /// In m/s.
    pub fn velocity(&self) -> Vec2 {
        self.velocity
    }

    /// In radians a second, counter-clockwise.
    pub fn spin(&self) -> f32 {
        self.spin
    }

    /// See [`BodyDef::slip`].
    pub fn slip(&self) -> bool {
        self.slip
    }

    /// See [`BodyDef::friction`].
    pub fn friction(&self) -> f32 {
        self.friction
    }

    /// See [`BodyDef::restitution`].
    pub fn restitution(&self) -> f32 {
        self.restitution
    }

    /// See [`BodyDef::contact_angle`].
    pub fn contact_angle(&self) -> f32 {
        self.contact_angle
    }

    /// See [`BodyDef::carvable`].
    pub fn is_carvable(&self) -> bool {
        self.is_carvable
    }

    /// Of its first shape, in kg/m³; 0 unless it is dynamic.
    pub fn density(&self) -> f32 {
        self.outline.parts[0].density
    }

    /// In kilograms; 0 unless it is dynamic.
    pub fn mass(&self) -> f32 {
        self.outline.mass as f32
    }

    /// What the particles gave it during the last step, in N·s; over `dt`, their mean force. It is
    /// zero on a fixed body: to weigh an obstacle's load, make it kinematic.
    pub fn impulse(&self) -> Vec2 {
        self.impulse
    }

    /// The moment of that impulse about its centre, in N·m·s.
    pub fn angular_impulse(&self) -> f32 {
        self.angular_impulse
    }

    /// The particles' mean force on it during the last step, in newtons: its buoyancy and drag,
    /// and the push of any grains or solids. It is zero on a fixed body.
    pub fn liquid_force(&self) -> Vec2 {
        self.liquid_force
    }

    /// The share of its outline that was under a liquid at the end of the last step, from 0 to 1.
    /// It is 0 for a fixed body.
    pub fn wetted_share(&self) -> f32 {
        self.wetted_share
    }

    /// Checks its settings, but not its motion.
    pub(crate) fn validate(&self, units: &Units) -> Result<(), Error> {
        if self.kind == BodyKind::Dynamic {
            if !self.outline.shapes().all(Shape::is_filled) {
                return Err(Error::invalid(
                    "a polyline",
                    "has no mass, so it cannot be a free body",
                ));
            }
            for part in &self.outline.parts {
                in_range("density", part.density, 1e-3, 1e7)?;
            }
            if self.outline.extent < 0.25 * units.spacing {
                return Err(Error::invalid(
                    "a free body",
                    "must be at least half a spacing across",
                ));
            }
        }
        let is_line = |name: &str| name.len() <= 200 && !name.contains(char::is_control);
        if self.name().is_some_and(|name| name.trim().is_empty() || !is_line(name)) {
            return Err(Error::invalid("name", "must be one line of 1 to 200 bytes"));
        }
        let is_solid_ground =
            || self.kind == BodyKind::Fixed && self.outlines().all(Shape::is_filled);
        if self.is_carvable && !is_solid_ground() {
            return Err(Error::invalid(
                "carvable",
                "is only for a fixed obstacle that has an area",
            ));
        }
        self.dynamics.validate(self.kind)?;
        check_contact_angle("contact_angle", self.contact_angle)?;
        in_range("friction", self.friction, 0.0, 100.0)?;
        in_range("restitution", self.restitution, 0.0, 1.0).map(drop)
    }

    /// Its shapes about its centre, at angle 0.
    pub(crate) fn outlines(&self) -> impl Iterator<Item = &Shape> + Clone {
        self.outline.shapes()
    }

    /// Whether it stops the materials of `layers`, which are bits.
    pub(crate) fn stops(&self, layers: u32) -> bool {
        self.layers.stops(layers)
    }

    /// Whether liquid may touch it although none pushed it in the last batch.
    pub(super) fn may_be_wet(&self) -> bool {
        self.is_in_liquid || self.impulse != Vec2::ZERO
    }

    /// Adds `span` seconds of a force and a torque, in solver units, to the step's impulse.
    pub(super) fn count_load(&mut self, load: Vec3, span: f64, units: &Units) {
        let impulse = load * (span * units.force()) as f32;
        self.impulse += impulse.truncate();
        self.angular_impulse += impulse.z * units.spacing as f32;
    }

    /// The force and the torque that the particles are expected to give it, in solver units.
    pub(super) fn expected_load(&self) -> Vec3 {
        self.recent_force.extend(self.recent_torque) + self.gap_load
    }

    /// Its centre and angle, at full precision.
    pub(crate) fn pose(&self) -> (DVec2, f64) {
        (self.position, self.angle)
    }

    pub(crate) fn is_out_of_world(&self) -> bool {
        self.is_out_of_world
    }

    /// Whether the solver moves it. Fixed bodies are all part of the ground.
    pub(super) fn is_coupled(&self) -> bool {
        self.kind != BodyKind::Fixed && !self.is_out_of_world
    }

    /// Whether contacts and the particles can move it.
    pub(super) fn is_free_and_awake(&self) -> bool {
        self.kind == BodyKind::Dynamic && !self.is_out_of_world && !self.sleep.is_asleep
    }

    pub(crate) fn sleep(&self) -> &SleepState {
        &self.sleep
    }

    pub(super) fn wake(&mut self) {
        (self.sleep, self.anchor) = (SleepState::default(), DVec3::ZERO);
    }

    /// Counts `span` more seconds of stillness, unless it has moved from its anchor. `gravity` is
    /// in solver units.
    pub(super) fn time_stillness(&mut self, span: f32, gravity: f32, units: &Units) {
        let extent = self.extent_in(units);
        let pose = (self.position / units.spacing).extend(self.angle * f64::from(extent));
        let moved = pose.distance(self.anchor) as f32;
        let is_dry = self.kind == BodyKind::Dynamic
            && self.recent_force.length() <= DRY_LOAD * gravity * self.mass_in(units);
        // A long span may end where it began, on either side of a turning point.
        let speed = units.vector_in(self.velocity).length() + self.spin.abs() * extent;
        let is_still =
            if is_dry { moved < STILL_WHEN_DRY && speed * span < STILL } else { moved < STILL };
        if is_still {
            self.sleep.seconds_still += span;
        } else {
            (self.sleep.seconds_still, self.anchor) = (0.0, pose);
        }
    }
}
