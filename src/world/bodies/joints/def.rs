//! The settings that a joint starts from.

use crate::error::{Error, in_range};
use crate::world::domain::{Units, check_spin};
use crate::world::ids::BodyId;
use glam::Vec2;
use std::f32::consts::TAU;

/// The greatest force, stiffness or damping, in units of a particle's mass and a spacing. Its
/// square is finite.
const STRONGEST: f64 = 1e18;

/// What a joint lets its bodies do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum JointKind {
    /// Turn about one point.
    Hinge,
    /// Slide along one line, without turning.
    Slider,
    /// Nothing: they move as one.
    Weld,
    /// Anything that keeps two points within a length of each other.
    Rope,
    /// Anything, against a force that draws two points to a length apart.
    Spring,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Motor {
    pub speed: f32,
    /// It is off at 0.
    pub max_force: f32,
}

/// The settings for [`World::add_joint`](crate::World::add_joint).
///
/// A joint ties body `a` to body `b`, or with `None` to the world. Points are in metres, where the
/// bodies are now. Its *position* is a hinge's angle or a slider's travel, of `a` relative to `b`.
/// So for a hinge, read radians for metres and torque for force.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct JointDef {
    pub(crate) kind: JointKind,
    pub(crate) a: BodyId,
    pub(crate) b: Option<BodyId>,
    /// On `a` and on `b`.
    pub(crate) anchors: [Vec2; 2],
    pub(crate) axis: Vec2,
    pub(crate) start: f32,
    pub(crate) length: Option<f32>,
    pub(crate) limits: Option<[f32; 2]>,
    pub(crate) motor: Motor,
    pub(crate) stiffness: f32,
    pub(crate) damping: f32,
    pub(crate) breaking_force: f32,
    pub(crate) breaking_torque: f32,
    pub(crate) collide: bool,
}

impl JointKind {
    /// Whether it has one free axis, and so a position.
    pub(crate) fn has_axis(self) -> bool {
        matches!(self, Self::Hinge | Self::Slider)
    }

    /// Whether it runs between two points.
    pub(crate) fn has_length(self) -> bool {
        matches!(self, Self::Rope | Self::Spring)
    }
}

impl JointDef {
    pub(crate) fn new(kind: JointKind, a: BodyId, b: Option<BodyId>, anchors: [Vec2; 2]) -> Self {
        Self {
            kind,
            a,
            b,
            anchors,
            axis: Vec2::X,
            start: 0.0,
            length: None,
            limits: None,
            motor: Motor::default(),
            stiffness: 0.0,
            damping: 0.0,
            breaking_force: f32::INFINITY,
            breaking_torque: f32::INFINITY,
            collide: kind.has_length(),
        }
    }

    /// An axle through both at `anchor`.
    pub fn hinge(a: BodyId, b: impl Into<Option<BodyId>>, anchor: impl Into<Vec2>) -> Self {
        Self::new(JointKind::Hinge, a, b.into(), [anchor.into(); 2])
    }

    /// A rail on `b`, through `anchor` and along `axis`.
    pub fn slider(
        a: BodyId,
        b: impl Into<Option<BodyId>>,
        anchor: impl Into<Vec2>,
        axis: impl Into<Vec2>,
    ) -> Self {
        Self { axis: axis.into(), ..Self::new(JointKind::Slider, a, b.into(), [anchor.into(); 2]) }
    }

    /// Holds them as they are. Its torque is measured about `anchor`.
    pub fn weld(a: BodyId, b: impl Into<Option<BodyId>>, anchor: impl Into<Vec2>) -> Self {
        Self::new(JointKind::Weld, a, b.into(), [anchor.into(); 2])
    }

    /// A rope with no weight or thickness, from `anchor` on `a` to `anchor_b`.
    pub fn rope(
        a: BodyId,
        b: impl Into<Option<BodyId>>,
        anchor: impl Into<Vec2>,
        anchor_b: impl Into<Vec2>,
    ) -> Self {
        Self::new(JointKind::Rope, a, b.into(), [anchor.into(), anchor_b.into()])
    }

    /// A spring from `anchor` on `a` to `anchor_b`, with a `stiffness` in N/m.
    pub fn spring(
        a: BodyId,
        b: impl Into<Option<BodyId>>,
        anchor: impl Into<Vec2>,
        anchor_b: impl Into<Vec2>,
        stiffness: f32,
    ) -> Self {
        Self { kind: JointKind::Spring, stiffness, ..Self::rope(a, b, anchor, anchor_b) }
    }

    /// A rope's length, or a spring's at rest, in metres. By default it is the anchors' distance.
    pub fn length(self, length: f32) -> Self {
        Self { length: Some(length), ..self }
    }

