//! The substeps of a rigid-body step, and the stiffness of its contacts.
//!
//! A contact is a damped spring. Its stiffness must not follow the step's length: a stack that has
//! sagged in long steps would spring up in a short one.

use rapier2d::prelude::{IntegrationParameters, SpringCoefficients};

/// The usual substep in seconds. It is half of rapier's, so a stack sags a quarter as far.
const USUAL_SUBSTEP: f32 = 1.0 / 480.0;
/// Nor may sound cross more spacings than this in one. Thus contacts stiffen with the load, as the
/// liquid does, and a small world is as firm as a large one.
const SOUND_CROSSES: f32 = 4.0;
/// A short step is often a fast one, and a hard landing in a wedge needs this many to be stopped.
const MIN_SUBSTEPS: f32 = 4.0;
/// Only a vast or an idle world needs more, and there softer contacts do.
const MAX_SUBSTEPS: f32 = 64.0;
/// The most radians that a body turns in one. Rapier turns it by the arctangent of the angle.
const MAX_TURN: f32 = 0.05;
/// Substeps to a period of the spring between free bodies, as in rapier's defaults.
const PERIOD: f32 = 8.0;
/// The share of a joint's error that a usual substep undoes.
const JOINT_CORRECTION: f32 = 0.5;
/// So overdamped a spring is nearly rigid: a chain hardly stretches under a heavy load.
const JOINT_DAMPING: f32 = 20.0;
/// The solver's sweeps in a substep where there are joints: before the bodies move, and after.
const JOINT_SWEEPS: [usize; 2] = [4, 2];

#[derive(Clone, Copy)]
pub(super) struct Pace {
    span: f32,
    count: f32,
    /// The substep that the contacts are as stiff as they can be for.
    usual: f32,
}

impl Pace {
    /// For a step of `span` seconds. `sound_speed` is in spacings a second, and `spin` is the
    /// fastest body's.
    pub fn new(span: f32, sound_speed: f32, spin: f32) -> Self {
        let usual = USUAL_SUBSTEP.min(SOUND_CROSSES / sound_speed).max(span / MAX_SUBSTEPS);
        // A frame that is a whole number of substeps must not gain one by rounding.
        let count = (span / usual - 1e-3)
            .max(span * spin / MAX_TURN)
            .ceil()
            .clamp(MIN_SUBSTEPS, MAX_SUBSTEPS);
        Self { span, count, usual }
    }

    pub fn substep(&self) -> f32 {
        self.span / self.count
    }

    /// How far the step's forces can be believed, up to 1. What is left of a jolt is stopped within
    /// a substep, however short, and so looks like a huge force in a very short one.
    pub fn trust(&self) -> f32 {
        (2.0 * self.substep() / self.usual).min(1.0)
    }

    /// Whether it is so short that a change of pose in `f32` would be mostly rounding.
    pub fn is_instant(&self) -> bool {
        self.span < 1e-3 * self.usual
    }

    pub fn span(&self) -> f32 {
        self.span
    }

    pub fn joint_softness(&self) -> SpringCoefficients<f32> {
        // A substep h undoes the share hω / (hω + 2ζ).
        let per_substep = 2.0 * JOINT_DAMPING * JOINT_CORRECTION / (1.0 - JOINT_CORRECTION);
        SpringCoefficients::new(per_substep / (std::f32::consts::TAU * self.usual), JOINT_DAMPING)
    }

    /// Returns the number of rapier's steps that make up the span. Rapier tells a joint's impulse
    /// only in a step's last substep, and would hide a jolt in any other. So with joints, each
    /// substep is a step.
    pub fn configure(&self, settings: &mut IntegrationParameters, has_joints: bool) -> usize {
        let steps = if has_joints { self.count } else { 1.0 };
        settings.dt = self.span / steps;
        settings.num_solver_iterations = (self.count / steps) as usize;
        if has_joints {
            [
                settings.num_internal_pgs_iterations,
                settings.num_internal_stabilization_iterations,
            ] = JOINT_SWEEPS;
        }
        settings.warmstart_joints = true;
        settings.contact_softness.natural_frequency = 1.0 / (PERIOD * self.usual);
        settings.static_contact_softness.natural_frequency = 2.0 / (PERIOD * self.usual);
        steps as usize
    }
}
