//! Saving a whole world, and resuming it.
//!
//! A snapshot is the magic bytes, the format version and a CRC-32 of the rest, both little-endian
//! `u32`, and then one CBOR map. Its keys are the field names of the types below and of all that
//! they hold, so those names are frozen; a new field needs `#[serde(default)]`, and any other
//! change a new version and a migration.

use super::backend::Backend;
use super::engine::{Core, Engine};
use super::{State, World};
use crate::delaunay::mesh::Mesh;
use crate::solver::model::MAX_MATERIALS;
use crate::solver::particles::BLOCK;
use crate::{Error, files};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::io::Write;
use std::path::Path;

const MAGIC: &[u8] = b"\x89vorofluid\r\n";
const VERSION: u32 = 1;
const MAX_BYTES: u64 = 8 << 30;

#[derive(Serialize, Deserialize)]
struct Snapshot<'a> {
    state: Cow<'a, State>,
    core: Cow<'a, Core>,
    /// Only makes the resumed run identical: one that does not fit is rebuilt.
    mesh: Option<Cow<'a, Mesh>>,
    classifier: serde_bytes::ByteBuf,
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::Format(format!("the snapshot is damaged: {cause}"))
}

impl World {
    /// Everything in the world, as bytes for [`from_snapshot`](Self::from_snapshot): about 280 a
    /// particle.
    pub fn snapshot(&self) -> Vec<u8> {
        let snapshot = Snapshot {
            state: Cow::Borrowed(&self.state),
            core: Cow::Borrowed(&self.engine.core),
            mesh: Some(Cow::Borrowed(&self.engine.mesh)),
            classifier: self.engine.upkeep.classifier.memory().into(),
        };
        let mut bytes = [MAGIC, &VERSION.to_le_bytes(), &[0; 4]].concat();
        let header = bytes.len();
        ciborium::into_writer(&snapshot, &mut bytes).expect("plain data can be written to memory");
        let checksum = crc32fast::hash(&bytes[header..]);
        bytes[header - 4..header].copy_from_slice(&checksum.to_le_bytes());
        bytes
    }

    /// Whether `bytes` start as a snapshot does.
    pub fn is_snapshot(bytes: &[u8]) -> bool {
        bytes.starts_with(MAGIC)
    }

    /// Resumes a [`snapshot`](Self::snapshot) from this or any earlier release, with all its ids.
    /// On the same back end, machine and release it goes on exactly as the original would.
    pub fn from_snapshot(bytes: &[u8], backend: Backend) -> Result<Self, Error> {
        let rest = bytes
            .strip_prefix(MAGIC)
            .ok_or_else(|| Error::Format("this is not a vorofluid snapshot".to_owned()))?;
        let (version, rest) = rest.split_first_chunk().ok_or_else(|| damaged("it is cut short"))?;
        let (checksum, body) =
            rest.split_first_chunk().ok_or_else(|| damaged("it is cut short"))?;
        let version = u32::from_le_bytes(*version);
        if version != VERSION {
            return Err(Error::Format(format!(
                "the snapshot is version {version}, and this release reads up to version {VERSION}"
            )));
        }
        if crc32fast::hash(body) != u32::from_le_bytes(*checksum) {
            return Err(damaged("its checksum does not match"));
        }
        let snapshot: Snapshot = ciborium::from_reader(body).map_err(damaged)?;
        let (mut state, core) = (snapshot.state.into_owned(), snapshot.core.into_owned());
        check_particles(&state, &core)?;
        if !state.roster.restore(&core.particles, &state.units) {
            return Err(damaged("its lists of particles disagree"));
        }
        check_settings(&state).map_err(damaged)?;
        state.bodies.items.values_mut().for_each(super::Body::measure);
        let mut engine = Engine::new(
            core,
            snapshot.mesh.map(Cow::into_owned),
            state.def.strategy,
            backend.start()?,
        );
        engine.upkeep.classifier.recall(&snapshot.classifier);
        let world = Self::assemble(state, engine);
        world.emitters().try_for_each(|(_, emitter)| emitter.validate(&world)).map_err(damaged)?;
        Ok(world)
    }

    /// Writes a [`snapshot`](Self::snapshot) to a file, which is either whole or as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        files::write_with(path.as_ref(), |file| {
            file.write_all(&self.snapshot()).and_then(|()| file.sync())
        })
    }

    /// Resumes a file that [`save`](Self::save) wrote.
    pub fn load(path: impl AsRef<Path>, backend: Backend) -> Result<Self, Error> {
        Self::from_snapshot(&files::read(path.as_ref(), MAX_BYTES)?, backend)
    }
}

fn check_particles(state: &State, core: &Core) -> Result<(), Error> {
    let particles = &core.particles;
    let capacity = particles.capacity();
    let lengths = [
        particles.cells.len(),
        particles.stresses.len(),
        particles.bonds.len(),
        particles.materials.len(),
    ];
    if particles.used.checked_next_multiple_of(BLOCK) != Some(capacity) || lengths != [capacity; 4]
    {
        return Err(damaged("its arrays differ in length"));
    }
    let numbers: [&[f32]; 3] = [
        bytemuck::cast_slice(&particles.motions),
        bytemuck::cast_slice(&particles.cells),
        bytemuck::cast_slice(&particles.stresses),
    ];
    let is_sound = numbers
        .into_iter()
        .flatten()
        .chain([&core.urgency])
        .all(|number| number.is_finite())
        && particles.cells[particles.used..].iter().all(|cell| cell.inverse_mass == 0.0)
        && (1..=MAX_MATERIALS as usize).contains(&state.materials.len())
        && particles.materials.iter().all(|&material| (material as usize) < state.materials.len())
        && particles
            .bonds
            .iter()
            .flat_map(|bonds| bonds.partners)
            .all(|partner| (partner as usize) < particles.used);
    if is_sound { Ok(()) } else { Err(damaged("a particle has an impossible value")) }
}

fn check_settings(state: &State) -> Result<(), Error> {
    let (units, pacing) = (&state.units, &state.pacing);
    let is_sound = state.def.clone().validated()? == state.def
        && units.spacing == f64::from(state.def.spacing)
        && units.origin.is_finite()
        && state.time.is_finite()
        && pacing.head.is_finite()
        && pacing.stiffness.is_finite()
        && state
            .bodies
            .items
            .values()
            .all(|body| body.position.is_finite() && body.angle.is_finite());
    if !is_sound {
        return Err(Error::invalid("a setting", "has an impossible value"));
    }
    state.materials.iter().try_for_each(super::Material::validate)?;
    state.bodies.items.values().try_for_each(|body| body.outline.validate(f64::from(f32::MAX)))?;
    let mut areas =
        state.drains.items.values().chain(state.regions.items.values().map(|region| &region.shape));
    areas.try_for_each(|shape| units.check_area(shape))
}
