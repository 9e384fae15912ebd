//! What fields and blasts do to free bodies, in solver units.
//!
//! They are summed over points spread through the body, so a plank that is half in a field turns.

use super::body::Body;
use super::kind::BodyKind;
use super::outline::Part;
use super::set::Bodies;
use crate::solver::boundary::distance_to_segment;
use crate::solver::fields::wind_acceleration;
use crate::solver::model::AIR_DRAG;
use crate::world::bounds::Bounds;
use crate::world::domain::{Domain, UNIT_DENSITY, Units};
use glam::{DVec2, Vec2, Vec3};

/// Each of a body's shapes gets about this many rows and columns of points.
const ROWS: u32 = 6;

/// A point that stands for some of a body.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lump {
    /// From the centre, at angle 0, in metres.
    arm: DVec2,
    /// In m².
    area: f64,
    density: f32,
}

/// Lumps with the area and the centroid of `part`.
fn lumps_of(part: &Part) -> Vec<Lump> {
    let ((low, high), moments) = (part.shape.exact_bounds(), part.shape.moments());
    let (step, mut lumps) = ((high - low) / f64::from(ROWS), Vec::new());
    for y in (0..ROWS).map(|row| low.y + (f64::from(row) + 0.5) * step.y) {
        let mut crossings: Vec<f64> = part.shape.crossings(y).collect();
        crossings.sort_by(f64::total_cmp);
        for &[from, to] in crossings.as_chunks().0 {
            let count = ((to - from) / step.x - 1e-6).ceil().max(1.0);
            lumps.extend((0..count as u32).map(|column| Lump {
                arm: DVec2::new(from + (to - from) * (f64::from(column) + 0.5) / count, y),
                area: (to - from) / count,
                density: part.density,
            }));
        }
    }
    let whole: f64 = lumps.iter().map(|lump| lump.area).sum();
    if whole <= 0.0 {
        return vec![Lump { arm: moments.centre, area: moments.area, density: part.density }];
    }
    let centre = lumps.iter().map(|lump| lump.arm * lump.area).sum::<DVec2>() / whole;
    for lump in &mut lumps {
        lump.arm += moments.centre - centre;
        lump.area *= moments.area / whole;
    }
    lumps
}

impl Body {
    /// Each lump's arm as the body is turned now, its shares of the mass and of the area, and its
    /// density over water's.
    fn lumps(&self, units: &Units) -> impl Iterator<Item = (Vec2, [f32; 2], f32)> {
        let outline = &self.outline;
        let lumps = outline.lumps.get_or_init(|| outline.parts.iter().flat_map(lumps_of).collect());
        let area: f64 = lumps.iter().map(|lump| lump.area).sum();
        let turn = DVec2::from_angle(self.angle) / units.spacing;
        lumps.iter().map(move |lump| {
            let shares = [lump.area * f64::from(lump.density) / outline.mass, lump.area / area];
            let density = lump.density / UNIT_DENSITY as f32;
            (turn.rotate(lump.arm).as_vec2(), shares.map(|share| share as f32), density)
        })
    }

    /// The width of its shadow in a wind along the unit vector `way`.
    fn width_across(&self, way: Vec2, units: &Units) -> f32 {
        let across = DVec2::from_angle(-self.angle).rotate(way.perp().as_dvec2());
        let ends = self.outline.pieces.iter().flat_map(|it| [it.a, it.b].map(|at| (at, it.radius)));
        let [least, most] = ends.fold([f64::MAX, f64::MIN], |[least, most], (at, radius)| {
            [least.min(at.dot(across) - radius), most.max(at.dot(across) + radius)]
        });
        ((most - least).max(0.0) / units.spacing) as f32
    }

    /// The force and the torque of the fields through the next `span` seconds, unless it is clear
    /// of them all.
    pub(super) fn field_load(&self, domain: &Domain, span: f32) -> Option<Vec3> {
        let (fields, units) = (domain.fields(), domain.units());
        if fields.is_empty() {
            return None;
        }
        let (motion, mass) = (self.motion_in(units), self.mass_in(units));
        // A force from the middle of the span adds no energy to an orbit.
        let centre = motion.position + 0.5 * span * motion.velocity;
        let turn = Vec2::from_angle(0.5 * span * self.spin);
        fields.within(Bounds::around(centre, centre).widened(self.extent_in(units))).next()?;
        let (mut load, mut drag) = (Vec3::ZERO, None);
        for (arm, [of_mass, of_area], _) in self.lumps(units) {
            let arm = turn.rotate(arm);
            let weight = mass * of_mass * self.dynamics.gravity_scale;
            let mut force = weight * fields.added_to(Vec2::ZERO, centre + arm);
            if let Some(wind) = fields.wind_at(centre + arm) {
                let drag = *drag.get_or_insert_with(|| {
                    let way = (wind - motion.velocity).normalize_or(Vec2::X);
                    AIR_DRAG * self.width_across(way, units) * (1.0 - self.wetted_share) / mass
                });
                let airspeed = wind - motion.velocity - self.spin * arm.perp();
                force += mass * of_area * wind_acceleration(airspeed, drag, span);
            }
            load += force.extend(arm.perp_dot(force));
        }
        Some(load)
    }
}

impl Bodies {
    /// Whether a fixed obstacle that stops `layers` lies between two points.
    pub fn shields(&self, from: Vec2, to: Vec2, layers: u32) -> bool {
        let way = to - from;
        self.fixed_pieces(Bounds::around(from, to)).filter(|piece| piece.stops(layers)).any(
            |piece| {
                let (a, b) = (piece.a - from, piece.b - from);
                distance_to_segment(-a, way - a) < piece.radius
                    || ((way.perp_dot(a) > 0.0) != (way.perp_dot(b) > 0.0)
                        && ((b - a).perp_dot(a) > 0.0) != ((b - a).perp_dot(a - way) > 0.0))
            },
        )
    }

    /// Jolts the free bodies within `near` that a blast at `centre` reaches. `gain` is the velocity
    /// that it gives matter of some density at a point.
    pub fn blast(&mut self, centre: Vec2, near: Bounds, gain: impl Fn(Vec2, f32) -> Vec2) {
        let units = self.units;
        let free = self.coupled_with_ids().filter(|(_, body)| {
            body.kind == BodyKind::Dynamic && body.bounds_in(&units).overlaps(near.low, near.high)
        });
        let jolts = free.map(|(id, body)| {
            let (position, layers) = (body.motion_in(&units).position, 1 << body.layers.own);
            let lumps = body.lumps(&units);
            let open = lumps.filter(|&(arm, ..)| !self.shields(centre, position + arm, layers));
            let changes = open.map(|(arm, [of_mass, _], density)| {
                let change = of_mass * gain(position + arm, density);
                change.extend(arm.perp_dot(change))
            });
            (id, changes.sum::<Vec3>())
        });
        for (id, jolt) in jolts.filter(|(_, jolt)| *jolt != Vec3::ZERO).collect::<Vec<_>>() {
            self.moving.entry(id).and_modify(|body| {
                body.velocity += units.vector_out(jolt.truncate());
                body.spin += jolt.z * body.mass_in(&units) * body.inverse_inertia_in(&units);
                body.wake();
            });
        }
    }
}
