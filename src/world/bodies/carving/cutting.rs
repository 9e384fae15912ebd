//! Cutting one obstacle into the simple polygons that are left of it.
//!
//! What is cut is first halved along *seams*, again and again, until the part under the cutter lies
//! within one square. The other halves stay whole. So the next cut nearby meets only small pieces,
//! however large the obstacle was.

use super::grid::{Contour, Grid, Patch, UNIT, area, bounds, difference, split};
use crate::geometry::shape::Shape;
use crate::world::ids::MAX_ITEMS;
use glam::{DVec2, IVec2};

/// The side of a square: from 16 to 32 spacings.
const SQUARE: i32 = 32 * UNIT;
/// Seams are this far from round numbers, where a level's own sides would leave slivers beside them.
const SEAM_OFFSET: i32 = 3 * UNIT / 8;
/// A smaller nick than this is not made, so that repeating a cut changes nothing.
const LEAST_NICK: f64 = 0.1 * (UNIT * UNIT) as f64;
/// A smaller piece than this is dropped.
const LEAST_PIECE: f64 = 0.01 * (UNIT * UNIT) as f64;
/// A brush that moves a little in each frame leaves tiny teeth, more than a particle can look at.
/// Those up to this high and this wide are taken off.
const TOOTH: [f64; 2] = [0.15 * UNIT as f64, 2.0 * UNIT as f64];

struct Cutting<'a> {
    grid: Grid,
    cutter: Contour,
    is_sound: &'a dyn Fn(&Shape) -> bool,
    pieces: Vec<Shape>,
    /// In the grid's cells.
    removed: f64,
}

/// What `cutter` leaves of `shapes`, and the area that it takes, unless it takes nothing. Every
/// piece passes `is_sound`. It gives up once there are more than a world holds.
pub(super) fn cut(
    shapes: impl Iterator<Item = Shape>,
    cutter: &Shape,
    spacing: f64,
    is_sound: &dyn Fn(&Shape) -> bool,
) -> Option<(Vec<Shape>, f64)> {
    let mut grid = Grid::new(spacing);
    let cutter = grid.contour_of(cutter);
    let contours: Vec<Contour> = shapes.map(|shape| grid.contour_of(&shape)).collect();
    let mut cutting = Cutting { grid, cutter, is_sound, pieces: Vec::new(), removed: 0.0 };
    difference(&contours, &[]).into_iter().for_each(|patch| cutting.carve(patch));
    let Cutting { grid, pieces, removed, .. } = cutting;
    (removed > 0.0 || pieces.len() > MAX_ITEMS).then(|| (pieces, removed * grid.cell_area()))
}

/// The axis and the place of the seam that best halves these bounds, if any crosses them.
fn seam_across((low, high): (IVec2, IVec2)) -> Option<(usize, i32)> {
    let squares = |corner: IVec2| (corner - SEAM_OFFSET).div_euclid(IVec2::splat(SQUARE));
    let (first, last) = (squares(low), squares(high - 1));
    let axis = (last - first).max_position();
    let middle = first[axis] + (last[axis] - first[axis] + 1) / 2;
    (last[axis] > first[axis]).then_some((axis, middle * SQUARE + SEAM_OFFSET))
}

/// `contour` without the teeth that it has within `bounds`. Level and upright sides stay as they
/// are, as those may be seams.
fn smoothed(contour: &[IVec2], (low, high): (IVec2, IVec2)) -> Contour {
    let is_tooth = |a: IVec2, tip: IVec2, b: IVec2| {
        let (base, side): (DVec2, DVec2) = (b.as_dvec2() - a.as_dvec2(), (tip - a).as_dvec2());
        tip.clamp(low, high) == tip
            && !(tip.cmpeq(a).any() || tip.cmpeq(b).any())
            && base.length() < TOOTH[1]
            // A dent within the grid's rounding counts as flat.
            && (-1.0..TOOTH[0]).contains(&(side.perp_dot(base) / base.length()))
            && (0.0..base.length_squared()).contains(&side.dot(base))
    };
    let mut kept: Contour = Vec::with_capacity(contour.len());
    for (at, &tip) in contour.iter().enumerate() {
        let before = kept.last().unwrap_or(&contour[contour.len() - 1]);
        let after = contour.get(at + 1).or(kept.first()).unwrap_or(&tip);
        if !is_tooth(*before, tip, *after) {
            kept.push(tip);
        }
    }
    kept
}

impl Cutting<'_> {
    fn carve(&mut self, patch: Patch) {
        let (own, reach) = (bounds(&patch[0]), bounds(&self.cutter));
        if own.0.cmpge(reach.1).any() || reach.0.cmpge(own.1).any() || self.pieces.len() > MAX_ITEMS
        {
            return self.keep(patch, None);
        }
        let rest = difference(&patch, &self.cutter);
        let removed = area(&patch) - rest.iter().map(|left| area(left)).sum::<f64>();
        if removed < LEAST_NICK && rest.len() == 1 {
            self.keep(patch, None);
        } else if let Some((axis, at)) = seam_across(own).filter(|_| !rest.is_empty()) {
            split(&patch, axis, at).for_each(|half| self.carve(half));
        } else {
            self.removed += removed.max(1.0);
            rest.into_iter().for_each(|left| self.keep(left, Some(reach)));
        }
    }

    /// Adds `patch` to the pieces, smoothed where it has just been `cut`.
    fn keep(&mut self, mut patch: Patch, cut: Option<(IVec2, IVec2)>) {
        patch.retain(|contour| area(std::slice::from_ref(contour)).abs() >= LEAST_PIECE);
        let Some(last) = patch.last() else { return };
        if patch.len() == 1 {
            let is_off_seams = |at: i32| (at - SEAM_OFFSET) % SQUARE != 0;
            let smooth = cut.map(|cut| smoothed(last, cut));
            let best = self.grid.shape_of(smooth.as_ref().unwrap_or(last), is_off_seams);
            // Where a piece is very thin, either change may make it cross itself.
            let plain = || Some(self.grid.shape_of(last, |_| false)).filter(self.is_sound);
            if let Some(shape) = Some(best).filter(self.is_sound).or_else(plain) {
                return self.pieces.push(shape);
            }
        }
        // A shape has no holes, so one more seam goes through each. That also mends any other fault.
        let (low, high) = bounds(last);
        let axis = (high - low).max_position();
        let halves = split(&patch, axis, low[axis].midpoint(high[axis]));
        halves.for_each(|half| self.keep(half, cut));
    }
}
