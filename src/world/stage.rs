//! Handing bodies to the solver for a batch, and taking them back.
//!
//! Liquid is too stiff to be coupled once a batch, so the solver moves the bodies every substep.
//! Their contacts are settled beforehand, by a rigid-body step that assumes the liquid's last
//! force, and reach the solver as a steady acceleration.

use super::World;
use super::body::{Body, BodyKind, Drive};
use super::rigid::{Rigid, colliders};
use super::units::Units;
use crate::geometry::shape::Form;
use crate::solver::boundary::{self, Boundary, Node};
use crate::solver::model::*;
use glam::{DVec2, Vec2};
use rapier2d::prelude::ColliderBuilder;
use std::sync::OnceLock;

/// The particles may speed a free body up by this share of the speed of sound within a batch.
const SURGE: f32 = 0.1;
/// A free body this many spacings below every obstacle of an open world has left it.
const ASTRAY: f32 = 1000.0;

#[derive(Default)]
pub(super) struct Stage {
    pub boundary: Boundary,
    /// The ground, then every body that can move and is not astray.
    pub bodies: Vec<boundary::Body>,
    /// As the batch began, and the part of the velocity that only corrects the position.
    launched: Vec<(Vec2, Vec2, f32)>,
    moving_pieces: Vec<Node>,
    bounded_pieces: Vec<Node>,
    /// Built for each step, so that a snapshot need not hold rapier's state.
    rigid: Option<Rigid>,
    /// Kept between steps, as cutting polygons into convex parts is slow.
    colliders: OnceLock<Vec<ColliderBuilder>>,
}

impl Stage {
    /// Whether a thin obstacle runs between two points, in solver units.
    pub fn separates(&self, from: Vec2, to: Vec2) -> bool {
        self.boundary.separates(&self.bodies, from, to)
    }

    /// Rebuilds the moving tree with room for `span` seconds at `speed`.
    fn bound_moving_pieces(&mut self, span: f32, speed: impl Fn(&boundary::Body) -> f32) {
        let Self { boundary, bodies, moving_pieces, bounded_pieces, .. } = self;
        bounded_pieces.clear();
        bounded_pieces.extend(
            moving_pieces.iter().map(|piece| {
                piece.bounded(bodies, span * speed(&bodies[piece.body as usize]) + SKIN)
            }),
        );
        boundary.set_moving(bounded_pieces);
    }
}

pub(super) fn is_staged(body: &Body) -> bool {
    body.kind != BodyKind::Fixed && !body.is_astray
}

/// The pieces of `body`: in its own frame, or for the ground in the solver's.
fn pieces_of(body: &Body, index: u32, units: &Units, pieces: &mut Vec<Node>) {
    let shape = match index {
        GROUND => units.shape_in(&body.shape()),
        _ => body.outline.mapped(DVec2::X / units.spacing, DVec2::ZERO),
    };
    let sides: Vec<(DVec2, DVec2)> = shape.sides().collect();
    // Particles on two sides of a thick, blunt shape meet only round its corners.
    let is_blunt = |(&(a, b), &(_, c)): (&(DVec2, DVec2), &(DVec2, DVec2))| {
        a.distance(b) >= f64::from(REACH + STALE_DRIFT)
            && (-1e-3..1.58).contains(&(b - a).angle_to(c - b))
    };
    let is_thick =
        shape.is_filled() && sides.iter().zip(sides.iter().cycle().skip(1)).all(is_blunt);
    let flags = [(shape.is_filled(), FILLED), (!body.slip, GRIP), (!is_thick, THIN)];
    let piece = Node {
        body: index,
        flags: flags.iter().map(|&(on, flag)| u32::from(on) * flag).sum(),
        ..Node::default()
    };
    if let Form::Circle { centre, radius } = shape.0 {
        pieces.push(Node {
            a: centre.as_vec2(),
            b: centre.as_vec2(),
            radius: radius as f32,
            ..piece
        });
    }
    pieces.extend(sides.into_iter().map(|(a, b)| Node { a: a.as_vec2(), b: b.as_vec2(), ..piece }));
}

fn solver_body(body: &Body, units: &Units) -> boundary::Body {
    let is_free = body.kind == BodyKind::Dynamic && !body.repose.is_asleep;
    boundary::Body {
        position: units.point_in(body.position).as_vec2(),
        rotation: DVec2::from_angle(body.angle).as_vec2(),
        velocity: units.vector_in(body.velocity),
        spin: body.spin,
        inverse_mass: if is_free { body.mass_in(units).recip() } else { 0.0 },
        inverse_inertia: if is_free { body.inertia_in(units).recip() } else { 0.0 },
        extent: body.extent_in(units),
        ..boundary::Body::default()
    }
}

