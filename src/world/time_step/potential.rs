//! The potential of gravity and the fields across one island, in solver units.
//!
//! A field that ends within the island has no potential, nor has a vortex. So each field counts only
//! where it acts, and from the lowest point of the island that it reaches.

use crate::solver::fields::PlacedField;
use crate::solver::model::{INVERSE, INVERSE_SQUARE, LINEAR, POLAR};
use crate::solver::particles::Motion;
use crate::world::bounds::Bounds;
use crate::world::domain::Domain;
use glam::Vec2;

/// The work against `field` from its centre to `point`, for each unit of mass.
fn work_to(field: PlacedField, point: Vec2) -> f32 {
    let (head, offset) = (field.head, point - field.head.a);
    let (distance, ratio) = (offset.length(), offset.length() / head.radius);
    // The integral of its share along the way.
    let length = match head.falloff {
        LINEAR => head.radius * 0.5 * (1.0 - (1.0 - ratio).max(0.0).powi(2)),
        INVERSE | INVERSE_SQUARE if ratio < 1.0 => 0.5 * ratio * distance,
        INVERSE => head.radius * (0.5 + libm::logf(ratio)),
        INVERSE_SQUARE => head.radius * (1.5 - ratio.recip()),
        _ => distance,
    };
    -length * if head.kind == POLAR { head.b.x } else { head.b.dot(offset.normalize_or_zero()) }
}

pub(super) struct Potential<'a> {
    domain: &'a Domain,
    /// The fields that act on the island, each with the least work to any of its particles.
    fields: Vec<(PlacedField<'a>, f32)>,
    /// The mean of gravity with the fields, and the mean of its length.
    pub gravity: Vec2,
    pub pull: f32,
    /// The mean length of what the vortices add.
    pub stirring: f32,
}

impl<'a> Potential<'a> {
    /// For the island within `bounds` that `sample` is spread through.
    pub fn new(domain: &'a Domain, bounds: Bounds, sample: &[Motion]) -> Self {
        let (gravity, mut stirring) = (domain.gravity_in(), 0.0);
        let (points, count) = (sample.iter().map(|own| own.position), sample.len() as f32);
        let mut fields = Vec::new();
        for field in domain.fields().pulling(bounds) {
            let covered = points.clone().filter(|&point| field.covers(point));
            if field.head.kind == POLAR && field.head.b.y != 0.0 {
                stirring += covered.clone().map(|at| field.at(at).length() / count).sum::<f32>();
            }
            let least = covered.map(|point| work_to(field, point)).reduce(f32::min);
            fields.extend(least.map(|least| (field, least)));
        }
        let mut potential = Self { domain, fields, gravity, pull: gravity.length(), stirring };
        if !potential.is_uniform() {
            let each = points.map(|point| domain.gravity_at(point));
            let sum: glam::Vec3 = each.map(|own| own.extend(own.length())).sum();
            (potential.gravity, potential.pull) = (sum.truncate() / count, sum.z / count);
        }
        potential
    }

    /// Whether there is only gravity.
    pub fn is_uniform(&self) -> bool {
        self.fields.is_empty()
    }

    pub fn at(&self, point: Vec2) -> f32 {
        let acting = self.fields.iter().filter(|(field, _)| field.covers(point));
        let of_gravity = -self.domain.gravity_in().dot(point);
        acting.fold(of_gravity, |sum, &(field, least)| sum + (work_to(field, point) - least))
    }

    /// At about the lowest point of a body with these `bounds`.
    pub fn least_in(&self, bounds: Bounds) -> f32 {
        if self.is_uniform() {
            return bounds.least_potential(self.gravity);
        }
        let middle = bounds.low.midpoint(bounds.high);
        let down = self.domain.gravity_at(middle).normalize_or_zero();
        self.at(middle + down * (bounds.high - middle))
    }
}
