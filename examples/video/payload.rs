//! Groups as bytes that deflate well: small differences, with like kept next to like.

use crate::Fallible;
use crate::clip::Format;
use crate::group::{CodedClip, Group, MAX_MOTION};
use glam::IVec2;
use std::io::{BufRead, Bytes};

/// Adds to a gap without ending it.
const LONG_GAP: u8 = u8::MAX;

/// The gaps between the points, the differences of their intensities, and their motion vectors.
pub fn sections(coded: &CodedClip) -> [Vec<u8>; 3] {
    let (mut gaps, mut differences, mut vectors) = (Vec::new(), Vec::new(), Vec::new());
    for group in &coded.groups {
        let (mut next_index, mut last_intensity) = (0, 0);
        for (&point, &intensity) in group.points.iter().zip(&group.intensities) {
            let gap = coded.format.index(point) - next_index;
            gaps.extend(std::iter::repeat_n(LONG_GAP, gap / usize::from(LONG_GAP)));
            gaps.push((gap % usize::from(LONG_GAP)) as u8);
            differences.push(intensity.wrapping_sub(last_intensity));
            (next_index, last_intensity) = (next_index + gap + 1, intensity);
        }
        let pack = |vector: &IVec2| (16 * (vector.y + MAX_MOTION) + vector.x + MAX_MOTION) as u8;
        vectors.extend(group.motion.iter().flatten().map(pack));
    }
    [gaps, differences, vectors]
}

/// Reads groups of these `lengths` in frames, with `count` points in each.
pub fn read(
    input: impl BufRead,
    format: &Format,
    lengths: &[usize],
    count: usize,
) -> Fallible<Vec<Group>> {
    let mut reader = Reader { bytes: input.bytes(), format };
    let mut groups = Vec::new();
    for _ in lengths {
        let points = reader.points(count)?;
        groups.push(Group { points, intensities: Vec::new(), motion: Vec::new() });
    }
    for group in &mut groups {
        group.intensities = reader.intensities(count)?;
    }
    for (group, &frames) in groups.iter_mut().zip(lengths) {
        group.motion = reader.motion(&group.points, frames)?;
    }
    match reader.bytes.next().transpose()? {
        Some(_) => Err("there is data after the last frame".into()),
        None => Ok(groups),
    }
}

struct Reader<'a, R> {
    bytes: Bytes<R>,
    format: &'a Format,
}

impl<R: BufRead> Reader<'_, R> {
    fn byte(&mut self) -> Fallible<u8> {
        Ok(self.bytes.next().ok_or("the data ends before the last frame")??)
    }

    fn points(&mut self, count: usize) -> Fallible<Vec<IVec2>> {
        let (mut points, mut index) = (Vec::new(), 0);
        while points.len() < count {
            let gap = self.byte()?;
            index += usize::from(gap);
            if index >= self.format.pixels() {
                return Err("a point is outside the frame".into());
            } else if gap != LONG_GAP {
                points.push(self.format.pixel(index));
                index += 1;
            }
        }
        if self.format.corners().iter().any(|corner| !points.contains(corner)) {
            return Err("a corner of the frame has no point".into());
        }
        Ok(points)
    }

    fn intensities(&mut self, count: usize) -> Fallible<Vec<u8>> {
        let mut intensity = 0u8;
        let next = |_| {
            intensity = intensity.wrapping_add(self.byte()?);
            Ok(intensity)
        };
        (0..count).map(next).collect()
    }

    fn motion(&mut self, points: &[IVec2], frames: usize) -> Fallible<Vec<Vec<IVec2>>> {
        let (corners, mut places) = (self.format.corners(), points.to_vec());
        let mut step = |(start, place): (&IVec2, &mut IVec2)| {
            let packed = i32::from(self.byte()?);
            let vector = IVec2::new(packed % 16, packed / 16) - MAX_MOTION;
            *place += vector;
            if vector.max_element() > MAX_MOTION {
                Err("a motion vector is too long".into())
            } else if corners.contains(start) && place != start {
                Err("a corner of the frame moves".into())
            } else if !self.format.contains(*place) {
                Err("a point leaves the frame".into())
            } else {
                Ok(vector)
            }
        };
        (1..frames).map(|_| points.iter().zip(&mut places).map(&mut step).collect()).collect()
    }
}