impl World {
    /// Rebuilds the boundary after bodies have come, gone or jumped.
    pub(super) fn restage(&mut self) {
        let (stage, units) = (&mut self.stage, &self.state.units);
        stage.rigid = None;
        stage.colliders.take();
        stage.moving_pieces.clear();
        stage.bodies = vec![boundary::Body::ground()];
        let mut fixed = Vec::new();
        for body in self.state.bodies.items.values() {
            if is_staged(body) {
                pieces_of(body, stage.bodies.len() as u32, units, &mut stage.moving_pieces);
                stage.bodies.push(solver_body(body, units));
            } else if body.kind == BodyKind::Fixed {
                pieces_of(body, GROUND, units, &mut fixed);
            }
        }
        fixed.iter_mut().for_each(|piece| *piece = piece.bounded(&stage.bodies, 0.0));
        stage.boundary.set_fixed(&mut fixed);
        stage.bound_moving_pieces(0.0, |_| 0.0);
    }

    pub(super) fn staged(&self) -> impl Iterator<Item = &Body> {
        self.state.bodies.items.values().filter(|body| is_staged(body))
    }

    /// No body may travel more than a spacing in a batch.
    pub(super) fn body_urgency(&self) -> f32 {
        let gravity = self.gravity_in().length().sqrt();
        let urgency =
            |body: &Body| body.surface_speed(&self.state.units, self.state.time) + gravity;
        self.staged().filter(|body| !body.repose.is_asleep).map(urgency).fold(0.0, f32::max)
    }

    pub(super) fn least_body_mass(&self) -> f32 {
        let units = &self.state.units;
        let free = self.staged().filter(|body| body.kind == BodyKind::Dynamic);
        // A spike yields to a push more readily than the body's mass says; a rod's end just as much.
        let at_tip = |body: &Body| 3.0 * body.inertia_in(units) / body.extent_in(units).powi(2);
        free.map(|body| body.mass_in(units).min(at_tip(body)) / body.perimeter_in(units))
            .fold(f32::INFINITY, f32::min)
    }

    /// Sets the velocities that take bodies to their targets in `dt`. A sweep too fast to
    /// simulate is an error.
    pub(super) fn aim_bodies(&mut self, dt: f64) -> Result<(), crate::Error> {
        let aim = |body: &Body| match body.drive {
            Drive::Target { position, angle } => Some((
                ((position - body.position) / dt).as_vec2(),
                ((angle - body.angle) / dt) as f32,
            )),
            _ => None,
        };
        for (velocity, spin) in self.state.bodies.items.values().filter_map(aim) {
            self.state.units.check_velocity("a swept body's velocity", velocity)?;
            super::units::check_spin(spin)?;
        }
        for body in self.state.bodies.items.values_mut() {
            (body.velocity, body.spin) = aim(body).unwrap_or((body.velocity, body.spin));
        }
        Ok(())
    }

    pub(super) fn begin_bodies(&mut self) {
        self.stage.rigid = None;
        for body in self.state.bodies.items.values_mut() {
            (body.impulse, body.angular_impulse) = (Vec2::ZERO, 0.0);
        }
    }

    pub(super) fn end_bodies(&mut self) {
        let (floor, gravity, units) =
            (self.floor().filter(|_| self.walls().is_none()), self.gravity_in(), self.state.units);
        let mut has_strayed = false;
        for body in self.state.bodies.items.values_mut().filter(|body| is_staged(body)) {
            if let Drive::Target { .. } = body.drive {
                (body.drive, body.velocity, body.spin) = (Drive::Coasting, Vec2::ZERO, 0.0);
            }
            let potential = -gravity.dot(units.point_in(body.position).as_vec2());
            let is_below = |floor: f32| {
                potential < floor - gravity.length() * (ASTRAY + body.extent_in(&units))
            };
            body.is_astray = body.kind == BodyKind::Dynamic && floor.is_some_and(is_below);
            has_strayed |= body.is_astray;
        }
        if has_strayed {
            self.restage();
        }
    }

