//! A body's shapes, and what follows from them alone. All is in SI units.

use super::field_loads::Lump;
use crate::Error;
use crate::geometry::shape::{Form, Shape};
use glam::DVec2;
use std::sync::OnceLock;

/// The most corners in a body of several shapes, where every side is cut against every other.
const MAX_JOINED_CORNERS: usize = 1000;
/// Shapes that are within this share of the body's extent of each other are joined.
const JOINED: f64 = 1e-4;

/// One of a body's shapes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Part {
    pub shape: Shape,
    pub density: f32,
}

/// A stretch of the surface: the segment `a`→`b`, or with a `radius` the circle around `a`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub a: DVec2,
    pub b: DVec2,
    pub radius: f64,
    pub is_filled: bool,
    /// Its shape's shortest side if that has no sharp or hollow corner, and otherwise 0.
    pub thickness: f64,
}

/// About the body's centre, at angle 0.
#[derive(Clone, Debug, Default)]
pub(super) struct Outline {
    pub parts: Vec<Part>,
    /// Without the sides that other parts hide.
    pub pieces: Vec<Piece>,
    /// The distance from the centre to the farthest point.
    pub extent: f64,
    pub perimeter: f64,
    pub mass: f64,
    /// The moment of inertia over the mass.
    pub gyration: f64,
    /// Points spread through it, once a field has needed them.
    pub lumps: OnceLock<Vec<Lump>>,
}

/// Checks that `parts` can make one body, within `limit` of the origin.
pub(super) fn check_parts(parts: &[Part], limit: f64) -> Result<(), Error> {
    let corners: usize = parts.iter().map(|part| part.shape.sides().count().max(1)).sum();
    if parts.len() > 1 && corners > MAX_JOINED_CORNERS {
        let problem = format!("may have {MAX_JOINED_CORNERS} sides in all, not {corners}");
        return Err(Error::invalid("parts", problem));
    }
    parts.iter().try_for_each(|part| part.shape.validate(limit))
}

/// The centre of mass. Without a mass it is that of the area, or else the middle of the bounds.
pub(super) fn centre_of(parts: &[Part]) -> DVec2 {
    if let [only] = parts {
        return only.shape.moments().centre;
    }
    let mean = |density: fn(&Part) -> f64| {
        let sum = parts.iter().map(|part| {
            let moments = part.shape.moments();
            moments.centre.extend(1.0) * moments.area * density(part)
        });
        let sum: glam::DVec3 = sum.sum();
        Some(sum.truncate() / sum.z).filter(|centre| centre.is_finite())
    };
    mean(|part| part.density.into()).or_else(|| mean(|_| 1.0)).unwrap_or_else(|| {
        let corners = parts.iter().flat_map(|part| <[DVec2; 2]>::from(part.shape.exact_bounds()));
        let (low, high) = crate::geometry::bounds(corners);
        low.midpoint(high)
    })
}

fn thickness(shape: &Shape) -> f64 {
    let next = shape.sides().skip(1).chain(shape.sides().take(1));
    let blunt_length = |((a, b), (_, c)): ((DVec2, DVec2), (DVec2, DVec2))| {
        if (-1e-3..1.58).contains(&(b - a).angle_to(c - b)) { a.distance(b) } else { 0.0 }
    };
    let most = if shape.is_filled() { f64::INFINITY } else { 0.0 };
    shape.sides().zip(next).map(blunt_length).fold(most, f64::min)
}

impl Outline {
    /// The `parts` have been checked.
    pub fn new(parts: Vec<Part>) -> Self {
        let mut outline = Self { parts, ..Self::default() };
        let mut inertia = 0.0;
        for Part { shape, density } in &outline.parts {
            let (moments, density) = (shape.moments(), f64::from(*density));
            outline.extent = outline.extent.max(match shape.0 {
                Form::Circle { centre, radius } => centre.length() + radius,
                _ => shape.sides().map(|(a, b)| a.length().max(b.length())).fold(0.0, f64::max),
            });
            outline.perimeter += shape.perimeter();
            outline.mass += density * moments.area;
            inertia += density * (moments.second + moments.area * moments.centre.length_squared());
        }
        outline.gyration = if outline.mass > 0.0 { inertia / outline.mass } else { 0.0 };
        outline.pieces = (0..outline.parts.len()).flat_map(|at| outline.pieces_of(at)).collect();
        outline
    }

    pub fn shapes(&self) -> impl Iterator<Item = &Shape> + Clone {
        self.parts.iter().map(|part| &part.shape)
    }

    /// Whether other parts cover the point of part `at` that has this outward `normal`. Of two
    /// that share a side, the first keeps it.
    pub fn is_hidden(&self, at: usize, point: DVec2, normal: DVec2) -> bool {
        let step = JOINED * self.extent * normal;
        self.shapes().enumerate().any(|(other, shape)| {
            (other != at && shape.holds(point + step)) || (other < at && shape.holds(point - step))
        })
    }

    fn pieces_of(&self, at: usize) -> Vec<Piece> {
        let shape = &self.parts[at].shape;
        let (is_filled, thickness) = (shape.is_filled(), thickness(shape));
        let piece = |a, b, radius| Piece { a, b, radius, is_filled, thickness };
        if let Form::Circle { centre, radius } = shape.0 {
            return vec![piece(centre, centre, radius)];
        }
        let mut pieces = Vec::new();
        for (a, b) in shape.sides() {
            let others = self.shapes().enumerate().filter(|&(other, _)| other != at);
            let cuts = others.flat_map(|(_, other)| other.meetings(a, b));
            let mut cuts: Vec<f64> = cuts.map(|(share, _)| share).collect();
            cuts.retain(|share| (JOINED..1.0 - JOINED).contains(share));
            cuts.sort_by(f64::total_cmp);
            cuts.dedup_by(|later, earlier| *later - *earlier < JOINED);
            let (mut from, normal) = (a, (a - b).perp().normalize());
            for to in cuts.into_iter().map(|share| a.lerp(b, share)).chain([b]) {
                if !(is_filled && self.is_hidden(at, from.midpoint(to), normal)) {
                    pieces.push(piece(from, to, 0.0));
                }
                from = to;
            }
        }
        pieces
    }
}
