//! Writing bodies to the solver for a batch, and reading them back.
//!
//! Liquid is too stiff to be coupled once a batch, so the solver moves the bodies every substep.
//! Their contacts are solved beforehand, by a rigid-body step that assumes the liquid's last
//! force, and reach the solver as a steady acceleration. So do their joints.

use super::body::{Body, Drive};
use super::contacts::{Assembly, BatchTiming, ContactSolver, Groups, Plan};
use super::ground::{Change, Ground, Layout};
use super::kind::BodyKind;
use super::pieces::pieces_of;
use super::set::Bodies;
use crate::solver::boundary::{self, Boundary, Node};
use crate::solver::constraints::Constraint;
use crate::solver::model::SKIN;
use crate::world::domain::{Domain, Units};
use crate::world::ids::BodyId;
use glam::{DVec2, Vec2, Vec3};
use std::collections::BTreeMap;
use std::sync::OnceLock;

/// The particles may speed a free body up by this share of the speed of sound within a batch.
const SURGE: f32 = 0.1;

/// The share of a batch's load that goes into the guess for the next, for a body that is held.
/// Rapier's contacts give a little, and a batch late. Giving so to the liquid's ringing would feed it.
const HELD_SHARE: f32 = 0.25;
/// The load of a gap fades as it opens by this many spacings, for particles then take its place.
const OPENING: f32 = 0.5;

/// The bodies that are not fixed.
type BodyMap = BTreeMap<BodyId, Body>;

/// How a body began a batch.
#[derive(Clone, Copy, Default)]
struct Start {
    position: Vec2,
    /// How far it goes if no particle touches it.
    shift: Vec2,
    /// The parts of its velocity and spin that only correct its pose, and are taken back after.
    correction: Vec2,
    spin_correction: f32,
    /// In a group's leader, whether particles have pushed any of the group.
    is_wet: bool,
}

/// The solver's view of the bodies.
#[derive(Default)]
pub(super) struct Coupling {
    /// Laid out when it is next needed, so that many edits can share the work.
    boundary: OnceLock<(Layout, Boundary)>,
    /// Counts changes to the ground.
    revision: u64,
    /// The ground, then every coupled body.
    pub bodies: Vec<boundary::Body>,
    starts: Vec<Start>,
    moving_pieces: Vec<Node>,
    bounded_pieces: Vec<Node>,
    scratch: Vec<Node>,
    groups: Groups,
    constraints: Vec<Constraint>,
    pub contacts: ContactSolver,
}

fn solver_body(body: &Body, units: &Units) -> boundary::Body {
    let is_free = body.is_free_and_awake();
    boundary::Body {
        position: units.point_in(body.position).as_vec2(),
        rotation: DVec2::from_angle(body.angle).as_vec2(),
        velocity: units.vector_in(body.velocity),
        spin: body.spin,
        inverse_mass: if is_free { body.mass_in(units).recip() } else { 0.0 },
        inverse_inertia: if is_free { body.inverse_inertia_in(units) } else { 0.0 },
        extent: body.extent_in(units),
        ..boundary::Body::default()
    }
}

impl Coupling {
    /// Takes in the moving bodies after some have come, gone or jumped.
    pub fn rebuild(&mut self, bodies: &BodyMap, units: &Units) {
        self.moving_pieces.clear();
        self.bodies = vec![boundary::Body::ground()];
        for body in bodies.values().filter(|body| body.is_coupled()) {
            pieces_of(body, self.bodies.len() as u32, units, &mut self.moving_pieces);
            self.bodies.push(solver_body(body, units));
        }
        self.bound_moving_pieces(0.0, |_| 0.0);
    }

    /// Takes in an edit of the ground.
    pub fn follow(&mut self, change: Change, ground: &Ground, units: &Units) {
        self.revision += 1;
        if let Some((layout, boundary)) = self.boundary.get_mut() {
            boundary.revision = self.revision;
            if !ground.patch(change, layout, &mut boundary.nodes, units) {
                self.forget_ground();
            }
        }
    }

