//! What ties bodies together.

use bevy::prelude::*;
use vorofluid::JointKind;

/// Ties body `a` to body `b`, or with `None` to the world. It can be on any entity.
///
/// It holds while both have a [`Body`](crate::Body), and is removed from its entity if it breaks.
/// A hinge's position is in radians and a slider's in pixels, from where the joint was made. Forces
/// are in SI units, as in [`vorofluid::JointDef`], which says what goes with each kind.
#[derive(Component, Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Joint {
    /// What it lets its bodies do.
    pub kind: JointKind,
    /// Its first body.
    #[entities]
    pub a: Entity,
    /// Its second.
    #[entities]
    pub b: Option<Entity>,
    /// In `a`'s own frame, in pixels.
    pub anchor: Vec2,
    /// A rope's or a spring's other end, in `b`'s frame or else the world's.
    pub anchor_b: Vec2,
    /// A slider's direction, in `a`'s frame.
    pub axis: Vec2,
    /// A rope's, or a spring's at rest, in pixels. By default, the anchors' distance at the start.
    pub length: Option<f32>,
    /// A hinge's or a slider's least and greatest position.
    pub limits: Option<[f32; 2]>,
    /// Its motor's speed.
    pub speed: f32,
    /// Its motor's greatest force or torque. At 0, the default, there is no motor.
    pub max_force: f32,
    /// In N/m, or for a hinge N·m a radian.
    pub stiffness: f32,
    /// In N·s/m, or for a hinge N·m·s a radian.
    pub damping: f32,
    /// In newtons. Infinity by default.
    pub breaking_force: f32,
    /// In N·m. Infinity by default.
    pub breaking_torque: f32,
    /// Whether its two bodies collide. By default only those of a rope or a spring do.
    pub collide: bool,
}

impl Joint {
    /// An axle through both at `anchor`.
    pub fn hinge(a: Entity, b: impl Into<Option<Entity>>, anchor: Vec2) -> Self {
        Self {
            kind: JointKind::Hinge,
            a,
            b: b.into(),
            anchor,
            anchor_b: Vec2::ZERO,
            axis: Vec2::X,
            length: None,
            limits: None,
            speed: 0.0,
            max_force: 0.0,
            stiffness: 0.0,
            damping: 0.0,
            breaking_force: f32::INFINITY,
            breaking_torque: f32::INFINITY,
            collide: false,
        }
    }

    /// A rail on `b`, through `anchor` and along `axis`.
    pub fn slider(a: Entity, b: impl Into<Option<Entity>>, anchor: Vec2, axis: Vec2) -> Self {
        Self { kind: JointKind::Slider, axis, ..Self::hinge(a, b, anchor) }
    }

    /// Holds them as they are.
    pub fn weld(a: Entity, b: impl Into<Option<Entity>>, anchor: Vec2) -> Self {
        Self { kind: JointKind::Weld, ..Self::hinge(a, b, anchor) }
    }

    /// A rope with no weight or thickness.
    pub fn rope(a: Entity, b: impl Into<Option<Entity>>, anchor: Vec2, anchor_b: Vec2) -> Self {
        Self { kind: JointKind::Rope, anchor_b, collide: true, ..Self::hinge(a, b, anchor) }
    }

    /// A spring, with a `stiffness` in N/m.
    pub fn spring(
        a: Entity,
        b: impl Into<Option<Entity>>,
        anchor: Vec2,
        anchor_b: Vec2,
        stiffness: f32,
    ) -> Self {
        Self { kind: JointKind::Spring, stiffness, ..Self::rope(a, b, anchor, anchor_b) }
    }
}
