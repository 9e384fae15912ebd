//! Particles that come and go by themselves: emitters, drains and lifetimes.

mod emitter;
mod mouth;
mod nozzle;
mod runway;

pub use emitter::Emitter;

use super::bodies::Bodies;
use super::bounds::Bounds;
use super::domain::{Domain, Units};
use super::engine::Engine;
use super::ids::{DrainId, EmitterId, Registry};
use super::particles::{Editor, Materials};
use super::snapshot::saved;
use crate::Error;
use crate::geometry::shape::Shape;
use crate::solver::particles::Motion;
use mouth::Mouth;
use nozzle::{Nozzle, PUMP_LOAD};

#[derive(Default)]
pub(crate) struct Sources {
    nozzles: Registry<EmitterId, Nozzle>,
    drains: Registry<DrainId, Shape>,
}

fn bounds_of(shape: &Shape, units: &Units) -> Bounds {
    let (low, high) = shape.exact_bounds();
    Bounds { low: units.point_in(low).as_vec2(), high: units.point_in(high).as_vec2() }
}

/// `slots` may list a particle more than once.
fn remove(mut slots: Vec<u32>, world: &mut Editor) {
    slots.sort_unstable();
    slots.dedup();
    world.remove_slots(&slots);
}

impl Sources {
    pub fn add_emitter(
        &mut self,
        emitter: Emitter,
        world: &mut Editor,
    ) -> Result<EmitterId, Error> {
        emitter.validate(world.particles.materials(), world.domain.units())?;
        let id = self.nozzles.try_add(Nozzle::new(emitter))?;
        world.centre_if_empty(emitter.position.as_dvec2());
        Ok(id)
    }

    pub fn emitter(&self, id: EmitterId) -> Result<&Emitter, Error> {
        Ok(&self.nozzles.get(id)?.def)
    }

    pub fn set_emitter(
        &mut self,
        id: EmitterId,
        emitter: Emitter,
        materials: &Materials,
        units: &Units,
    ) -> Result<(), Error> {
        emitter.validate(materials, units)?;
        self.nozzles.get_mut(id)?.def = emitter;
        Ok(())
    }

    pub fn remove_emitter(&mut self, id: EmitterId, world: &mut Editor) -> Result<(), Error> {
        self.nozzles.remove(id)?.release(world);
        Ok(())
    }

    pub fn emitters(&self) -> impl Iterator<Item = (EmitterId, &Emitter)> {
        self.nozzles.items.iter().map(|(&id, nozzle)| (id, &nozzle.def))
    }

    /// The emitters that are pouring.
    pub fn jets(&self) -> impl Iterator<Item = &Emitter> {
        self.emitters().map(|(_, emitter)| emitter).filter(|emitter| emitter.is_on())
    }

    /// Those of `emitters` that are pouring.
    pub fn jets_among(&self, emitters: &[EmitterId]) -> impl Iterator<Item = &Emitter> + Clone {
        emitters.iter().filter_map(|&id| self.emitter(id).ok()).filter(|jet| jet.is_on())
    }

    pub fn add_drain(&mut self, shape: Shape, units: &Units) -> Result<DrainId, Error> {
        units.check_area(&shape)?;
        self.drains.try_add(shape)
    }

    pub fn drain(&self, id: DrainId) -> Result<&Shape, Error> {
        self.drains.get(id)
    }

    pub fn remove_drain(&mut self, id: DrainId) -> Result<(), Error> {
        self.drains.remove(id).map(drop)
    }

    pub fn drains(&self) -> impl Iterator<Item = (DrainId, &Shape)> {
        self.drains.items.iter().map(|(&id, shape)| (id, shape))
    }

    /// Whether an emitter could add a particle now.
    pub fn has_room(&self, id: EmitterId, world: &Editor) -> bool {
        self.nozzles.get(id).is_ok_and(|nozzle| nozzle.has_room(world))
    }

    /// The multiple of its load that an island must be stiff enough for, if any of its `emitters`
    /// pumps under water.
    pub fn pump_load(
        &self,
        emitters: &[EmitterId],
        materials: &Materials,
        (engine, bodies, domain): (&Engine, &Bodies, &Domain),
    ) -> Option<f32> {
        let mut pumps = self.jets_among(emitters).filter(|jet| jet.pours_liquid(materials));
        let is_submerged =
            |jet| Mouth::of(jet, domain.units()).ambient(engine, bodies, domain).is_some();
        pumps.any(is_submerged).then_some(PUMP_LOAD)
    }

