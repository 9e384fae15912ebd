//! Particles that come and go by themselves: emitters, drains and lifetimes.

mod emitter;
mod nozzle;

pub use emitter::Emitter;

use super::bounds::Bounds;
use super::domain::Units;
use super::engine::Engine;
use super::ids::{DrainId, EmitterId, Registry};
use super::particles::{Editor, Materials};
use super::snapshot::saved;
use crate::Error;
use crate::geometry::shape::Shape;
use crate::solver::particles::Motion;
use nozzle::Nozzle;

#[derive(Default)]
pub(crate) struct Sources {
    nozzles: Registry<EmitterId, Nozzle>,
    drains: Registry<DrainId, Shape>,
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
        self.nozzles.remove(id)?.release(f32::INFINITY, world);
        Ok(())
    }

    pub fn emitters(&self) -> impl Iterator<Item = (EmitterId, &Emitter)> {
        self.nozzles.items.iter().map(|(&id, nozzle)| (id, &nozzle.def))
    }

    /// The emitters that are pouring.
    pub fn jets(&self) -> impl Iterator<Item = &Emitter> {
        self.emitters().map(|(_, emitter)| emitter).filter(|emitter| emitter.is_on())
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

    /// The longest tick in which no jet advances more than two rows, and nothing can cross a
    /// drain unseen. All but spray moves at under `usual_speed`, in spacings a second.
    pub fn longest_tick(&self, engine: &Engine, units: &Units, usual_speed: f32) -> f64 {
        let jets = self.jets().map(|jet| 0.9 * units.spacing / f64::from(jet.velocity().length()));
        jets.fold(self.longest_drain_tick(engine, units, usual_speed), f64::min)
    }

    fn longest_drain_tick(&self, engine: &Engine, units: &Units, usual_speed: f32) -> f64 {
        if self.drains.items.is_empty() {
            return f64::INFINITY;
        }
        let motions = engine.particles().motions.iter();
        let spray = motions.filter(|motion| motion.velocity.length_squared() > usual_speed.powi(2));
        let spray: Vec<&Motion> = spray.collect();
        let times = self.drains().map(|(_, shape)| {
            let width = 2.0 * shape.moments().area / shape.perimeter() / units.spacing;
            let width = (width as f32).max(1.0);
            let (low, high) = shape.exact_bounds();
            let [low, high] = [low, high].map(|corner| units.point_in(corner).as_vec2());
            // Counting its way there keeps spray that is far off from shortening every tick.
            let crossings = spray.iter().map(|motion| {
                let way = Bounds { low, high }.distance_squared(motion.position).sqrt();
                (0.5 * way + width) / motion.velocity.length()
            });
            crossings.fold(width / usual_speed, f32::min)
        });
        times.fold(f32::INFINITY, f32::min).into()
    }

    /// Removes what is drained or expired, and adds what was poured in the last `span` seconds.
    pub fn run(&mut self, span: f64, world: &mut Editor) {
        let drained =
            self.drains().flat_map(|(_, shape)| world.engine.slots_in(shape, world.domain.units()));
        let mut leaving: Vec<u32> = drained.collect();
        world.particles.collect_expired(world.now, &mut leaving);
        leaving.sort_unstable();
        leaving.dedup();
        world.remove_slots(&leaving);

        self.nozzles.items.values_mut().for_each(|nozzle| nozzle.run(span, world));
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
