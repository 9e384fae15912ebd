//! What the plug-in reports instead of panicking.

use bevy::prelude::*;
use std::error::Error;
use std::fmt;

pub(crate) type Cause = Box<dyn Error + Send + Sync>;

/// A message that a component was refused or that a step failed. It is also logged.
///
/// A refused component is tried again when it or its `Transform` changes.
#[derive(Message, Debug)]
pub struct PhysicsError {
    entity: Option<Entity>,
    cause: Cause,
}

impl PhysicsError {
    pub(crate) fn new(entity: Option<Entity>, cause: impl Into<Cause>) -> Self {
        Self { entity, cause: cause.into() }
    }

    /// The entity at fault, if one is.
    pub fn entity(&self) -> Option<Entity> {
        self.entity
    }

    /// The engine's own error, if it came from there.
    pub fn engine_error(&self) -> Option<&vorofluid::Error> {
        self.cause.downcast_ref()
    }

    pub(crate) fn report(self, errors: &mut MessageWriter<Self>) {
        error!("{self}");
        errors.write(self);
    }
}

impl fmt::Display for PhysicsError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.entity {
            Some(entity) => write!(out, "entity {entity}: {}", self.cause),
            None => self.cause.fmt(out),
        }
    }
}

impl Error for PhysicsError {}