    /// The longest tick, up to `most`, in which no jet of `emitters` can meet anything before it is
    /// laid, and nothing that is running can cross a drain unseen. All but spray moves at under
    /// `usual_speed`, in spacings a second.
    pub fn longest_tick(
        &self,
        emitters: &[EmitterId],
        materials: &Materials,
        world @ (engine, _, domain): (&Engine, &Bodies, &Domain),
        usual_speed: f32,
        most: f64,
    ) -> f64 {
        let most = most.min(self.longest_drain_tick(engine, domain.units(), usual_speed));
        let jets = self.jets_among(emitters);
        let has_drain = |near: Bounds| {
            self.drains().any(|(_, it)| bounds_of(it, domain.units()).overlaps(near.low, near.high))
        };
        jets.fold(most, |most, jet| runway::longest_tick(jet, materials, has_drain, world, most))
    }

    fn longest_drain_tick(&self, engine: &Engine, units: &Units, usual_speed: f32) -> f64 {
        if self.drains.items.is_empty() || engine.running().is_empty() {
            return f64::INFINITY;
        }
        let slots = engine.occupied_in(engine.running());
        let motions = slots.map(|slot| &engine.particles().motions[slot as usize]);
        let spray = motions.filter(|motion| motion.velocity.length_squared() > usual_speed.powi(2));
        let spray: Vec<&Motion> = spray.collect();
        let island = engine.index().bounds_of(engine.running());
        let times = self.drains().map(|(_, shape)| {
            let width = 2.0 * shape.moments().area / shape.perimeter() / units.spacing;
            let (width, bounds) = ((width as f32).max(1.0), bounds_of(shape, units));
            // Counting its way there keeps what is far off from shortening every tick.
            let crossings = spray.iter().map(|motion| {
                let way = bounds.distance_squared(motion.position).sqrt();
                (0.5 * way + width) / motion.velocity.length()
            });
            crossings.fold((0.5 * bounds.gap(island) + width) / usual_speed, f32::min)
        });
        times.fold(f32::INFINITY, f32::min).into()
    }

    /// Follows a tick of `span` seconds: removes what the running island has brought to a drain,
    /// and adds what its `emitters` have poured.
    pub fn run(&mut self, span: f64, emitters: &[EmitterId], world: &mut Editor) {
        let Bounds { low, high } =
            world.engine.index().bounds_of(world.engine.running()).widened(1.0);
        let mut leaving = self.drained(world, |drain| drain.overlaps(low, high));
        leaving.retain(|&slot| world.engine.is_running(slot));
        remove(leaving, world);
        for &id in emitters {
            self.nozzles.get_mut(id).into_iter().for_each(|nozzle| nozzle.run(span, world));
        }
    }

    /// Follows a horizon of `span` seconds, in which only the emitters that `have_run` did: removes
    /// what has expired, or sleeps in a drain.
    pub fn idle(&mut self, span: f64, have_run: &[EmitterId], world: &mut Editor) {
        let mut leaving = self.drained(world, |_| true);
        world.particles.collect_expired(world.now, &mut leaving);
        remove(leaving, world);
        let rest = self.nozzles.items.iter_mut().filter(|(id, _)| !have_run.contains(id));
        rest.for_each(|(_, nozzle)| nozzle.idle(span, world));
    }

    /// The slots in the drains whose bounds pass `is_near`.
    fn drained(&self, world: &Editor, is_near: impl Fn(Bounds) -> bool) -> Vec<u32> {
        let units = world.domain.units();
        let near = self.drains().filter(|(_, shape)| is_near(bounds_of(shape, units)));
        near.flat_map(|(_, shape)| world.engine.slots_in(shape, units)).collect()
    }

    pub fn save(&self) -> (saved::Registry<saved::Nozzle>, saved::Registry<saved::Shape>) {
        (self.nozzles.save(Nozzle::save), self.drains.save(|shape| shape.into()))
    }

    pub fn restore(
        nozzles: saved::Registry<saved::Nozzle>,
        drains: saved::Registry<saved::Shape>,
        materials: &Materials,
        units: &Units,
    ) -> Result<Self, Error> {
        Ok(Self {
            nozzles: Registry::restore(nozzles, |saved| Nozzle::restore(saved, materials, units))?,
            drains: Registry::restore(drains, |saved| {
                let shape = saved.restore();
                units.check_area(&shape).map(|()| shape)
            })?,
        })
    }
}
