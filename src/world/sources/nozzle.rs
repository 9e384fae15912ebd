//! A running emitter: it lays rows of particles, and holds those in its mouth and its casing.

use super::emitter::Emitter;
use super::mouth::{self, Ambient, Mouth, Place};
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
/// It also skips one where the matter is squeezed by this many times the world's `compression`: in
/// the air, and under water, where its own push adds to that.
const JAMMED: [f32; 2] = [0.8, 4.0];
/// Under water it stops once the liquid round it is squeezed by this share of `compression`...
const FULL: f32 = 0.35;
/// ...and bears this many times the pressure of its own depth and the jet's speed.
const PUMP_HEAD: f32 = 1.4;
/// It slows to this share of its speed on the way there. The pressure lags behind what has been
/// pumped, and at full speed a small tank would be overfilled before it showed.
const SLOWEST: f32 = 0.2;
/// Its island is stiff enough for this many times its load, so that only a full one stops it.
pub(super) const PUMP_LOAD: f32 = 1.0 / FULL;

#[derive(Debug)]
pub(super) struct Nozzle {
    pub def: Emitter,
    /// How far the last row has travelled, in spacings.
    travelled: f64,
    is_odd_row: bool,
    /// The particles that it holds, with the spacings that each has to go: infinity in the casing.
    held: Vec<(ParticleId, f32)>,
}

impl Nozzle {
    pub fn new(def: Emitter) -> Self {
        Self { def, travelled: 0.0, is_odd_row: false, held: Vec::new() }
    }

    /// Runs it for the last `span` seconds.
    pub fn run(&mut self, span: f64, world: &mut Editor) {
        let ambient = self.ambient(world);
        let fullness = ambient.map_or(0.0, |ambient| self.fullness(ambient, world));
        if !self.def.is_on() || fullness >= 1.0 {
            return self.idle(span, world);
        }
        let throttle = 1.0 - (1.0 - SLOWEST) * fullness;
        if let Some(ambient) = ambient {
            self.pump(ambient, throttle, world);
        } else {
            let advance = self.def.velocity().length() / world.domain.def().spacing * span as f32;
            self.held.iter_mut().for_each(|(_, left)| *left -= advance);
            self.keep_held(|left| left > 0.0 && left.is_finite(), world);
        }
        self.emit(span, throttle, ambient.is_some(), world);
        if !self.def.is_on() {
            self.release(world);
        }
    }

    /// Lets `span` seconds pass in which it adds nothing.
    pub fn idle(&mut self, span: f64, world: &mut Editor) {
        if self.def.is_on() {
            self.def.duration = (self.def.duration - span as f32).max(0.0);
        }
        self.release(world);
    }

    /// Whether a particle could appear anywhere across it.
    pub fn has_room(&self, world: &Editor) -> bool {
        if world.particles.len() >= world.domain.def().max_particles {
            return false;
        }
        let ends = self.def.ends_in(world.domain.units()).map(|end| end.position);
        let count = ends[0].distance(ends[1]).ceil();
        let mut sites =
            (0..count as usize).map(|at| ends[0].lerp(ends[1], (at as f32 + 0.5) / count));
        match self.ambient(world) {
            Some(ambient) => {
                self.fullness(ambient, world) < 1.0 && sites.any(|at| self.is_clear(at, world))
            }
            None => sites.any(|at| self.is_clear(at, world) && !is_blocked(at, false, world)),
        }
    }

    /// Whether the obstacles let one of its particles appear at `point`.
    fn is_clear(&self, point: Vec2, world: &Editor) -> bool {
        let [from, to] = self.def.ends_in(world.domain.units()).map(|end| end.position);
        let exit = from + (point - from).project_onto(to - from);
        let layers = world.particles.materials().layers(self.def.material());
        world.bodies.has_room_at(point, layers, world.domain)
            && !world.bodies.is_too_near(point, layers)
            && !world.bodies.separates(exit, point)
    }

    /// The liquid round it, if it pours liquid and is under water.
    fn ambient(&self, world: &Editor) -> Option<Ambient> {
        let materials = world.particles.materials();
        let mouth = Mouth::of(&self.def, world.domain.units());
        self.def
            .pours_liquid(materials)
            .then(|| mouth.ambient(world.engine, world.bodies, world.domain))?
    }

    /// With the fields, at the nozzle.
    fn gravity(&self, world: &Editor) -> Vec2 {
        let position = world.domain.units().point_in(self.def.position.as_dvec2());
        world.domain.gravity_at(position.as_vec2())
    }

