//! A running emitter: it lays rows of particles, and holds a viscous jet in its mouth.

use super::emitter::Emitter;
use crate::error::{Error, in_range};
use crate::solver::model::REACH;
use crate::solver::particles::Motion;
use crate::world::domain::Units;
use crate::world::ids::ParticleId;
use crate::world::particles::{Editor, MaterialKind, Materials, Matter, PITCH};
use crate::world::snapshot::saved;
use glam::Vec2;

/// An emitter skips a site with a particle this close, so that a blocked one backs off.
const BLOCKED: f32 = 0.4;
/// It also skips one where the liquid is squeezed by this many times the world's `compression`.
const FULL: f32 = 1.5;
/// A viscous jet hangs from its nozzle, which therefore carries it this many spacings. Left to
/// fall freely it would come away in lumps.
const MOUTH: f32 = 2.5;

#[derive(Debug)]
pub(super) struct Nozzle {
    pub def: Emitter,
    /// How far the last row has travelled, in spacings.
    travelled: f64,
    is_odd_row: bool,
    /// The particles in its mouth, with the spacings that each has to go.
    held: Vec<(ParticleId, f32)>,
}

impl Nozzle {
    pub fn new(def: Emitter) -> Self {
        Self { def, travelled: 0.0, is_odd_row: false, held: Vec::new() }
    }

    /// Runs it for the last `span` seconds.
    pub fn run(&mut self, span: f64, world: &mut Editor) {
        if self.def.is_on() {
            self.emit(span, world);
        }
        let speed = self.def.velocity().length() / world.domain.def().spacing;
        self.release(if self.def.is_on() { speed * span as f32 } else { f32::INFINITY }, world);
    }

    fn emit(&mut self, span: f64, world: &mut Editor) {
        let units = *world.domain.units();
        let material = &world.particles.materials().list()[self.def.material().index()];
        let holds = material.kind == MaterialKind::Liquid && material.viscosity > 0.0;
        let mut jet = Vec::new();
        self.pour(
            span,
            &units,
            if holds { Vec2::ZERO } else { world.domain.gravity_in() },
            &mut jet,
        );

        let ends = self.def.ends_in(&units).map(|end| end.position);
        jet.retain(|motion| is_open(motion.position, ends, material.layers(), world));
        jet.truncate(world.domain.def().max_particles.saturating_sub(world.particles.len()));
        let slots = world.add_particles(&jet, &self.def.matter, None);
        for slot in slots.into_iter().filter(|_| holds) {
            world.engine.hold(slot, true);
            self.held.push((world.particles.table().id_of_slot(slot), MOUTH));
        }
    }

    /// The rows that have left the nozzle in the last `span` seconds, where they are by now.
    fn pour(&mut self, span: f64, units: &Units, gravity: Vec2, jet: &mut Vec<Motion>) {
        let [from, to] = self.def.ends_in(units);
        let (width, speed) =
            (f64::from(self.def.width) / units.spacing, f64::from(from.velocity.length()));
        let columns = (width / PITCH).round().max(1.0);
        let row_gap = columns / width;
        self.travelled += speed * span.min(self.def.duration.into());
        self.def.duration = (self.def.duration - span as f32).max(0.0);
        while self.travelled >= row_gap {
            self.travelled -= row_gap;
            self.is_odd_row = !self.is_odd_row;
            let age = (self.travelled / speed).min(span) as f32;
            jet.extend((0..columns as usize).map(|column| {
                let across =
                    (column as f32 + if self.is_odd_row { 0.75 } else { 0.25 }) / columns as f32;
                let position = from.position.lerp(to.position, across)
                    + (from.velocity + 0.5 * gravity * age) * age;
                Motion { position, velocity: from.velocity + gravity * age }
            }));
        }
    }

    /// Frees the particles that an `advance` of so many spacings takes out of its mouth.
    pub fn release(&mut self, advance: f32, world: &mut Editor) {
        self.held.retain_mut(|(id, left)| {
            *left -= advance;
            let is_held = *left > 0.0;
            if let (false, Ok(slot)) = (is_held, world.particles.table().slot(*id)) {
                world.engine.hold(slot, false);
            }
            is_held
        });
    }

    pub fn save(&self) -> saved::Nozzle {
        let Emitter { position, width, matter, duration } = self.def;
        saved::Nozzle {
            def: saved::Emitter {
                position: position.into(),
                width,
                matter: matter.save(),
                duration,
            },
            travelled: self.travelled,
            is_odd_row: self.is_odd_row,
            held: self.held.iter().map(|&(id, left)| (id.number(), left)).collect(),
        }
    }

    pub fn restore(
        saved: saved::Nozzle,
        materials: &Materials,
        units: &Units,
    ) -> Result<Self, Error> {
        let saved::Emitter { position, width, matter, duration } = saved.def;
        let def =
            Emitter { position: position.into(), width, matter: Matter::restore(matter), duration };
        def.validate(materials, units)?;
        in_range("an emitter's last row", saved.travelled as f32, 0.0, 4.0)?;
        let held = saved.held.into_iter().map(|(id, left)| (ParticleId(id), left)).collect();
        Ok(Self { def, travelled: saved.travelled, is_odd_row: saved.is_odd_row, held })
    }
}

/// Whether a particle from the nozzle between two ends can appear at `point`.
fn is_open(point: Vec2, [from, to]: [Vec2; 2], layers: u32, world: &Editor) -> bool {
    let exit = from + (point - from).project_onto(to - from);
    let in_metres = world.domain.units().point_out(point).as_vec2();
    world.bodies.check_free(in_metres, layers, world.domain).is_ok()
        && !world.bodies.is_too_near(point, layers)
        && !world.bodies.separates(exit, point)
        && !is_blocked(point, world)
}

/// Whether a particle is too near `point`, or those round it are squeezed as in a full tank.
fn is_blocked(point: Vec2, world: &Editor) -> bool {
    let (particles, most) = (world.engine.particles(), FULL * world.domain.def().compression);
    world.engine.index().within(particles, point - REACH, point + REACH).any(|slot| {
        let other = particles.position(slot);
        other.distance(point) < BLOCKED
            || (particles.cells[slot as usize].mean_compression > most
                && !world.bodies.separates(point, other))
    })
}
