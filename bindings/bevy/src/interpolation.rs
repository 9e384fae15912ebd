//! Blends each body's `Transform` between the last two steps, so that motion is smooth at any frame
//! rate. The fixed schedules see the true pose.

use crate::Body;
use bevy::prelude::*;

/// The parts of a `Transform` that a step changes. Depth and scale are the game's alone.
#[derive(Clone, Copy, PartialEq)]
struct Pose {
    position: Vec2,
    rotation: Quat,
}

impl Pose {
    fn of(transform: &Transform) -> Self {
        Self { position: transform.translation.truncate(), rotation: transform.rotation }
    }

    fn write(self, transform: &mut Mut<Transform>) {
        let translation = self.position.extend(transform.translation.z);
        transform.set_if_neq(Transform { translation, rotation: self.rotation, ..**transform });
    }
}

#[derive(Component, Default)]
pub(crate) struct Interpolation {
    /// Before the last step.
    previous: Option<Pose>,
    /// The true pose, and the one that the `Transform` was given in its stead.
    blended: Option<(Pose, Pose)>,
}

impl Interpolation {
    /// Has a body that was put somewhere at once not seem to fly there.
    pub fn start_from(&mut self, transform: &Transform) {
        self.previous = Some(Pose::of(transform));
    }
}

/// Puts the true pose back, except for what the game has set since.
pub(crate) fn restore(mut bodies: Query<(&mut Transform, &mut Interpolation)>) {
    for (mut transform, mut state) in &mut bodies {
        let Some((mut actual, shown)) = state.blended.take() else { continue };
        let now = Pose::of(&transform);
        let previous = state.previous.get_or_insert(now);
        if now.position != shown.position {
            (previous.position, actual.position) = (now.position, now.position);
        }
        if now.rotation != shown.rotation {
            (previous.rotation, actual.rotation) = (now.rotation, now.rotation);
        }
        actual.write(&mut transform);
    }
}

pub(crate) fn remember(mut bodies: Query<(&Transform, &mut Interpolation)>) {
    for (transform, mut state) in &mut bodies {
        state.start_from(transform);
    }
}

pub(crate) fn blend(
    time: Res<Time<Fixed>>,
    mut bodies: Query<(&Body, &mut Transform, &mut Interpolation)>,
) {
    let share = time.overstep_fraction();
    for (body, mut transform, mut state) in &mut bodies {
        let actual = Pose::of(&transform);
        let mut shown = actual;
        if let Some(previous) = state.previous.filter(|_| body.interpolate) {
            // Blending equal values can change their last bits, which would count as a move.
            if previous.position != actual.position && previous.position.is_finite() {
                shown.position = previous.position.lerp(actual.position, share);
            }
            if previous.rotation != actual.rotation && previous.rotation.is_finite() {
                shown.rotation = previous.rotation.slerp(actual.rotation, share);
            }
        }
        shown.write(&mut transform);
        state.blended = Some((actual, shown));
    }
}
