//! Polygons on a grid of whole numbers, where cutting them is exact.

use crate::geometry::shape::{Form, Shape};
use glam::{DVec2, IVec2};
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{IntOverlayOptions, Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::point::IntPoint;
use std::collections::BTreeMap;
use std::f64::consts::TAU;

/// The grid's steps in a *unit*: the greatest power of two metres that is no more than a spacing.
pub(super) const UNIT: i32 = 256;
/// Twice the range of input, and within that of the cutting's arithmetic.
const FARTHEST: i32 = (1 << 30) - 2;
/// A circle's sides are within this many steps of it.
const SAGITTA: f64 = 8.0;

/// Counter-clockwise round matter, and clockwise round a hole.
pub(super) type Contour = Vec<IVec2>;
/// An outline, and then its holes.
pub(super) type Patch = Vec<Contour>;

pub(super) struct Grid {
    /// In metres.
    step: f64,
    /// Along each axis, what the coordinates of given corners were before they were rounded. They
    /// get those back, so a side that was flush with a wall stays so.
    given: [BTreeMap<i32, f64>; 2],
}

impl Grid {
    pub fn new(spacing: f64) -> Self {
        let step = libm::scalbn(1.0, libm::ilogb(spacing)) / f64::from(UNIT);
        Self { step, given: Default::default() }
    }

    /// In m².
    pub fn cell_area(&self) -> f64 {
        self.step * self.step
    }

    fn rounded(&self, point: DVec2) -> IVec2 {
        (point / self.step)
            .round()
            .as_ivec2()
            .clamp(IVec2::splat(-FARTHEST), IVec2::splat(FARTHEST))
    }

    pub fn contour_of(&mut self, shape: &Shape) -> Contour {
        if let Form::Circle { centre, radius } = shape.0 {
            let sides = (TAU * (radius / (8.0 * SAGITTA * self.step)).sqrt()).ceil().max(8.0);
            let corner = |k| centre + radius * DVec2::from_angle(TAU * f64::from(k) / sides);
            return (0..sides as u32).map(|k| self.rounded(corner(k))).collect();
        }
        let mut note = |corner: DVec2| {
            let rounded = self.rounded(corner);
            (0..2).for_each(|axis| _ = self.given[axis].insert(rounded[axis], corner[axis]));
            rounded
        };
        shape.sides().map(|(corner, _)| note(corner)).collect()
    }

    /// With the coordinates that were given, wherever `restores` passes one.
    pub fn shape_of(&self, contour: &[IVec2], restores: impl Fn(i32) -> bool) -> Shape {
        let metres = |corner: IVec2, axis: usize| {
            let given = self.given[axis].get(&corner[axis]).filter(|_| restores(corner[axis]));
            given.copied().unwrap_or(f64::from(corner[axis]) * self.step) as f32
        };
        Shape::polygon(contour.iter().map(|&corner| [metres(corner, 0), metres(corner, 1)]))
    }
}

/// The lowest and highest corner.
pub(super) fn bounds(contour: &[IVec2]) -> (IVec2, IVec2) {
    contour.iter().fold((IVec2::MAX, IVec2::MIN), |(low, high), &at| (low.min(at), high.max(at)))
}

/// In the grid's cells.
pub(super) fn area(patch: &[Contour]) -> f64 {
    let of_contour = |contour: &Contour| {
        let arms = contour.iter().map(|corner| corner.as_dvec2() - contour[0].as_dvec2());
        arms.clone().zip(arms.skip(1)).map(|(a, b)| 0.5 * a.perp_dot(b)).sum::<f64>()
    };
    patch.iter().map(of_contour).sum()
}

fn overlay(matter: &[Contour], other: &[IVec2], rule: OverlayRule) -> Vec<Patch> {
    let sides = matter.iter().map(Vec::len).sum::<usize>() + other.len();
    let mut overlay = Overlay::new_custom(sides, IntOverlayOptions::ogc(), Default::default());
    let point = |corner: &IVec2| IntPoint::new(corner.x, corner.y);
    for contour in matter {
        overlay.add_path_iter(contour.iter().map(point), ShapeType::Subject);
    }
    overlay.add_path_iter(other.iter().map(point), ShapeType::Clip);
    let contour =
        |path: &Vec<IntPoint<i32>>| path.iter().map(|at| IVec2::new(at.x, at.y)).collect();
    let patches = overlay.overlay(rule, FillRule::NonZero);
    patches.iter().map(|patch| patch.iter().map(contour).collect()).collect()
}

/// What `cutter` leaves of `matter`, whose contours may overlap.
pub(super) fn difference(matter: &[Contour], cutter: &[IVec2]) -> Vec<Patch> {
    overlay(matter, cutter, OverlayRule::Difference)
}

/// Its parts on both sides of the line where the coordinate along `axis` is `at`.
pub(super) fn split(patch: &Patch, axis: usize, at: i32) -> impl Iterator<Item = Patch> + use<> {
    let (low, high) = bounds(&patch[0]);
    let (low, mut high) = (low - 1, high + 1);
    high[axis] = at;
    let half = [low, IVec2::new(high.x, low.y), high, IVec2::new(low.x, high.y)];
    let rules = [OverlayRule::Intersect, OverlayRule::Difference];
    rules.map(|rule| overlay(patch, &half, rule)).into_iter().flatten()
}
