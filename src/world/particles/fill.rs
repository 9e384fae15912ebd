//! Counting a fill's particles before any is made, so that one too large is refused at once.

use super::lattice::Lattice;
use crate::Error;
use crate::geometry::shape::Shape;
use crate::world::bodies::Bodies;
use crate::world::domain::{Domain, Units};

/// The most rows times sides: every row of sites is laid against every side.
const MAX_WORK: f64 = 2e8;

/// A fill before any of it is made, in spacings.
pub(super) struct Plan {
    pub units: Units,
    pub lattice: Lattice,
    pub area: Shape,
    pub holes: Vec<Shape>,
    /// Rows times sides.
    work: f64,
    pub sites: u64,
    /// The sites left even if all those beside a hole are lost.
    pub fewest: u64,
}

pub(crate) struct Planner<'a> {
    pub domain: &'a Domain,
    pub bodies: &'a Bodies,
    /// The number of particles in the world.
    pub present: usize,
    /// The fill's collision layer, as a bit.
    pub layers: u32,
}

impl Planner<'_> {
    /// Counts the sites that `shape` has clear of the bodies and of the `earlier` fills.
    pub(super) fn plan(&self, shape: &Shape, earlier: &[Shape]) -> Result<Plan, Error> {
        let (low, high) = self.domain.def().clipped_bounds(shape);
        let origin =
            if self.present == 0 { low.midpoint(high) } else { self.domain.units().origin };
        let units = Units { origin, ..*self.domain.units() };
        let overlaps = |other: &&Shape| {
            let bounds = other.exact_bounds();
            bounds.0.cmple(high + units.spacing).all() && bounds.1.cmpge(low - units.spacing).all()
        };
        let bodies = self.bodies.iter().filter(|(_, body)| body.stops(self.layers));
        let bodies: Vec<Shape> = bodies.flat_map(|(_, body)| body.shapes()).collect();
        let holes: Vec<Shape> = bodies
            .iter()
            .chain(earlier)
            .filter(overlaps)
            .map(|hole| units.shape_in(hole))
            .collect();
        let (lattice, area) =
            (Lattice::new(units.point_in(low), units.point_in(high)), units.shape_in(shape));

        let rows = lattice.rows() as f64;
        let work_for = |shape: &Shape| {
            let (low, high) = shape.exact_bounds();
            rows + rows.min(high.y - low.y) * shape.sides().count() as f64
        };
        let work = work_for(&area) + holes.iter().map(work_for).sum::<f64>();
        if work > MAX_WORK {
            let problem = format!("has too many corners in and around it for its {rows} rows");
            return Err(Error::invalid("the fill", problem));
        }
        let sites = lattice.count(&area, &holes);
        let beside_holes: f64 = holes.iter().map(|hole| hole.perimeter() + 2.0).sum();
        let fewest = sites.saturating_sub(beside_holes as u64);
        Ok(Plan { units, lattice, area, holes, work, sites, fewest })
    }

    /// Refuses fills that cannot all fit under the cap, before the first is made. The error comes
    /// with the place of the fill that passes the cap. Any other fault is left for the fill itself.
    pub fn check_fills(&self, shapes: &[Shape]) -> Result<(), (usize, Error)> {
        let area: f64 = shapes.iter().map(|shape| shape.moments().area).sum();
        if self
            .domain
            .def()
            .check_room(self.present, (area / self.domain.units().spacing.powi(2)) as u64)
            .is_ok()
        {
            return Ok(());
        }
        let (mut work, mut sites, mut fewest, mut culprit) = (0.0, 0, 0, None);
        for (place, shape) in shapes.iter().enumerate() {
            let is_sound = work < MAX_WORK && self.domain.units().check_area(shape).is_ok();
            let Some(Ok(plan)) = is_sound.then(|| self.plan(shape, &shapes[..place])) else {
                break;
            };
            (work, sites, fewest) = (work + plan.work, sites + plan.sites, fewest + plan.fewest);
            culprit = culprit.or(self
                .domain
                .def()
                .check_room(self.present, fewest)
                .is_err()
                .then_some(place));
        }
        culprit.map_or(Ok(()), |place| {
            self.domain.def().check_room(self.present, sites).map_err(|error| (place, error))
        })
    }
}