    pub fn forget_ground(&mut self) {
        self.revision += 1;
        self.boundary.take();
    }

    pub fn boundary(&self, ground: &Ground, units: &Units) -> &Boundary {
        let lay_out = || self.lay_out(ground, units);
        &self.boundary.get_or_init(lay_out).1
    }

    fn lay_out(&self, ground: &Ground, units: &Units) -> (Layout, Boundary) {
        let (layout, mut boundary) = ground.lay_out(units, self.revision);
        boundary.set_moving(&mut self.bounded_pieces.clone());
        (layout, boundary)
    }

    /// The boundary and the bodies, for a batch.
    pub fn lend(&mut self, ground: &Ground, units: &Units) -> (&Boundary, &mut [boundary::Body]) {
        let mut laid_out = self.boundary.take().unwrap_or_else(|| self.lay_out(ground, units));
        std::mem::swap(&mut laid_out.1.constraints, &mut self.constraints);
        (&self.boundary.get_or_init(|| laid_out).1, &mut self.bodies)
    }

    /// Rebuilds the moving tree with room for `span` seconds at `speed`.
    fn bound_moving_pieces(&mut self, span: f32, speed: impl Fn(&boundary::Body) -> f32) {
        let Self { boundary, bodies, moving_pieces, bounded_pieces, scratch, .. } = self;
        bounded_pieces.clear();
        bounded_pieces.extend(
            moving_pieces.iter().map(|piece| {
                piece.bounded(bodies, span * speed(&bodies[piece.body as usize]) + SKIN)
            }),
        );
        if let Some((_, boundary)) = boundary.get_mut() {
            // Building a tree reorders its pieces, and `lay_out` must start from the same order.
            scratch.clone_from(bounded_pieces);
            boundary.set_moving(scratch);
        }
    }

    /// Sets up the solver's bodies for a batch, and returns a bound on their surfaces' speed.
    pub fn write(&mut self, assembly: Assembly, domain: &Domain, timing: BatchTiming) -> f32 {
        let span = timing.span;
        let coupled = assembly.moving.values_mut().filter(|body| body.is_coupled());
        for (body, written) in coupled.zip(&mut self.bodies[1..]) {
            if let Drive::Track { track, start, angle, since } = &body.drive {
                let (offset, turn) = track.at(timing.start + span - since);
                body.velocity = ((*start + offset - body.position) / span).as_vec2();
                body.spin = ((angle + turn - body.angle) / span) as f32;
            }
            *written = solver_body(body, domain.units());
        }
        self.starts.clear();
        self.starts.extend(
            self.bodies.iter().map(|body| Start { position: body.position, ..Start::default() }),
        );
        self.constraints.clear();
        if self.bodies.iter().any(|body| body.inverse_mass > 0.0) {
            self.solve_contacts(assembly, domain, timing);
        }

        let (span, surge) = (span as f32, SURGE * timing.sound_speed);
        let speed = |body: &boundary::Body| {
            let spin = body.spin.abs() + body.angular_acceleration.abs() * span;
            let steady =
                body.velocity.length() + body.acceleration.length() * span + spin * body.extent;
            steady + if body.inverse_mass > 0.0 { surge } else { 0.0 }
        };
        self.bound_moving_pieces(2.0 * span, speed);
        self.bodies.iter().map(speed).fold(0.0, f32::max)
    }

