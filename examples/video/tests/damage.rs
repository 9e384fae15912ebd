//! Damaged files are refused with their cause.

use super::{SETTINGS, assert_refused, panning};
use crate::command::parse_clip;
use crate::container::{self, HEADER_BYTES};
use crate::decode::{Drawing, decode};
use crate::encode::encode;
use crate::group::CodedClip;
use crate::{gif_file, y4m_file};
use glam::IVec2;

fn coded() -> CodedClip {
    encode(&panning([4, 20, 16]), &SETTINGS).unwrap()
}

/// Gives altered `bytes` a right checksum, as a faulty encoder would.
fn sealed(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.truncate(bytes.len() - 4);
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

fn each_flipped_bit(bytes: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    (0..8 * bytes.len()).map(|bit| {
        let mut bytes = bytes.to_vec();
        bytes[bit / 8] ^= 1 << (bit % 8);
        bytes
    })
}

#[test]
fn every_cut_and_every_flipped_bit_is_refused() {
    let bytes = container::write(&coded()).unwrap();
    for length in 4..bytes.len() {
        assert_refused(container::read(&bytes[..length]), "cut short");
    }
    for (bit, damaged) in each_flipped_bit(&bytes).enumerate() {
        let cause = ["not a file", "version", "its header says"].get(bit / 32);
        assert_refused(container::read(&damaged), cause.unwrap_or(&"checksum"));
    }
    assert_refused(container::read(&[&bytes[..], b"\n"].concat()), "too long");
}

#[test]
fn a_wrong_header_is_refused_despite_its_checksum() {
    let bytes = container::write(&coded()).unwrap();
    let faults = [
        (2, u32::MAX, "sides must be"),
        (3, 8, "outside the frame"),
        (4, 0, "frame rate"),
        (9, 0, "no frames"),
        (9, 3, "after the last frame"),
        (9, u32::MAX, "the limit"),
        (10, 0, "0 frames"),
        (11, 321, "321 points"),
    ];
    for (field, value, cause) in faults {
        let mut bytes = bytes.clone();
        bytes[4 + 4 * field..][..4].copy_from_slice(&value.to_le_bytes());
        assert_refused(container::read(&sealed(bytes)), cause);
    }
}

#[test]
fn impossible_points_are_refused_despite_the_checksum() {
    let check = |spoil: fn(&mut crate::group::Group), cause| {
        let mut coded = coded();
        spoil(&mut coded.groups[0]);
        assert_refused(container::read(&container::write(&coded).unwrap()), cause);
    };
    check(|group| group.motion[0][0] = IVec2::X, "corner of the frame moves");
    check(|group| group.motion[0][5].x = 8, "too long");
    check(|group| group.motion.iter_mut().for_each(|all| all[5].y = -7), "leaves the frame");
    check(|group| group.points.last_mut().unwrap().x -= 1, "has no point");
    check(|group| group.motion[2].truncate(1), "ends before");
}

#[test]
fn whatever_passes_the_checks_can_be_drawn() {
    let bytes = container::write(&coded()).unwrap();
    let altered = each_flipped_bit(&bytes).skip(8 * HEADER_BYTES).map(sealed);
    let accepted = Vec::from_iter(altered.filter_map(|bytes| container::read(&bytes).ok()));
    assert!(accepted.iter().any(|each| *each != coded()));
    for coded in accepted {
        assert_eq!(decode(&coded, Drawing::Warp).unwrap().shape(), [4, 20, 16]);
    }
}

#[test]
fn a_clip_that_is_cut_short_is_never_taken_for_whole() {
    let clip = panning([2, 6, 4]);
    for write in [y4m_file::write, gif_file::write] {
        let bytes = write(&clip).unwrap();
        for length in 0..bytes.len() {
            // Y4M has no count of frames, so a cut between two leaves a good file.
            let is_good = bytes[length..].starts_with(b"FRAME") && length == bytes.len() - 30;
            assert_eq!(parse_clip(&bytes[..length]).is_ok(), is_good, "{length} bytes");
        }
        // These formats have no checksum, so a flipped bit need only not bring the reader down.
        let results = each_flipped_bit(&bytes).map(|bytes| parse_clip(&bytes));
        assert!(results.filter(Result::is_err).count() > 50);
    }
}

#[test]
fn a_bad_clip_is_refused_with_its_cause() {
    let faults = [
        ("RIFF", "neither Y4M nor GIF"),
        ("YUV4MPEG2 W2 H2 Cmono\n", "no frames"),
        ("YUV4MPEG2 W2 H2 Cmono\nFRAME\nabc", "cut short in frame 1"),
        ("YUV4MPEG2 W2 H2 Cmono\nFRAME\nabcdeFRAME\nabcd", "frame 2 does not start"),
        ("YUV4MPEG2 W2 H2 Cmono\r\nFRAME\r\nabcd", "line endings"),
        ("YUV4MPEG2 W2 H2 Cmono\rFRAME\rabcd", "line endings"),
        ("YUV4MPEG2 W9999999999 H9999999999\n", "sides must be"),
        ("YUV4MPEG2 W2 H2 C411\n", "colour space, \"411\""),
        ("YUV4MPEG2 W2 H2 F30:0 Cmono\nFRAME\nabcd", "frame rate"),
        ("YUV4MPEG2 W2\n", "header is damaged"),
    ];
    for (text, cause) in faults {
        assert_refused(parse_clip(text.as_bytes()), cause);
    }
}
