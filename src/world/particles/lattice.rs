//! The hexagonal lattice that fills are cut from.

use crate::geometry::shape::Shape;
use glam::DVec2;
use std::ops::Range;

/// The distance between neighbours in a regular hexagonal lattice with cells of area 1.
pub(crate) const PITCH: f64 = 1.074_569_931_823_542;
/// Cells may be this much wider or narrower than regular, to fit a box exactly.
const STRETCH: f64 = 0.06;

/// Rows of cells of area 1, which span a box from side to side. Lengths are in spacings.
pub(crate) struct Lattice {
    low: DVec2,
    cell: DVec2,
    rows: i64,
    columns: i64,
}

impl Lattice {
    pub fn new(low: DVec2, high: DVec2) -> Self {
        let size = (high - low).max(DVec2::ZERO);
        let (area, regular) = (size.x * size.y, (size.x / PITCH).round().max(1.0));
        let misfit = |columns: f64| (area / columns - (area / columns).round()).abs();
        let play = (regular * STRETCH).floor().min(4.0) as i32;
        let candidates =
            (1..=play).flat_map(|step| [regular - f64::from(step), regular + f64::from(step)]);
        // The top row should end where the box does; a regular lattice wins a near tie.
        let columns = candidates.fold(regular, |best, other| {
            if misfit(other) < misfit(best) - 0.02 { other } else { best }
        });
        let cell = DVec2::new(size.x / columns, columns / size.x);
        Self { low, cell, rows: (area / columns).round() as i64, columns: columns as i64 }
    }

    pub fn rows(&self) -> usize {
        self.rows as usize
    }

    /// The number of sites inside `shape` and outside all of `holes`.
    pub fn count(&self, shape: &Shape, holes: &[Shape]) -> u64 {
        let mut count = 0;
        self.for_each_run(shape, holes, |_, columns| {
            count += (columns.end - columns.start).max(0) as u64
        });
        count
    }

    /// Visits those sites, by row and then by column.
    pub fn for_each_site(&self, shape: &Shape, holes: &[Shape], mut visit: impl FnMut(DVec2)) {
        self.for_each_run(shape, holes, |first, columns| {
            columns.for_each(|column| visit(first + DVec2::X * (column as f64 * self.cell.x)));
        });
    }

    /// Visits each unbroken run of sites, as its row's first site and a range of columns.
    fn for_each_run(
        &self,
        shape: &Shape,
        holes: &[Shape],
        mut visit: impl FnMut(DVec2, Range<i64>),
    ) {
        let hole_bounds: Vec<_> = holes.iter().map(Shape::exact_bounds).collect();
        let (mut crossings, mut inside, mut covered) = (Vec::new(), Vec::new(), Vec::new());
        for row in 0..self.rows {
            // The last row may fall on the very top of the box; it still counts as inside.
            let y = self.low.y + (row as f64 + 0.5 - 1e-6) * self.cell.y;
            let first_x = self.low.x + if row % 2 == 0 { 0.25 } else { 0.75 } * self.cell.x;
            let column_from =
                |x: f64| (((x - first_x) / self.cell.x).ceil() as i64).clamp(0, self.columns);
            let mut add_spans = |shape: &Shape, spans: &mut Vec<[i64; 2]>| {
                crossings.clear();
                crossings.extend(shape.crossings(y).map(column_from));
                crossings.sort_unstable();
                spans.extend_from_slice(crossings.as_chunks().0);
            };
            add_spans(shape, &mut inside);
            covered.clear();
            for (hole, (low, high)) in holes.iter().zip(&hole_bounds) {
                if (low.y..=high.y).contains(&y) {
                    add_spans(hole, &mut covered);
                }
            }
            covered.sort_unstable();
            for [mut from, to] in inside.drain(..) {
                for &[enter, leave] in covered.iter().take_while(|[enter, _]| *enter < to) {
                    visit(DVec2::new(first_x, y), from..enter);
                    from = from.max(leave);
                }
                visit(DVec2::new(first_x, y), from..to);
            }
        }
    }
}
