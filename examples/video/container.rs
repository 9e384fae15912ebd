//! The coded file: a header, the deflated groups and a checksum. `docs/video.md` has the layout.

use crate::clip::Format;
use crate::group::{CodedClip, MAX_POINTS};
use crate::{Fallible, payload};
use flate2::{Compression, read::DeflateDecoder, write::DeflateEncoder};
use std::io::{BufReader, Write};

const MAGIC: &[u8] = b"KDTV";
const VERSION: u32 = 1;
const FIELDS: usize = 12;
pub const HEADER_BYTES: usize = MAGIC.len() + 4 * FIELDS;
const CHECKSUM_BYTES: usize = 4;

pub fn write(coded: &CodedClip) -> Fallible<Vec<u8>> {
    let mut deflater = DeflateEncoder::new(Vec::new(), Compression::best());
    for section in payload::sections(coded) {
        deflater.write_all(&section)?;
        // Ends the block, so that each kind of data gets Huffman codes of its own.
        deflater.flush()?;
    }
    let (body, format, first) = (deflater.finish()?, coded.format, &coded.groups[0]);
    let fields: [u32; FIELDS] = [
        VERSION,
        body.len().try_into()?,
        format.width as u32,
        format.height as u32,
        format.rate[0],
        format.rate[1],
        format.aspect[0],
        format.aspect[1],
        format.is_full_range.into(),
        coded.groups.iter().map(|group| group.frames() as u32).sum(),
        first.frames() as u32,
        first.points.len() as u32,
    ];
    let mut bytes = [MAGIC, fields.map(u32::to_le_bytes).as_flattened(), &body].concat();
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    Ok(bytes)
}

pub fn read(bytes: &[u8]) -> Fallible<CodedClip> {
    if !bytes.starts_with(MAGIC) {
        return Err("it is not a file that `encode` wrote".into());
    }
    let header = bytes.get(MAGIC.len()..HEADER_BYTES).ok_or("it is cut short in its header")?;
    let fields: [u32; FIELDS] =
        std::array::from_fn(|at| u32::from_le_bytes(header.as_chunks().0[at]));
    let [version, body_bytes, width, height, .., full_range, frames, group, points] = fields;
    if version != VERSION {
        return Err(format!("it is of version {version}, and only {VERSION} is known").into());
    }
    let (length, stated) = (bytes.len(), body_bytes as usize + HEADER_BYTES + CHECKSUM_BYTES);
    if length != stated {
        let fault = if length < stated { "cut short" } else { "too long" };
        return Err(format!("it is {fault}: {length} bytes, where its header says {stated}").into());
    }
    let (content, checksum) = bytes.split_at(length - CHECKSUM_BYTES);
    if checksum != crc32fast::hash(content).to_le_bytes() {
        return Err("it is damaged: its checksum does not match".into());
    }

    let format = Format {
        width: width as usize,
        height: height as usize,
        rate: [fields[4], fields[5]],
        aspect: [fields[6], fields[7]],
        is_full_range: full_range != 0,
    };
    let [frames, group, points] = [frames, group, points].map(|count| count as usize);
    format.check(frames)?;
    if group == 0 || !(4..=MAX_POINTS.min(format.pixels())).contains(&points) {
        return Err(format!("it is damaged: a group has {group} frames and {points} points").into());
    }
    let lengths = Vec::from_iter((0..frames).step_by(group).map(|at| group.min(frames - at)));
    let inflated = BufReader::new(DeflateDecoder::new(&content[HEADER_BYTES..]));
    let groups = payload::read(inflated, &format, &lengths, points)
        .map_err(|error| format!("it is damaged: {error}"))?;
    Ok(CodedClip { format, groups })
}
