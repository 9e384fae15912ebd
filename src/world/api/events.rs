//! What a step reports, and the look at the liquid round the bodies that some of it comes from.

use super::world::World;
use crate::world::bodies::{Bodies, Droplet, Liquid};
use crate::world::bounds::Bounds;
use crate::world::domain::Domain;
use crate::world::event::Event;
use crate::world::ids::{BodyId, MaterialId};
use crate::world::particles::{Material, MaterialKind};
use crate::world::queries::Query;

impl World {
    /// What happened to bodies, joints and bonds during the last step. Those of one pair of bodies
    /// are in order, so a ball that bounces may touch and part in one list.
    pub fn events(&self) -> &[Event] {
        &self.bodies.events
    }

    /// What a body touches, as the events so far have told: other bodies, and `None` for the walls.
    pub fn touching(&self, id: BodyId) -> impl Iterator<Item = Option<BodyId>> {
        self.bodies.touching().filter_map(move |(a, b)| match (a, b) {
            _ if a == id => Some(b),
            _ => (b == Some(id)).then_some(Some(a)),
        })
    }

    /// Must come before a step.
    pub(super) fn watch_bonds(&mut self) {
        let Self { bond_watch, particles, engine, bodies, domain, .. } = self;
        let query = Query { table: particles.table(), engine, bodies, domain };
        bond_watch.begin_step(&query, particles.materials());
    }

    /// Must come before each tick of `span` seconds, with the host's particles current.
    pub(super) fn press_gaps(&mut self, span: f64) {
        self.with_liquid(|bodies, liquid, domain| bodies.press_gaps(liquid, domain, span));
    }

    /// Must follow a step of `dt` seconds.
    pub(super) fn find_events(&mut self, dt: f64) {
        self.with_liquid(|bodies, liquid, domain| bodies.read_wetting(liquid, domain, dt));
        let mut events = std::mem::take(&mut self.bodies.events);
        let Self { regions, bond_watch, particles, engine, bodies, domain, .. } = self;
        let query = Query { table: particles.table(), engine, bodies, domain };
        regions.find_events(&query, &mut events);
        bond_watch.end_step(&query, &mut events);
        self.bodies.events = events;
    }

    /// Lends the bodies a search of the liquids' particles, with the layers that those are in.
    fn with_liquid(&mut self, work: impl FnOnce(&mut Bodies, (Liquid, u32), &Domain)) {
        let (engine, materials) = (&self.engine, self.particles.materials());
        let is_liquid = |material: &&Material| material.kind == MaterialKind::Liquid;
        let search = |bounds: Bounds, visit: &mut dyn FnMut(Droplet)| {
            let all = engine.particles();
            engine.index().within(all, bounds.low, bounds.high).for_each(|slot| {
                let (cell, index) = (all.cells[slot as usize], all.materials[slot as usize]);
                if let Some(material) = materials.list().get(index as usize).filter(is_liquid) {
                    visit(Droplet {
                        position: all.position(slot),
                        pressure: cell.pressure,
                        mass: cell.inverse_mass.abs().recip(),
                        material: MaterialId(index as u8),
                        layers: material.layers(),
                    });
                }
            });
        };
        let layers = materials.present().filter(is_liquid).fold(0, |all, it| all | it.layers());
        work(&mut self.bodies, (&search, layers), &self.domain);
    }
}
