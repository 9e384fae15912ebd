//! Picking the points of each key frame, and following them through its group.

use crate::Fallible;
use crate::block_matching::{Matcher, Metric};
use crate::clip::{Clip, Format, Frame};
use crate::edges::Operator;
use crate::group::{CodedClip, Group, MAX_POINTS};
use fastrand::Rng;
use glam::IVec2;

#[derive(Clone, Copy, clap::Args)]
pub struct Settings {
    /// The share of a key frame's pixels to keep
    #[arg(long, value_name = "PERCENT", default_value_t = 5.0, value_parser = percentage)]
    #[arg(allow_negative_numbers = true)]
    pub points: f64,
    /// The frames in a group, its key frame included
    #[arg(long, value_name = "FRAMES", default_value_t = 6)]
    #[arg(value_parser = clap::value_parser!(u8).range(1..))]
    pub group: u8,
    /// The edge detector that picks half of the points
    #[arg(long, value_enum, default_value_t)]
    pub edges: Operator,
    /// How blocks are compared
    #[arg(long, value_enum, default_value_t)]
    pub metric: Metric,
}

fn percentage(text: &str) -> Result<f64, std::num::ParseFloatError> {
    text.strip_suffix('%').unwrap_or(text).parse()
}

pub fn encode(clip: &Clip, settings: &Settings) -> Fallible<CodedClip> {
    let (format, percent) = (clip.format, settings.points);
    if !(percent > 0.0 && percent <= 100.0) {
        return Err(format!("--points is {percent}; it must be above 0 and at most 100").into());
    }
    let count = ((format.pixels() as f64 * percent / 100.0).round() as usize).max(4);
    if count > MAX_POINTS {
        return Err(format!("{count} points are over {MAX_POINTS}; lower --points").into());
    }
    let groups = clip.frames.chunks(usize::from(settings.group)).map(|frames| {
        let points = pick_points(&format, &frames[0], count, settings.edges);
        Group {
            intensities: points.iter().map(|&point| frames[0][format.index(point)]).collect(),
            motion: follow(&format, frames, &points, settings.metric),
            points,
        }
    });
    Ok(CodedClip { format, groups: groups.collect() })
}

/// The corners, and then points on edges and at random in equal numbers (§9.3.1).
fn pick_points(format: &Format, frame: &Frame, count: usize, operator: Operator) -> Vec<IVec2> {
    // With one seed for all key frames, still parts of the picture keep many of their points.
    let mut random = Rng::with_seed(0);
    let corners = format.corners();
    let mut shuffled: Vec<IVec2> = (0..format.pixels()).map(|at| format.pixel(at)).collect();
    shuffled.retain(|pixel| !corners.contains(pixel));
    random.shuffle(&mut shuffled);

    let on_edges = (count - corners.len()) / 2;
    let (at_random, others) = shuffled.split_at(count - corners.len() - on_edges);
    // Taking just the strongest would crowd the points onto a few edges. So they are drawn with
    // chances in proportion to their strengths, as the winners of a race with exponential times.
    let mut race = Vec::from_iter(others.iter().map(|&pixel| {
        let strength = f64::from(operator.strength(format, frame, pixel));
        (strength / -random.f64().ln(), pixel)
    }));
    // The sort is stable, so pixels of no strength stay shuffled.
    race.sort_by(|a, b| b.0.total_cmp(&a.0));

    let mut points = [&corners[..], at_random].concat();
    points.extend(race[..on_edges].iter().map(|&(_, pixel)| pixel));
    points.sort_unstable_by_key(|&point| format.index(point));
    points
}

/// The motion vectors that carry `points` from the first of `frames` through the others (§9.3.2).
fn follow(format: &Format, frames: &[Frame], points: &[IVec2], metric: Metric) -> Vec<Vec<IVec2>> {
    let (matcher, corners) = (Matcher::new(format, &frames[0], metric), format.corners());
    let mut places = points.to_vec();
    let vectors_into = |frame: &Frame| {
        let frame = matcher.pad(frame);
        let step = |(start, place): (&IVec2, &mut IVec2)| {
            let is_fixed = corners.contains(start);
            let vector = if is_fixed { IVec2::ZERO } else { matcher.find(*start, &frame, *place) };
            *place += vector;
            vector
        };
        points.iter().zip(&mut places).map(step).collect()
    };
    frames[1..].iter().map(vectors_into).collect()
}
