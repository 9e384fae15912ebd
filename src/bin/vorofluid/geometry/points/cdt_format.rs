//! The text format of the CDT library: the numbers of points and segments, then `x y` lines, then
//! `i j` lines. Read as a table it would give wrong points and no error.

use super::input::{Input, range_problem};
use super::rows;
use std::str::FromStr;
use vorofluid::DVec2;

fn pair<T: FromStr>(line: &str) -> Option<[T; 2]> {
    let mut words = line.split_whitespace();
    let pair = [words.next()?.parse().ok()?, words.next()?.parse().ok()?];
    words.next().is_none().then_some(pair)
}

/// `None` unless all of the text fits the format.
pub fn read(text: &str) -> Option<Input> {
    let mut lines = rows::non_blank_lines(text);
    let [point_count, segment_count]: [usize; 2] = pair(lines.next()?)?;
    // A short table can fit by chance, such as five points of which the first is `4 0`.
    if point_count < if segment_count == 0 { 10 } else { 3 } {
        return None;
    }
    let is_usable = |point: &[f64; 2]| point.iter().all(|&value| range_problem(value).is_none());
    let point = |line| pair(line).filter(is_usable).map(DVec2::from);
    let points = lines.by_ref().take(point_count).map(point).collect::<Option<Vec<_>>>()?;
    let segment = |line| pair(line).filter(|ends: &[usize; 2]| ends[0].max(ends[1]) < point_count);
    let segments = lines.map(segment).collect::<Option<Vec<_>>>()?;
    let is_complete = (points.len(), segments.len()) == (point_count, segment_count);
    is_complete.then_some(Input { points, segments })
}
