//! Obstacles and rigid bodies: their settings and their state.

use super::def::BodyDef;
use super::kind::BodyKind;
use super::track::Track;
use crate::error::{Error, in_range};
use crate::geometry::shape::{Form, Shape};
use crate::world::bounds::Bounds;
use crate::world::domain::Units;
use crate::world::sleep_state::{STILL, SleepState};
use glam::{DVec2, DVec3, Vec2};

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
    /// About the centre, at angle 0.
    pub(super) outline: Shape,
    pub(super) measures: Measures,
    pub(super) density: f32,
    pub(super) slip: bool,
    pub(super) friction: f32,
    pub(super) restitution: f32,
    pub(super) position: DVec2,
    pub(super) angle: f64,
    pub(super) velocity: Vec2,
    pub(super) spin: f32,
    pub(super) drive: Drive,
    pub(super) impulse: Vec2,
    pub(super) angular_impulse: f32,
    /// The particles' push in the last batch, in solver units: the guess for the next.
    pub(super) recent_force: Vec2,
    pub(super) recent_torque: f32,
    /// It has fallen out of an open world, and touches nothing any more.
    pub(super) is_out_of_world: bool,
    pub(super) sleep: SleepState,
    /// The pose from which it has not moved for `sleep.seconds_still`, in spacings.
    pub(super) anchor: DVec3,
}

/// In SI units.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Measures {
    /// The distance from the centre to the farthest point.
    extent: f64,
    perimeter: f64,
    area: f64,
    second_moment: f64,
}

/// The least mass for each spacing of a free body's outline. A lighter body would need ever
/// shorter substeps, and the liquid that it drags along outweighs it anyway.
const LEAST_MASS_PER_LENGTH: f64 = 0.01;

/// A free body is dry if the particles push it with at most this share of its weight.
const DRY_LOAD: f32 = 1e-3;
/// With no particles to jostle it, a body at rest moves less than this many spacings. Turning round
/// on a slope s, it moves about s spacings either way in the least time to sleep.
const STILL_WHEN_DRY: f32 = 1e-3;

impl Body {
    pub(crate) fn new(def: BodyDef, units: &Units, now: f64) -> Result<Self, Error> {
        def.validate(units)?;
        let (centre, angle) = (def.shape.moments().centre, f64::from(def.angle));
        let outline = def.shape.mapped(DVec2::X, -centre);
        let (offset, turn) = def.track.as_ref().map_or((DVec2::ZERO, 0.0), |track| track.at(0.0));
        units.check_point("start", (centre + offset).as_vec2())?;
        let mut body = Self {
            kind: def.kind,
            outline,
            measures: Measures::default(),
            density: def.density,
            slip: def.slip,
            friction: def.friction,
            restitution: def.restitution,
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
            is_out_of_world: false,
            sleep: SleepState::default(),
            anchor: DVec3::ZERO,
        };
        body.measure();
        body.validate(units)?;
        Ok(body)
    }

    /// Works out its extent, perimeter, area and second moment from its outline.
    pub(crate) fn measure(&mut self) {
        let (outline, moments) = (&self.outline, self.outline.moments());
        let extent = match outline.0 {
            Form::Circle { radius, .. } => radius,
            _ => outline.sides().map(|(a, b)| a.length().max(b.length())).fold(0.0, f64::max),
        };
        self.measures = Measures {
            extent,
            perimeter: outline.perimeter(),
            area: moments.area,
            second_moment: moments.second,
        };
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
        BodyDef {
            shape: self.outline.mapped(DVec2::X, centre).rounded(),
            kind: self.kind,
            angle: (angle % std::f64::consts::TAU) as f32,
            density: self.density,
            velocity,
            spin,
            slip: self.slip,
            friction: self.friction,
            restitution: self.restitution,
            track,
        }
    }

    /// What moves it.
    pub fn kind(&self) -> BodyKind {
        self.kind
    }

    /// Its shape where it is now.
    pub fn shape(&self) -> Shape {
        self.outline.mapped(DVec2::from_angle(self.angle), self.position)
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

    /// In kg/m³; 0 unless it is dynamic.
    pub fn density(&self) -> f32 {
        self.density
    }

    /// In kilograms; 0 unless it is dynamic.
    pub fn mass(&self) -> f32 {
        (f64::from(self.density) * self.measures.area) as f32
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

    /// Checks its settings, but not its motion.
    pub(crate) fn validate(&self, units: &Units) -> Result<(), Error> {
        if self.kind == BodyKind::Dynamic {
            if !self.outline.is_filled() {
                return Err(Error::invalid(
                    "a polyline",
                    "has no mass, so it cannot be a free body",
                ));
            }
            in_range("density", self.density, 1e-3, 1e7)?;
            if self.measures.extent < 0.25 * units.spacing {
                return Err(Error::invalid(
                    "a free body",
                    "must be at least half a spacing across",
                ));
            }
        }

        in_range("friction", self.friction, 0.0, 100.0)?;
        in_range("restitution", self.restitution, 0.0, 1.0).map(drop)
    }

    /// Its shape about its centre, at angle 0.
    pub(crate) fn outline(&self) -> &Shape {
        &self.outline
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

    /// Whether `point`, in metres, is inside it.
    pub(crate) fn holds(&self, point: DVec2) -> bool {
        point.distance(self.position) <= self.measures.extent
            && self.outline.holds(DVec2::from_angle(-self.angle).rotate(point - self.position))
    }

    /// The lowest and highest corner, in metres.
    pub(super) fn bounds(&self) -> [DVec2; 2] {
        let rotation = DVec2::from_angle(self.angle);
        let (low, high) = match self.outline.0 {
            Form::Circle { radius, .. } => (DVec2::splat(-radius), DVec2::splat(radius)),
            _ => crate::geometry::bounds(
                self.outline.sides().flat_map(|(a, b)| [rotation.rotate(a), rotation.rotate(b)]),
            ),
        };
        [low + self.position, high + self.position]
    }

    pub(crate) fn bounds_in(&self, units: &Units) -> Bounds {
        let [low, high] = self.bounds().map(|corner| units.point_in(corner).as_vec2());
        Bounds { low, high }
    }

    pub(crate) fn extent_in(&self, units: &Units) -> f32 {
        (self.measures.extent / units.spacing) as f32
    }

    pub(crate) fn perimeter_in(&self, units: &Units) -> f32 {
        (self.measures.perimeter / units.spacing) as f32
    }

    pub(crate) fn mass_in(&self, units: &Units) -> f32 {
        (f64::from(self.density) * self.measures.area / units.mass())
            .max(LEAST_MASS_PER_LENGTH * self.measures.perimeter / units.spacing) as f32
    }

    pub(crate) fn inertia_in(&self, units: &Units) -> f32 {
        self.mass_in(units)
            * (self.measures.second_moment / self.measures.area / units.spacing.powi(2)) as f32
    }

    /// A bound on the speed of its surface from `now` on, in spacings a second.
    pub(crate) fn surface_speed(&self, units: &Units, now: f64) -> f32 {
        let speed = match &self.drive {
            Drive::Track { track, since, .. } => track.top_speed(now - since, self.measures.extent),
            _ => {
                f64::from(self.velocity.length())
                    + f64::from(self.spin.abs()) * self.measures.extent
            }
        };
        (speed / units.spacing) as f32
    }
}
