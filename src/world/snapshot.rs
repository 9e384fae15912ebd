//! Saving a whole world, and resuming it.
//!
//! A snapshot is the magic bytes, the format version and a CRC-32 of the rest, both little-endian
//! `u32`, and then one CBOR map. Its keys are the field names of the types below and of all that
//! they hold, so those names are frozen; a new field needs `#[serde(default)]`, and any other
//! change a new version and a migration.

use super::backend::Backend;
use super::engine::{Core, Engine};
use super::{State, World, audit};
use crate::delaunay::mesh::Mesh;
use crate::{Error, files};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::path::Path;

const MAGIC: &[u8] = b"\x89vorofluid\r\n";
const VERSION: u32 = 1;
const MAX_BYTES: u64 = 8 << 30;

#[derive(Serialize, Deserialize)]
struct Snapshot<'a> {
    state: Cow<'a, State>,
    core: Cow<'a, Core>,
    /// These two only make the resumed run identical, so they are no part of the format: what
    /// cannot be read or does not fit is built afresh.
    mesh: serde_bytes::ByteBuf,
    classifier: serde_bytes::ByteBuf,
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::Format(format!("the snapshot is damaged: {cause}"))
}

fn append(mut bytes: Vec<u8>, value: &impl Serialize) -> Vec<u8> {
    ciborium::into_writer(value, &mut bytes).expect("plain data can be written to memory");
    bytes
}

impl World {
    /// Everything in the world, as bytes for [`from_snapshot`](Self::from_snapshot): about 280 a
    /// particle.
    pub fn snapshot(&self) -> Vec<u8> {
        let snapshot = Snapshot {
            state: Cow::Borrowed(&self.state),
            core: Cow::Borrowed(&self.engine.core),
            mesh: append(Vec::new(), &self.engine.mesh).into(),
            classifier: self.engine.upkeep.classifier.memory().into(),
        };
        let mut bytes = append([MAGIC, &VERSION.to_le_bytes(), &[0; 4]].concat(), &snapshot);
        let header = MAGIC.len() + 8;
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
        audit::restore(&mut state, &core).map_err(damaged)?;
        let mut engine = Engine::new(
            core,
            ciborium::from_reader::<Mesh, _>(&snapshot.mesh[..]).ok(),
            state.def.strategy,
            backend.start()?,
        );
        engine.upkeep.classifier.recall(&snapshot.classifier);
        let world = Self::assemble(state, engine);
        audit::check_world(&world).map_err(damaged)?;
        Ok(world)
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