    /// Sets up the solver's bodies for a batch, and returns a bound on their surfaces' speed.
    pub(super) fn launch_bodies(&mut self, substeps: u32, span: f64) -> f32 {
        let (units, time) = (self.state.units, self.state.time);
        for (body, staged) in self
            .state
            .bodies
            .items
            .values_mut()
            .filter(|body| is_staged(body))
            .zip(&mut self.stage.bodies[1..])
        {
            if let Drive::Track { track, start, angle, since } = &body.drive {
                let (offset, turn) = track.at(time + span - since);
                body.velocity = ((*start + offset - body.position) / span).as_vec2();
                body.spin = ((angle + turn - body.angle) / span) as f32;
            }
            *staged = solver_body(body, &units);
        }
        self.stage.launched.clear();
        self.stage
            .launched
            .extend(self.stage.bodies.iter().map(|body| (body.position, Vec2::ZERO, 0.0)));
        if self.stage.bodies.iter().any(|body| body.inverse_mass > 0.0) {
            self.settle_contacts(substeps, span as f32);
        }

        let (span, surge) = (span as f32, SURGE * self.state.pacing.sound_speed());
        let speed = |body: &boundary::Body| {
            let spin = body.spin.abs() + body.angular_acceleration.abs() * span;
            let steady =
                body.velocity.length() + body.acceleration.length() * span + spin * body.extent;
            steady + if body.inverse_mass > 0.0 { surge } else { 0.0 }
        };
        self.stage.bound_moving_pieces(2.0 * span, speed);
        self.stage.bodies.iter().map(speed).fold(0.0, f32::max)
    }

    /// Gives each free body the acceleration, and the drift, with which it would end the batch
    /// where rapier puts it if the particles push as they did last time.
    fn settle_contacts(&mut self, substeps: u32, span: f32) {
        let mut rigid = self.stage.rigid.take().unwrap_or_else(|| {
            Rigid::new(self, self.stage.colliders.get_or_init(|| colliders(self)))
        });
        let loads = || {
            self.state
                .bodies
                .items
                .values()
                .filter(|body| is_staged(body))
                .map(|body| (body.recent_force, body.recent_torque))
        };
        let push_speed = 0.3 * self.state.pacing.head.sqrt();
        rigid.step(&self.stage.bodies[1..], loads(), span, push_speed);
        // Symplectic Euler moves a body as if it had this share of its change of speed throughout.
        let share = 0.5 + 0.5 / substeps as f32;
        let staged = self.stage.bodies[1..].iter_mut().zip(&mut self.stage.launched[1..]);
        for (((body, launched), (force, torque)), end) in staged.zip(loads()).zip(rigid.outcomes())
        {
            if body.inverse_mass > 0.0 {
                let (change, spin_change) = (end.velocity - body.velocity, end.spin - body.spin);
                body.acceleration = change / span - force * body.inverse_mass;
                body.angular_acceleration = spin_change / span - torque * body.inverse_inertia;
                launched.1 = (end.position - body.position) / span - body.velocity - share * change;
                launched.2 =
                    body.rotation.perp_dot(end.rotation).atan2(body.rotation.dot(end.rotation))
                        / span
                        - body.spin
                        - share * spin_change;
                body.velocity += launched.1;
                body.spin += launched.2;
            }
        }
        self.stage.rigid = Some(rigid);
    }

    /// Takes the bodies back from the solver after a batch.
    pub(super) fn land_bodies(&mut self, span: f64) {
        let (units, gravity) = (self.state.units, self.state.def.gravity);
        let mut staged = self.stage.bodies.iter_mut().zip(&self.stage.launched).skip(1);
        for body in self.state.bodies.items.values_mut().filter(|body| body.kind != BodyKind::Fixed)
        {
            if body.is_astray {
                body.velocity += gravity * span as f32;
            }
            if body.kind == BodyKind::Kinematic || body.is_astray {
                body.position += body.velocity.as_dvec2() * span;
                body.angle += f64::from(body.spin) * span;
            }
            let Some((end, &(start, drift, spin_drift))) =
                is_staged(body).then(|| staged.next()).flatten()
            else {
                continue;
            };
            if body.repose.is_asleep {
                (end.impulse, end.angular_impulse) =
                    (body.recent_force * span as f32, body.recent_torque * span as f32);
            } else if body.kind == BodyKind::Dynamic {
                body.position += (end.position - start).as_dvec2() * units.spacing;
                body.angle += f64::from(end.turned);
                (body.velocity, body.spin) =
                    (units.vector_out(end.velocity - drift), end.spin - spin_drift);
            }
            (body.recent_force, body.recent_torque) =
                (end.impulse / span as f32, end.angular_impulse / span as f32);
            body.impulse += end.impulse * units.force() as f32;
            body.angular_impulse += end.angular_impulse * (units.force() * units.spacing) as f32;
            // Between batches the stage must follow from the state alone, as after a snapshot.
            *end = solver_body(body, &units);
        }
    }
}
