//! A snapshot's bytes: the magic, the version, a CRC-32 of the rest, and one CBOR map.

use super::migrations::v1_to_v2;
use super::v2;
use crate::Error;

const MAGIC: &[u8] = b"\x89vorofluid\r\n";
const VERSION: u32 = 2;

pub(crate) fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::Format(format!("the snapshot is damaged: {cause}"))
}

pub(crate) fn has_magic(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC)
}

pub(crate) fn encode(snapshot: &v2::Snapshot) -> Vec<u8> {
    let mut bytes = [MAGIC, &VERSION.to_le_bytes(), &[0; 4]].concat();
    let header = bytes.len();
    ciborium::into_writer(snapshot, &mut bytes).expect("plain data can be written to memory");
    let checksum = crc32fast::hash(&bytes[header..]);
    bytes[header - 4..header].copy_from_slice(&checksum.to_le_bytes());
    bytes
}

/// Reads any released version, and brings it up to the latest.
pub(crate) fn decode(bytes: &[u8]) -> Result<v2::Snapshot, Error> {
    let rest = bytes
        .strip_prefix(MAGIC)
        .ok_or_else(|| Error::Format("this is not a vorofluid snapshot".to_owned()))?;
    let (version, rest) = rest.split_first_chunk().ok_or_else(|| damaged("it is cut short"))?;
    let (checksum, body) = rest.split_first_chunk().ok_or_else(|| damaged("it is cut short"))?;
    let version = u32::from_le_bytes(*version);
    if !(1..=VERSION).contains(&version) {
        return Err(Error::Format(format!(
            "the snapshot is version {version}, and this release reads up to version {VERSION}"
        )));
    }
    if crc32fast::hash(body) != u32::from_le_bytes(*checksum) {
        return Err(damaged("its checksum does not match"));
    }
    match version {
        1 => ciborium::from_reader(body).map(v1_to_v2),
        _ => ciborium::from_reader(body),
    }
    .map_err(damaged)
}
