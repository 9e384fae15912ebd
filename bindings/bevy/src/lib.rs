//! Liquids, grains and rigid bodies for Bevy, from the [`vorofluid`] engine.
//!
//! Add [`VorofluidPlugin`], insert a [`Physics`] resource, and spawn entities with a [`Fill`], a
//! [`Body`], a [`Joint`], an [`Emitter`], a [`Drain`] or a [`Sensor`].
//!
//! Lengths and speeds in components and messages are in pixels, as a `Transform`'s are. All else,
//! and everything in the [`vorofluid::World`], is in SI units.

#![warn(missing_docs)]

mod components;
mod error;
mod events;
mod frame;
mod interpolation;
mod physics;
mod plugin;
mod shape;
mod sync;
#[cfg(feature = "render")]
mod water;

pub use components::{Body, Drain, Emitter, Fill, Joint, Sensor, Velocity};
pub use error::PhysicsError;
pub use events::PhysicsEvent;
pub use physics::Physics;
pub use plugin::{PhysicsSystems, VorofluidPlugin};
pub use shape::Shape2d;
pub use vorofluid;
#[cfg(feature = "render")]
pub use water::Water;

/// Runs the manual's samples as doctests.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/engines.md")]
struct Manual;