    /// 0 in open water, and 1 or more where it must stop.
    fn fullness(&self, ambient: Ambient, world: &Editor) -> f32 {
        let (engine, gravity) = (&*world.engine, self.gravity(world));
        let pack = engine.pack_of(ambient.slot);
        let bounds = engine.index().bounds_of(&engine.tiles_of(pack).collect::<Vec<_>>());
        let [Motion { position, velocity }, _] = self.def.ends_in(world.domain.units());
        let depth = gravity.dot(position) - bounds.widened(mouth::LENGTH).least_potential(-gravity);
        let head = depth + 0.5 * velocity.length_squared();
        let inverse_mass = engine.particles().cells[ambient.slot as usize].inverse_mass.abs();
        let heads = ambient.compression * engine.rate(pack).bulk_modulus * inverse_mass / head;
        let squeeze = ambient.compression / (FULL * world.domain.def().compression);
        squeeze.min((heads - 1.0) / (PUMP_HEAD - 1.0)).max(0.0)
    }

    /// Holds the liquid that is now in its mouth and its casing, and no other.
    fn pump(&mut self, ambient: Ambient, throttle: f32, world: &mut Editor) {
        let mouth = Mouth::of(&self.def, world.domain.units());
        let (particles, bounds) = (world.engine.particles(), mouth.bounds());
        let near =
            world.engine.index().within(particles, bounds.low, bounds.high).filter(|&slot| {
                let material = &world.particles.materials().list()
                    [particles.materials[slot as usize] as usize];
                material.kind == MaterialKind::Liquid && world.engine.is_running(slot)
            });
        let placed = near.filter_map(|slot| {
            let position = particles.position(slot);
            Some((
                slot,
                mouth.place_of(position).filter(|_| mouth.is_open_to(position, world.bodies))?,
            ))
        });
        let placed: Vec<(u32, Place)> = placed.collect();
        self.release(world);
        for (slot, place) in placed {
            let (left, velocity) = match place {
                Place::Mouth(left) => (left, throttle * mouth.velocity),
                Place::Casing => (f32::INFINITY, Vec2::ZERO),
            };
            self.hold(slot, left, world);
            if world.engine.particles().motions[slot as usize].velocity != velocity {
                world.engine.set_velocity(slot, velocity);
            }
            // The gap that opens behind the piston is no stretch of the liquid: new rows fill it.
            if left > mouth::LENGTH - 1.5 {
                world.engine.set_compression(slot, ambient.compression);
            }
        }
    }

    fn emit(&mut self, span: f64, throttle: f32, is_submerged: bool, world: &mut Editor) {
        let units = *world.domain.units();
        let material = &world.particles.materials().list()[self.def.material().index()];
        // A viscous jet hangs from its nozzle. Left to fall freely it would come away in lumps.
        let holds =
            is_submerged || (material.kind == MaterialKind::Liquid && material.viscosity > 0.0);
        let mut jet = Vec::new();
        self.pour(
            (span, throttle),
            &units,
            if holds { Vec2::ZERO } else { self.gravity(world) },
            &mut jet,
        );

        jet.retain(|Motion { position, .. }| {
            self.is_clear(*position, world) && !is_blocked(*position, is_submerged, world)
        });
        jet.truncate(world.domain.def().max_particles.saturating_sub(world.particles.len()));
        let slots = world.add_particles(&jet, &self.def.matter, None);
        let left = mouth::LENGTH - units.vector_in(self.def.velocity()).length() * span as f32;
        slots
            .into_iter()
            .filter(|_| holds && left > 0.0)
            .for_each(|slot| self.hold(slot, left, world));
    }

    /// The rows that have left the nozzle in the last `span` seconds, where they are by now.
    fn pour(
        &mut self,
        (span, throttle): (f64, f32),
        units: &Units,
        gravity: Vec2,
        jet: &mut Vec<Motion>,
    ) {
        let [mut from, to] = self.def.ends_in(units);
        from.velocity *= throttle;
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

    fn hold(&mut self, slot: u32, left: f32, world: &mut Editor) {
        world.engine.hold(slot, true);
        self.held.push((world.particles.table().id_of_slot(slot), left));
    }

    /// Frees each particle that it holds, unless the way that it has to go passes `keeps`.
    fn keep_held(&mut self, keeps: impl Fn(f32) -> bool, world: &mut Editor) {
        self.held.retain(|&(id, left)| {
            if let (false, Ok(slot)) = (keeps(left), world.particles.table().slot(id)) {
                world.engine.hold(slot, false);
            }
            keeps(left)
        });
    }

    pub fn release(&mut self, world: &mut Editor) {
        self.keep_held(|_| false, world);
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

/// Whether a particle is too near `point`, or those round it are jammed.
fn is_blocked(point: Vec2, is_submerged: bool, world: &Editor) -> bool {
    let particles = world.engine.particles();
    let most = JAMMED[usize::from(is_submerged)] * world.domain.def().compression;
    world.engine.index().within(particles, point - REACH, point + REACH).any(|slot| {
        let other = particles.position(slot);
        other.distance(point) < BLOCKED
            || (particles.cells[slot as usize].mean_compression > most
                && !world.bodies.separates(point, other))
    })
}
