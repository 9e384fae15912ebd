//! A force field's settings.

use crate::error::{Error, in_range};
use crate::geometry::shape::Shape;
use crate::world::domain::Units;
use glam::Vec2;

/// What a [`Field`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FieldKind {
    /// Accelerates away from its centre, or with a negative strength towards it.
    Radial,
    /// Accelerates counter-clockwise round its centre, or with a negative strength clockwise.
    Vortex,
    /// Accelerates one way.
    Uniform,
    /// Air that blows one way, and drags on whatever is exposed to it.
    Wind,
}

/// How a [`Field`] weakens with the distance from its centre. Each holds a radius, in metres.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Falloff {
    /// It is the same at any distance.
    #[default]
    None,
    /// From its whole strength at the centre to nothing at the radius.
    Linear(f32),
    /// As 1/distance, from its whole strength at the radius. Inside that it falls evenly to nothing
    /// at the centre.
    Inverse(f32),
    /// Likewise as 1/distance²: the gravity of a planet of that radius.
    InverseSquare(f32),
}

impl Falloff {
    /// Its radius, unless it is [`None`](Self::None).
    pub fn radius(self) -> Option<f32> {
        match self {
            Self::None => None,
            Self::Linear(radius) | Self::Inverse(radius) | Self::InverseSquare(radius) => {
                Some(radius)
            }
        }
    }
}

/// A force field, for [`World::add_field`](crate::World::add_field). It acts on particles and on
/// dynamic bodies, and adds to gravity and to other fields.
///
/// ```
/// # use vorofluid::*;
/// let planet = Field::radial([0.0, 0.0], -9.81).with_falloff(Falloff::InverseSquare(2.0));
/// let lift = Field::uniform([0.0, 20.0]).within(Shape::rect([1.0, 0.0], [1.5, 2.0]));
/// assert_eq!(lift.strength(), 20.0);
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Field {
    pub(crate) kind: FieldKind,
    pub(crate) centre: Option<Vec2>,
    /// A radial or a vortex field has its strength in x.
    pub(crate) vector: Vec2,
    pub(crate) area: Option<Shape>,
    pub(crate) falloff: Falloff,
}

impl Field {
    fn new(kind: FieldKind, centre: Option<Vec2>, vector: Vec2) -> Self {
        Self { kind, centre, vector, area: None, falloff: Falloff::None }
    }

    /// `strength` is in m/s² away from `centre`, so a planet's is negative.
    pub fn radial(centre: impl Into<Vec2>, strength: f32) -> Self {
        Self::new(FieldKind::Radial, Some(centre.into()), Vec2::new(strength, 0.0))
    }

    /// `strength` is in m/s² counter-clockwise round `centre`.
    pub fn vortex(centre: impl Into<Vec2>, strength: f32) -> Self {
        Self::new(FieldKind::Vortex, Some(centre.into()), Vec2::new(strength, 0.0))
    }

    /// `acceleration` is in m/s².
    pub fn uniform(acceleration: impl Into<Vec2>) -> Self {
        Self::new(FieldKind::Uniform, None, acceleration.into())
    }

    /// Air at `velocity`, in m/s. It drags on spray, on a liquid's surface and on the dry part of a
    /// body, so light things blow farthest. Nothing gives shelter from it. Still air only slows them.
    pub fn wind(velocity: impl Into<Vec2>) -> Self {
        Self::new(FieldKind::Wind, None, velocity.into())
    }

    /// Has it act only inside `area`, or with `None` everywhere, which is the default.
    pub fn within(self, area: impl Into<Option<Shape>>) -> Self {
        Self { area: area.into(), ..self }
    }

    /// Has it weaken with the distance from its [`centre`](Self::centre).
    pub fn with_falloff(self, falloff: Falloff) -> Self {
        Self { falloff, ..self }
    }

    /// Moves its [`centre`](Self::centre), but not its area.
    pub fn with_centre(self, centre: impl Into<Vec2>) -> Self {
        Self { centre: Some(centre.into()), ..self }
    }

    /// Changes its [`strength`](Self::strength). A uniform field or a wind keeps its direction, or
    /// turns round if `strength` is negative; one that has none points along x.
    pub fn with_strength(self, strength: f32) -> Self {
        let along = self.vector().map_or(Vec2::X, |own| own.normalize_or(Vec2::X));
        Self { vector: along * strength, ..self }
    }

    /// Changes the [`vector`](Self::vector) of a uniform field or a wind. The other kinds have none,
    /// and stay as they are.
    pub fn with_vector(self, vector: impl Into<Vec2>) -> Self {
        Self { vector: self.vector().map_or(self.vector, |_| vector.into()), ..self }
    }

    /// What it does.
    pub fn kind(&self) -> FieldKind {
        self.kind
    }

    /// In metres. Unless one was given, that of a uniform field or a wind is its area's, or (0, 0).
    pub fn centre(&self) -> Vec2 {
        let of_area = || Some(self.area.as_ref()?.moments().centre.as_vec2());
        self.centre.or_else(of_area).unwrap_or_default()
    }

    /// In m/s², or for a wind in m/s. That of a uniform field or a wind is its vector's length.
    pub fn strength(&self) -> f32 {
        self.vector().map_or(self.vector.x, Vec2::length)
    }

    /// A uniform field's acceleration, or a wind's velocity.
    pub fn vector(&self) -> Option<Vec2> {
        matches!(self.kind, FieldKind::Uniform | FieldKind::Wind).then_some(self.vector)
    }

    /// Where it acts, unless that is everywhere.
    pub fn area(&self) -> Option<&Shape> {
        self.area.as_ref()
    }

    /// How it weakens with distance.
    pub fn falloff(&self) -> Falloff {
        self.falloff
    }

    pub(super) fn validate(&self, units: &Units) -> Result<(), Error> {
        self.area.iter().try_for_each(|area| units.check_area(area))?;
        units.check_point("center", self.centre())?;
        match self.kind {
            FieldKind::Wind => units.check_velocity("velocity", self.vector)?,
            FieldKind::Uniform => units.check_acceleration("acceleration", self.vector)?,
            _ => units.check_acceleration("strength", self.vector)?,
        };
        let Some(radius) = self.falloff.radius() else { return Ok(()) };
        if self.centre.is_none() && self.area.is_none() {
            return Err(Error::invalid("falloff", "needs a center or an area to fall off from"));
        }
        let (least, most) = (0.1 * units.spacing as f32, units.range() as f32);
        in_range("falloff_radius", radius, least, most).map(drop)
    }
}
