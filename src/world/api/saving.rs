//! Saving a whole world, and resuming it. Each part converts and checks its own data.

use super::world::World;
use crate::Error;
use crate::files;
use crate::world::bodies::{Bodies, SavedBodies};
use crate::world::domain::Domain;
use crate::world::engine::{Backend, Engine};
use crate::world::foam::Foam;
use crate::world::particles::{ParticleSet, SavedParticles};
use crate::world::queries::Regions;
use crate::world::snapshot::{self, damaged, require, saved};
use crate::world::sources::Sources;
use crate::world::time_step::TimeStep;
use std::path::Path;

const MAX_BYTES: u64 = 8 << 30;

impl World {
    /// Everything in the world, as bytes for [`from_snapshot`](Self::from_snapshot): about 280 a
    /// particle.
    pub fn snapshot(&self) -> Vec<u8> {
        let ((def, wall_surface, units), (emitters, drains)) =
            (self.domain.save(), self.sources.save());
        let SavedParticles { materials, table, groups, new_groups, forces, next_expiry } =
            self.particles.save();
        let SavedBodies { bodies, extras, joints, contacts, touching } = self.bodies.save();
        let (regions, region_extras) = self.regions.save();
        let material_layers = self.materials().map(|(_, material)| material.layer).collect();
        let rigging = saved::Rigging {
            bodies: extras,
            joints,
            touching,
            material_layers,
            regions: region_extras,
        };
        let state = saved::State {
            def,
            units,
            time: self.time,
            pacing: self.time_step.save(),
            materials,
            roster: table,
            groups,
            new_groups,
            bodies,
            emitters,
            drains,
            regions,
            forces,
            next_expiry,
        };
        let (core, [mesh, classifier]) = self.engine.save();
        snapshot::encode(&saved::Snapshot {
            state,
            wall_surface,
            contacts,
            rigging,
            fields: self.domain.fields().save(),
            core,
            mesh,
            classifier,
            foam: self.foam.save(),
        })
    }

    /// Whether `bytes` start as a snapshot does.
    pub fn is_snapshot(bytes: &[u8]) -> bool {
        snapshot::has_magic(bytes)
    }

    /// Resumes a [`snapshot`](Self::snapshot) from this or any earlier release, with all its ids.
    /// On the same back end, machine and release it goes on exactly as the original would.
    pub fn from_snapshot(bytes: &[u8], backend: Backend) -> Result<Self, Error> {
        let saved::Snapshot {
            state,
            wall_surface,
            contacts,
            rigging,
            fields,
            core,
            mesh,
            classifier,
            foam,
        } = snapshot::decode(bytes)?;
        let saved::State {
            materials,
            roster: table,
            groups,
            new_groups,
            forces,
            next_expiry,
            time,
            ..
        } = state;
        require((0.0..1e15).contains(&time), "the time").map_err(damaged)?;
        let domain =
            Domain::restore(state.def, wall_surface, state.units, fields).map_err(damaged)?;
        let time_step = TimeStep::restore(state.pacing).map_err(damaged)?;
        let (units, bulk_modulus) = (domain.units(), time_step.most_bulk_modulus());
        let engine = Engine::restore(
            core,
            [mesh, classifier],
            bulk_modulus,
            domain.def().strategy,
            &backend,
        )?;
        let particles =
            SavedParticles { materials, table, groups, new_groups, forces, next_expiry };
        let mut particles =
            ParticleSet::restore(particles, engine.particles(), &domain, time).map_err(damaged)?;
        particles.restore_layers(&rigging.material_layers).map_err(damaged)?;
        let saved::Rigging { bodies: extras, joints, touching, .. } = rigging;
        let bodies = SavedBodies { bodies: state.bodies, extras, joints, contacts, touching };
        let bodies = Bodies::restore(bodies, units, time, bulk_modulus).map_err(damaged)?;
        let sources = Sources::restore(state.emitters, state.drains, particles.materials(), units)
            .map_err(damaged)?;
        let regions = Regions::restore(state.regions, rigging.regions, units).map_err(damaged)?;
        Ok(Self {
            time,
            time_step,
            particles,
            bodies,
            sources,
            regions,
            foam: Foam::restore(foam).map_err(damaged)?,
            ..Self::around(domain, engine)
        })
    }

    /// Writes a [`snapshot`](Self::snapshot) to a file, which is either whole or as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        files::write(path, self.snapshot())
    }

    /// Resumes a file of up to 8 GiB that [`save`](Self::save) wrote.
    pub fn load(path: impl AsRef<Path>, backend: Backend) -> Result<Self, Error> {
        Self::from_snapshot(&files::read(path.as_ref(), MAX_BYTES)?, backend)
    }
}
