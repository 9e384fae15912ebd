//! The text format of the CDT library: the numbers of points and segments, then `x y` lines, then
//! `i j` lines. Read as a table it would give wrong points and no error.

use super::input::{Input, range_problem};
use super::rows;
use std::str::FromStr;

fn numbers<T: FromStr, const N: usize>(line: &str) -> Option<[T; N]> {
    let numbers = line.split_whitespace().take(N + 1).map(|word| word.parse().ok());
    numbers.collect::<Option<Vec<T>>>()?.try_into().ok()
}

/// `None` unless all of the text fits the format, which is for points in the plane.
pub fn read<const N: usize>(text: &str) -> Option<Input<N>> {
    let mut lines = rows::non_blank_lines(text);
    let [point_count, segment_count]: [usize; 2] = numbers(lines.next()?)?;
    // A short table can fit by chance, such as five points of which the first is `4 0`.
    if N != 2 || point_count < if segment_count == 0 { 10 } else { 3 } {
        return None;
    }
    let is_usable = |point: &[f64; N]| point.iter().all(|&value| range_problem(value).is_none());
    let point = |line| numbers(line).filter(is_usable);
    let points = lines.by_ref().take(point_count).map(point).collect::<Option<Vec<_>>>()?;
    let segment =
        |line| numbers(line).filter(|ends: &[usize; 2]| ends[0].max(ends[1]) < point_count);
    let segments = lines.map(segment).collect::<Option<Vec<_>>>()?;
    let is_complete = (points.len(), segments.len()) == (point_count, segment_count);
    is_complete.then_some(Input { points, segments })
}
