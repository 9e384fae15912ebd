//! Where liquid lies along a body's outline, in solver units.

use super::body::Body;
use crate::geometry::shape::{Form, Shape};
use crate::solver::boundary::Node;
use crate::solver::model::RADIUS;
use crate::world::bounds::Bounds;
use crate::world::domain::Units;
use crate::world::ids::MaterialId;
use glam::{DVec2, Vec2};
use std::ops::Range;

/// Samples are a spacing apart, unless an outline would then have more than this many.
const MAX_SAMPLES: f64 = 4096.0;
/// Particles are looked for round this many samples at a time.
const RUN: usize = 12;

/// A particle of a liquid.
#[derive(Clone, Copy)]
pub(crate) struct Droplet {
    pub position: Vec2,
    pub pressure: f32,
    pub mass: f32,
    pub material: MaterialId,
    /// Its material's collision layer, as a bit.
    pub layers: u32,
}

/// Visits the droplets within some bounds, in an order that a resumed world repeats.
pub(crate) type Liquid<'a> = &'a dyn Fn(Bounds, &mut dyn FnMut(Droplet));

/// A short stretch of an outline.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub point: Vec2,
    /// Outwards.
    pub normal: Vec2,
    pub length: f32,
    /// Whether another of the body's shapes covers it.
    pub is_hidden: bool,
    /// The distance along the normal to another body or a wall, if it faces one across a gap.
    pub room: Option<f32>,
    /// The nearest one that touches it.
    pub droplet: Option<Droplet>,
    /// That of the liquid that has seeped into its gap.
    pub gap_pressure: f32,
}

/// One body's outline at a time.
#[derive(Default)]
pub(super) struct Samples {
    pub all: Vec<Sample>,
    /// Those round each of its shapes.
    pub loops: Vec<Range<usize>>,
    /// Scratch: the pieces that one side faces.
    pub facing: Vec<Node>,
}

/// Visits stretches of at most `step` round `shape`: the middle, the outward normal and the length.
fn walk(shape: &Shape, step: f64, mut visit: impl FnMut(DVec2, DVec2, f64)) {
    let shares = |length: f64, least: f64| {
        let count = (length / step).ceil().max(least);
        (0..count as usize).map(move |at| ((at as f64 + 0.5) / count, length / count))
    };
    if let Form::Circle { centre, radius } = shape.0 {
        for (share, length) in shares(shape.perimeter(), 8.0) {
            let normal = DVec2::from_angle(std::f64::consts::TAU * share);
            visit(centre + radius * normal, normal, length);
        }
    }
    let mut side = |a: DVec2, b: DVec2| {
        let normal = (a - b).perp().normalize();
        shares(a.distance(b), 1.0)
            .for_each(|(share, length)| visit(a.lerp(b, share), normal, length));
    };
    shape.sides().for_each(|(a, b)| side(a, b));
    if let Form::Polyline(corners) = &shape.0 {
        corners.windows(2).rev().for_each(|ends| side(ends[1], ends[0]));
    }
}

impl Samples {
    /// Starts over with the dry outline of `body`.
    pub fn lay(&mut self, body: &Body, units: &Units) {
        self.all.clear();
        self.loops.clear();
        let (outline, rotation) = (&body.outline, DVec2::from_angle(body.angle));
        let step = units.spacing.max(outline.perimeter / MAX_SAMPLES);
        for (part, shape) in outline.shapes().enumerate() {
            let start = self.all.len();
            walk(shape, step, |point, normal, length| {
                self.all.push(Sample {
                    point: units.point_in(rotation.rotate(point) + body.position).as_vec2(),
                    normal: rotation.rotate(normal).as_vec2(),
                    length: (length / units.spacing) as f32,
                    is_hidden: outline.is_hidden(part, point, normal),
                    room: None,
                    droplet: None,
                    gap_pressure: 0.0,
                });
            });
            self.loops.push(start..self.all.len());
        }
    }

    /// Finds each sample's droplet, among those of the layers that pass `is_felt`.
    pub fn wet(&mut self, liquid: Liquid, is_felt: impl Fn(u32) -> bool) {
        for run in self.all.chunks_mut(RUN) {
            let points = run.iter().map(|sample| Bounds::around(sample.point, sample.point));
            liquid(points.fold(Bounds::EMPTY, Bounds::union).widened(RADIUS), &mut |droplet| {
                for sample in run.iter_mut().filter(|_| is_felt(droplet.layers)) {
                    let offset = droplet.position - sample.point;
                    let best = sample
                        .droplet
                        .map_or(RADIUS * RADIUS, |it| it.position.distance_squared(sample.point));
                    let ahead = 0.0..sample.room.unwrap_or(RADIUS);
                    if offset.length_squared() < best && ahead.contains(&offset.dot(sample.normal))
                    {
                        sample.droplet = Some(droplet);
                    }
                }
            });
        }
    }

    fn open(&self) -> impl Iterator<Item = &Sample> {
        self.all.iter().filter(|sample| !sample.is_hidden)
    }

    pub fn wetted_share(&self) -> f32 {
        let wet = self.open().filter(|it| it.droplet.is_some() || it.gap_pressure > 0.0);
        let length = |sample: &Sample| sample.length;
        let whole: f32 = self.open().map(length).sum();
        wet.map(length).fold(0.0, |sum, it| sum + it) / whole.max(f32::MIN_POSITIVE)
    }

    /// The liquid that touches the most samples.
    pub fn main_material(&self) -> MaterialId {
        let mut counts = [0u32; 256];
        self.open().flat_map(|it| it.droplet).for_each(|it| counts[it.material.index()] += 1);
        MaterialId((0..=u8::MAX).max_by_key(|&at| counts[usize::from(at)]).unwrap_or_default())
    }
}
