//! Finding the bonds that break in a step.

use super::query::Query;
use crate::world::event::Event;
use crate::world::ids::ParticleId;
use crate::world::particles::{Material, MaterialKind, Materials};

/// A bond as a step began: its particles, the first one's slot, and its place among that one's.
struct Watched {
    particles: [ParticleId; 2],
    slot: u32,
    place: usize,
}

#[derive(Default)]
pub(crate) struct BondWatch(Vec<Watched>);

fn is_brittle(material: &Material) -> bool {
    material.kind == MaterialKind::Solid && material.breaking_strain.is_finite()
}

impl BondWatch {
    /// Notes the bonds that could break.
    pub fn begin_step(&mut self, query: &Query, materials: &Materials) {
        self.0.clear();
        if !materials.present().any(is_brittle) {
            return;
        }
        let (particles, table) = (query.engine.particles(), query.table);
        for (slot, bonds) in (0..).zip(&particles.bonds) {
            let intact = bonds.lengths.iter().enumerate().filter(|&(_, &length)| length > 0.0);
            for (place, _) in intact.filter(|&(place, _)| bonds.partners[place] > slot) {
                let particles = [slot, bonds.partners[place]].map(|end| table.id_of_slot(end));
                self.0.push(Watched { particles, slot, place });
            }
        }
    }

    /// Reports those that are gone, unless they went with a particle.
    pub fn end_step(&self, query: &Query, events: &mut Vec<Event>) {
        let (all, table, units) = (query.engine.particles(), query.table, query.domain.units());
        for &Watched { particles, slot, place } in &self.0 {
            let is_intact = |slot: u32| all.bonds_of(slot as usize).lengths[place] > 0.0;
            // Looking an id up is slow, and slots are seldom sorted.
            if is_intact(slot) && table.id_of_slot(slot) == particles[0] {
                continue;
            }
            let [Ok(a), Ok(b)] = particles.map(|id| table.slot(id)) else { continue };
            if !is_intact(a) {
                let [own, other] = [a, b].map(|slot| all.motions[slot as usize]);
                let mobility: f32 =
                    [a, b].map(|slot| all.cells[slot as usize].inverse_mass.abs()).iter().sum();
                events.push(Event::BondBroke {
                    particles,
                    point: units.point_out(own.position.midpoint(other.position)).as_vec2(),
                    impulse: own.velocity.distance(other.velocity) / mobility
                        * units.force() as f32,
                });
            }
        }
    }
}