    /// Gives each free body the acceleration, and the correction, with which it would end the
    /// batch where rapier puts it if the particles push as they did last time.
    fn solve_contacts(&mut self, mut assembly: Assembly, domain: &Domain, timing: BatchTiming) {
        let (outcomes, holds) = self.contacts.step(&mut assembly, domain, timing);
        let (span, substeps) = (timing.span as f32, timing.substeps as f32);
        // Symplectic Euler moves a body as if it had this share of its change of speed throughout.
        let share = 0.5 + 0.5 / substeps;
        let coupled = (1..).zip(assembly.moving.iter().filter(|(_, body)| body.is_coupled()));
        let free = coupled.filter(|(_, (_, own))| own.is_free_and_awake());
        let mut plans = Vec::with_capacity(outcomes.len());
        for ((index, (&id, own)), end) in free.zip(outcomes) {
            let (body, start) =
                (&mut self.bodies[index as usize], &mut self.starts[index as usize]);
            let (change, spin_change) = (end.velocity - body.velocity, end.spin - body.spin);
            body.acceleration = change / span - own.recent_force * body.inverse_mass;
            body.angular_acceleration =
                spin_change / span - own.recent_torque * body.inverse_inertia;
            start.shift = end.shift;
            start.correction = end.shift / span - body.velocity - share * change;
            start.spin_correction = end.turn / span - body.spin - share * spin_change;
            body.velocity += start.correction;
            body.spin += start.spin_correction;
            let is_wet = own.recent_force != Vec2::ZERO;
            plans.push(Plan { id, index, change: change.extend(spin_change), is_wet });
        }
        let pace = (substeps, span / substeps);
        self.groups.tie(&holds, &plans, &mut self.bodies, pace, &mut self.constraints);
    }

    /// Takes the bodies back from the solver after a batch of `span` seconds.
    pub fn read(&mut self, bodies: &mut BodyMap, domain: &Domain, span: f64) {
        let units = domain.units();
        let leader = |index, end: &boundary::Body| {
            if end.is_tied() { self.groups.leader(index) } else { index }
        };
        for (index, body) in (1..).zip(bodies.values().filter(|body| body.is_coupled())) {
            let end = &self.bodies[index];
            self.starts[leader(index, end)].is_wet |=
                end.impulse != Vec2::ZERO || body.recent_force != Vec2::ZERO;
        }
        for (index, body) in (1..).zip(bodies.values_mut().filter(|body| body.is_coupled())) {
            let (end, start) = (&mut self.bodies[index], &self.starts[index]);
            if body.kind == BodyKind::Kinematic {
                body.position += body.velocity.as_dvec2() * span;
                body.angle += f64::from(body.spin) * span;
            } else {
                // Far from its origin, the solver's `f32` loses the small moves of a body settling.
                let is_wet = self.starts[leader(index, end)].is_wet;
                let shift = if is_wet { end.position - start.position } else { start.shift };
                body.position += shift.as_dvec2() * units.spacing;
                body.angle += f64::from(end.turned);
                body.velocity = units.vector_out(end.velocity - start.correction);
                body.spin = end.spin - start.spin_correction;
            }
            let load = end.impulse.extend(end.angular_impulse) / span as f32;
            body.count_load(load + body.gap_load, span, units);
            let share = if end.is_tied() && load != Vec3::ZERO { HELD_SHARE } else { 1.0 };
            let guess = body.recent_force.extend(body.recent_torque) * (1.0 - share) + load * share;
            (body.recent_force, body.recent_torque) = (guess.truncate(), guess.z);
            let (gap, moved) = (body.gap_load, (end.position - start.position).extend(end.turned));
            let opened = gap.dot(moved) / (gap.truncate().length() + gap.z.abs() / end.extent);
            if opened > 0.0 {
                body.gap_load *= (1.0 - opened / OPENING).max(0.0);
            }
            // A resumed snapshot has only the body to go by, so nothing else may carry over.
            *end = solver_body(body, units);
        }
    }
}

impl Bodies {
    /// The boundary and the bodies, for a batch of the plan that was last begun.
    pub fn lend_plan(&mut self) -> (&Boundary, &mut [boundary::Body]) {
        let coupling = &mut self.coupling;
        coupling.boundary(&self.ground, &self.units);
        let (_, boundary) = coupling.boundary.get().expect("it has just been laid out");
        (boundary, &mut coupling.bodies)
    }

    /// Forgets how far the solver had taken the bodies, after it has failed.
    pub fn abandon_plan(&mut self) {
        self.coupling.rebuild(&self.moving, &self.units);
    }
}