    /// The position that a hinge or a slider is in now. The default is 0.
    pub fn starting_at(self, start: f32) -> Self {
        Self { start, ..self }
    }

    /// The least and greatest position of a hinge or a slider. A hinge's span less than a turn.
    pub fn limits(self, least: f32, most: f32) -> Self {
        Self { limits: Some([least, most]), ..self }
    }

    /// Drives a hinge or a slider at `speed`, with up to `max_force`. At a speed of 0 it is a
    /// brake, or the joint's friction.
    pub fn motor(self, speed: f32, max_force: f32) -> Self {
        Self { motor: Motor { speed, max_force }, ..self }
    }

    /// Draws a hinge or a slider that has no motor to position 0, in N/m.
    pub fn stiffness(self, stiffness: f32) -> Self {
        Self { stiffness, ..self }
    }

    /// Resists the speed of a spring, or of a hinge or a slider that has no motor, in N·s/m.
    pub fn damping(self, damping: f32) -> Self {
        Self { damping, ..self }
    }

    /// It breaks under this many newtons, averaged over about a hundredth of a second.
    pub fn breaking_force(self, breaking_force: f32) -> Self {
        Self { breaking_force, ..self }
    }

    /// Likewise under this torque, in N·m.
    pub fn breaking_torque(self, breaking_torque: f32) -> Self {
        Self { breaking_torque, ..self }
    }

    /// Whether its two bodies collide. By default only those of a rope or a spring do.
    pub fn collide(self, collide: bool) -> Self {
        Self { collide, ..self }
    }

    /// Checks all but its bodies and its anchors.
    pub(super) fn validate(&self, units: &Units) -> Result<(), Error> {
        self.check_kind()?;
        let (is_hinge, range) = (self.kind == JointKind::Hinge, 4.0 * units.range() as f32);
        let farthest = if is_hinge { 1e6 } else { range };
        in_range("start", self.start, -farthest, farthest)?;
        in_range("length", self.length.unwrap_or_default(), 0.0, range)?;
        if self.axis.try_normalize().is_none() {
            return Err(Error::invalid("axis", format!("must be a direction, not {}", self.axis)));
        }
        if let Some([least, most]) = self.limits {
            in_range("limits", least, -farthest, farthest)?;
            in_range("limits", most, -farthest, farthest)?;
            if least > most {
                return Err(Error::invalid("limits", format!("must rise, not {least} to {most}")));
            }
            if is_hinge && most - least >= TAU {
                let problem = format!("must span less than 2π radians, not {}", most - least);
                return Err(Error::invalid("limits", problem));
            }
        }
        let speed = self.motor.speed;
        if is_hinge {
            check_spin(speed).map_err(|_| {
                Error::invalid("speed", format!("must be within 1e5 rad/s of 0, not {speed}"))
            })?;
        } else {
            units.check_velocity("speed", Vec2::splat(speed))?;
        }
        let [length, force] = self.axis_units(units);
        in_range("max_force", self.motor.max_force, 0.0, (STRONGEST * force) as f32)?;
        in_range("stiffness", self.stiffness, 0.0, (STRONGEST * force / length) as f32)?;
        in_range("damping", self.damping, 0.0, (STRONGEST * force / length) as f32)?;
        in_range("breaking_force", self.breaking_force, 0.0, f32::INFINITY)?;
        in_range("breaking_torque", self.breaking_torque, 0.0, f32::INFINITY).map(drop)
    }

    fn check_kind(&self) -> Result<(), Error> {
        let (kind, has_motor) = (self.kind, self.motor != Motor::default());
        let is_sprung = kind.has_axis() || kind == JointKind::Spring;
        let settings = [
            ("start", self.start != 0.0, kind.has_axis()),
            ("limits", self.limits.is_some(), kind.has_axis()),
            ("motor", has_motor, kind.has_axis()),
            ("length", self.length.is_some(), kind.has_length()),
            ("stiffness", self.stiffness != 0.0, is_sprung),
            ("damping", self.damping != 0.0, is_sprung),
        ];
        if let Some((name, ..)) = settings.into_iter().find(|&(_, is_set, fits)| is_set && !fits) {
            return Err(Error::invalid(name, format!("cannot go with a {kind:?}").to_lowercase()));
        }
        if self.motor.max_force > 0.0 && (self.stiffness != 0.0 || self.damping != 0.0) {
            let problem = "cannot go with a stiffness or a damping; give those a second joint";
            return Err(Error::invalid("motor", problem));
        }
        Ok(())
    }

    /// The solver's units of position and of force along its axis, in SI.
    pub(crate) fn axis_units(&self, units: &Units) -> [f64; 2] {
        match self.kind {
            JointKind::Hinge => [1.0, units.force() * units.spacing],
            _ => [units.spacing, units.force()],
        }
    }
}
