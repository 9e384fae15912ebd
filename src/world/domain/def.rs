//! The settings a world starts from.

use super::units::Units;
use crate::error::{Error, in_range};
use crate::geometry::shape::Shape;
use crate::graph::Strategy;
use glam::{DVec2, Vec2};
use serde::{Deserialize, Serialize};

/// No cap can be higher than this.
const MAX_PARTICLES: usize = 16_000_000;

/// Far above any cap, so that an estimate of this many particles is surely too many.
const ABSURD_COUNT: f64 = 2e8;

/// As a body's.
const WALL_FRICTION: f32 = 0.5;

/// A world's settings.
///
/// There is no time step or stiffness among them: those follow from the scene and its motion.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[must_use]
pub struct WorldDef {
    pub(crate) spacing: f32,
    pub(crate) gravity: Vec2,
    pub(crate) walls: Option<(Vec2, Vec2)>,
    pub(crate) slip: bool,
    #[serde(default = "wall_friction")]
    pub(crate) wall_friction: f32,
    #[serde(default)]
    pub(crate) wall_restitution: f32,
    #[serde(default = "crate::world::snapshot::saved::right_angle")]
    pub(crate) wall_contact_angle: f32,
    pub(crate) compression: f32,
    pub(crate) max_particles: usize,
    pub(crate) strategy: Strategy,
}

fn wall_friction() -> f32 {
    WALL_FRICTION
}

impl WorldDef {
    /// An open world under Earth's gravity, in which a particle stands for `spacing`² of area.
    ///
    /// `spacing` is in metres: a hundredth of the scene's width is a good start. Halving it makes
    /// four times the particles and twice the substeps.
    pub fn new(spacing: f32) -> Self {
        Self {
            spacing,
            gravity: Vec2::new(0.0, -9.81),
            walls: None,
            slip: false,
            wall_friction: WALL_FRICTION,
            wall_restitution: 0.0,
            wall_contact_angle: std::f32::consts::FRAC_PI_2,
            compression: 0.02,
            max_particles: 4_000_000,
            strategy: Strategy::default(),
        }
    }

    /// Like [`new`](Self::new), but softer: a `compression` of 0.08. That halves the substeps, though
    /// violent flow then needs more graph updates and runs no faster.
    ///
    /// Nothing leaks or explodes, but a pool stands about 3% too low.
    pub fn game(spacing: f32) -> Self {
        Self::new(spacing).compression(0.08)
    }

    /// In m/s², with y up. The default is (0, −9.81).
    pub fn gravity(self, gravity: impl Into<Vec2>) -> Self {
        Self { gravity: gravity.into(), ..self }
    }

    /// Closes the world in the box between two opposite corners, in metres.
    pub fn walls(self, corner: impl Into<Vec2>, opposite: impl Into<Vec2>) -> Self {
        Self { walls: Some((corner.into(), opposite.into())), ..self }
    }

    /// Whether liquids, grains and bodies slide freely along the walls. Off by default.
    pub fn slip(self, slip: bool) -> Self {
        Self { slip, ..self }
    }

    /// The walls' [friction](crate::BodyDef::friction) against bodies, unless they
    /// [`slip`](Self::slip). The default is 0.5.
    pub fn wall_friction(self, wall_friction: f32) -> Self {
        Self { wall_friction, ..self }
    }

    /// The walls' [restitution](crate::BodyDef::restitution) against bodies, from 0, the default,
    /// to 1.
    pub fn wall_restitution(self, wall_restitution: f32) -> Self {
        Self { wall_restitution, ..self }
    }

    /// The walls' [contact angle](crate::BodyDef::contact_angle). The default is π/2.
    pub fn wall_contact_angle(self, wall_contact_angle: f32) -> Self {
        Self { wall_contact_angle, ..self }
    }

    /// How far liquid may shrink at the scene's deepest, from 0.0001 to 0.2. The default is 0.02;
    /// four times as much takes half the substeps.
    pub fn compression(self, compression: f32) -> Self {
        Self { compression, ..self }
    }

    /// The most particles at a time: 4 million by default, and 16 million at most. At the cap,
    /// emitters pause and spawning is an error.
    pub fn max_particles(self, max_particles: usize) -> Self {
        Self { max_particles, ..self }
    }

    /// How the neighbour graph is kept up to date.
    pub fn strategy(self, strategy: Strategy) -> Self {
        Self { strategy, ..self }
    }

    /// The part of the box around `shape` that is inside the walls.
    pub(crate) fn clipped_bounds(&self, shape: &Shape) -> (DVec2, DVec2) {
        let (low, high) = shape.exact_bounds();
        self.walls.map_or((low, high), |(a, b)| {
            (low.max(a.min(b).as_dvec2()), high.min(a.max(b).as_dvec2()))
        })
    }

    /// Refuses a fill from its area alone, if the spacing is plainly mistyped. Neither need be
    /// valid: such a spacing puts the rest of a scene out of range, which would hide the cause.
    pub(crate) fn check_scale(&self, shape: &Shape) -> Result<(), Error> {
        let (low, high) = self.clipped_bounds(shape);
        let area = shape.moments().area.min((high - low).max(DVec2::ZERO).element_product());
        let count = area / f64::from(self.spacing).powi(2);
        if self.spacing > 0.0 && (ABSURD_COUNT..f64::INFINITY).contains(&count) {
            let wanted = count.round() as u64;
            return Err(Error::TooManyParticles { wanted, limit: self.max_particles });
        }
        Ok(())
    }

    /// Checks that `count` more particles fit under the cap, beside those `present`.
    pub(crate) fn check_room(&self, present: usize, count: u64) -> Result<(), Error> {
        let (wanted, limit) = (count.saturating_add(present as u64), self.max_particles);
        if wanted > limit as u64 { Err(Error::TooManyParticles { wanted, limit }) } else { Ok(()) }
    }

    /// Checks every setting, and puts the walls' corners in order.
    pub(crate) fn validated(mut self) -> Result<Self, Error> {
        in_range("spacing", self.spacing, 1e-6, 1e4)?;
        in_range("compression", self.compression, 1e-4, 0.2)?;
        in_range("wall_friction", self.wall_friction, 0.0, 100.0)?;
        in_range("wall_restitution", self.wall_restitution, 0.0, 1.0)?;
        super::check_contact_angle("wall_contact_angle", self.wall_contact_angle)?;
        if self.max_particles > MAX_PARTICLES {
            return Err(Error::invalid(
                "max_particles",
                format!("must be at most {MAX_PARTICLES}"),
            ));
        }
        let units = Units { spacing: self.spacing.into(), origin: DVec2::ZERO };
        units.check_acceleration("gravity", self.gravity)?;
        if let Some((a, b)) = self.walls {
            units.check_point("walls", a)?;
            units.check_point("walls", b)?;
            if (a - b).abs().min_element() < 2.0 * self.spacing {
                return Err(Error::invalid("walls", "must be at least two spacings wide and high"));
            }
            self.walls = Some((a.min(b), a.max(b)));
        }
        Ok(self)
    }
}
