//! Filling a shape with particles.

use super::ids::GroupId;
use super::lattice::Lattice;
use super::matter::Matter;
use super::units::Units;
use super::{World, WorldDef};
use crate::Error;
use crate::geometry::shape::Shape;
use crate::solver::boundary::{Node, distance_to_segment};
use crate::solver::particles::Motion;
use glam::{DVec2, Vec2};

/// A site this close to a particle is taken. No point inside a liquid is farther from one.
const TAKEN: f32 = 0.7;
/// The most sites that one particle can take.
const SITES_TAKEN: u64 = 4;
/// A site must be this far from an obstacle.
const MARGIN: f32 = 0.2;
/// The most rows times sides: every row of sites is laid against every side.
const MAX_WORK: f64 = 2e8;
/// Far above any cap, so that an estimate of this many particles is surely too many.
const ABSURD_COUNT: f64 = 2e8;

/// A fill before any of it is made, in spacings.
struct Plan {
    units: Units,
    lattice: Lattice,
    area: Shape,
    holes: Vec<Shape>,
    /// Rows times sides.
    work: f64,
    sites: u64,
    /// The sites left even if all those beside a hole are lost.
    fewest: u64,
}

impl WorldDef {
    /// The part of the box around `shape` that is inside the walls.
    fn clipped_bounds(&self, shape: &Shape) -> (DVec2, DVec2) {
        let (low, high) = shape.exact_bounds();
        self.walls.map_or((low, high), |(a, b)| {
            (low.max(a.min(b).as_dvec2()), high.min(a.max(b).as_dvec2()))
        })
    }

    /// Refuses a fill from its area alone, if the spacing is plainly mistyped. Neither need be
    /// valid: such a spacing puts the rest of a scene out of range, which would hide the cause.
    pub(crate) fn check_scale(&self, shape: &Shape) -> Result<(), Error> {
        let (low, high) = self.clipped_bounds(shape);
        let area = shape.moments().area.min((high - low).max(DVec2::ZERO).element_product());
        let count = area / f64::from(self.spacing).powi(2);
        if self.spacing > 0.0 && (ABSURD_COUNT..f64::INFINITY).contains(&count) {
            let wanted = count.round() as u64;
            return Err(Error::TooManyParticles { wanted, limit: self.max_particles });
        }
        Ok(())
    }
}

impl World {
    /// Fills `shape` with a hexagonal lattice of particles, one to each spacing² of area. What is
    /// outside the walls, or covered by bodies or other particles, is left out; if that is all of
    /// it, the group is stale from the start.
    ///
    /// The particles of a solid are bonded to one another.
    pub fn fill(&mut self, shape: &Shape, matter: impl Into<Matter>) -> Result<GroupId, Error> {
        let matter = matter.into();
        matter.validate(self)?;
        self.state.units.check_area(shape)?;
        self.state.def.check_scale(shape)?;
        let plan = self.plan(shape, &[])?;
        if self.check_room(plan.fewest.saturating_sub(SITES_TAKEN * self.len() as u64)).is_err() {
            self.check_room(plan.sites)?;
        }

        let Plan { units, lattice, area, holes, .. } = plan;
        self.centre_on_first(units.origin);
        let centre = units.point_in(shape.moments().centre);
        let (velocity, mut motions) = (units.vector_in(matter.velocity), Vec::new());
        lattice.for_each_site(&area, &holes, |site| {
            let position = site.as_vec2();
            if !self.touches_obstacle(position) && !self.is_taken(position) {
                let velocity = velocity + matter.spin * (site - centre).as_vec2().perp();
                motions.push(Motion { position, velocity });
            }
        });
        self.check_room(motions.len() as u64)?;
        Ok(self.add_group(motions, &matter))
    }

    /// Counts the sites that `shape` has clear of the bodies and of the `earlier` fills.
    fn plan(&self, shape: &Shape, earlier: &[Shape]) -> Result<Plan, Error> {
        let (low, high) = self.state.def.clipped_bounds(shape);
        let origin = if self.is_empty() { low.midpoint(high) } else { self.state.units.origin };
        let units = Units { origin, ..self.state.units };
        let overlaps = |other: &&Shape| {
            let bounds = other.exact_bounds();
            bounds.0.cmple(high + units.spacing).all() && bounds.1.cmpge(low - units.spacing).all()
        };
        let bodies: Vec<Shape> = self.bodies().map(|(_, body)| body.shape()).collect();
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
    pub(crate) fn check_fills(&self, shapes: &[Shape]) -> Result<(), (usize, Error)> {
        let area: f64 = shapes.iter().map(|shape| shape.moments().area).sum();
        if self.check_room((area / self.state.units.spacing.powi(2)) as u64).is_ok() {
            return Ok(());
        }
        let (mut work, mut sites, mut fewest, mut culprit) = (0.0, 0, 0, None);
        for (place, shape) in shapes.iter().enumerate() {
            let is_sound = work < MAX_WORK && self.state.units.check_area(shape).is_ok();
            let Some(Ok(plan)) = is_sound.then(|| self.plan(shape, &shapes[..place])) else {
                break;
            };
            (work, sites, fewest) = (work + plan.work, sites + plan.sites, fewest + plan.fewest);
            culprit = culprit.or(self.check_room(fewest).is_err().then_some(place));
        }
        culprit.map_or(Ok(()), |place| self.check_room(sites).map_err(|error| (place, error)))
    }

    fn is_taken(&self, point: Vec2) -> bool {
        let particles = &self.engine.core.particles;
        self.engine.index().within(particles, point - TAKEN, point + TAKEN).any(|slot| {
            let other = particles.position(slot);
            other.distance(point) < TAKEN && !self.stage.separates(point, other)
        })
    }

    pub(super) fn touches_obstacle(&self, point: Vec2) -> bool {
        let near = |node: &Node| point.clamp(node.low, node.high).distance(point) < MARGIN;
        self.stage.boundary.leaves(near).any(|piece| {
            let (a, b) = piece.ends_from(&self.stage.bodies, point);
            distance_to_segment(a, b) - piece.radius < MARGIN
        })
    }
}
