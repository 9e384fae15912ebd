//! What islands need to know of the bodies, in solver units.

use super::body::Body;
use super::set::Bodies;
use crate::solver::boundary::Node;
use crate::solver::model::{CUT_CORE, GROUND, REACH};
use crate::solver::particles::Motion;
use crate::world::bounds::Bounds;
use crate::world::domain::{Domain, Units};
use crate::world::ids::BodyId;
use glam::Vec2;

impl Body {
    /// Of its centre.
    pub(crate) fn motion_in(&self, units: &Units) -> Motion {
        let position = units.point_in(self.position).as_vec2();
        Motion { position, velocity: units.vector_in(self.velocity) }
    }

    /// Bounds it at any angle.
    pub(crate) fn reach_in(&self, units: &Units) -> Bounds {
        let centre = self.motion_in(units).position;
        Bounds::around(centre, centre).widened(self.extent_in(units))
    }

    /// The speed of its surface as seen from what moves at `velocity`.
    pub(crate) fn speed_against(&self, velocity: Vec2, units: &Units, now: f64) -> f32 {
        if velocity == Vec2::ZERO {
            return self.surface_speed(units, now);
        }
        units.vector_in(self.velocity).distance(velocity) + self.spin.abs() * self.extent_in(units)
    }
}

impl Bodies {
    pub(super) fn fixed_pieces(&self, Bounds { low, high }: Bounds) -> impl Iterator<Item = &Node> {
        let overlaps = move |node: &Node| node.low.cmple(high).all() && low.cmple(node.high).all();
        self.boundary().leaves(overlaps).filter(|piece| piece.body == GROUND)
    }

    /// Whether the straight way between two points is through the side of a fixed obstacle that
    /// passes nothing.
    pub fn walls_off(&self, from: Vec2, to: Vec2) -> bool {
        self.fixed_pieces(Bounds::around(from, to)).filter(|piece| piece.stops(u32::MAX)).any(
            |piece| {
                let ((a, b), way) = (piece.ends_from(&self.coupling.bodies, from), to - from);
                (way.perp_dot(a) > 0.0) != (way.perp_dot(b) > 0.0)
                    && ((b - a).perp_dot(a) > 0.0) != ((b - a).perp_dot(a - way) > 0.0)
            },
        )
    }

    /// If there are walls or fixed obstacles in `bounds`: the greatest speed at which something
    /// with this `velocity` crosses the line of any.
    pub fn nearing_speed(&self, bounds: Bounds, velocity: Vec2, domain: &Domain) -> Option<f32> {
        let of_pieces = self.fixed_pieces(bounds).map(|piece| {
            let along = (piece.b - piece.a).try_normalize();
            along.map_or(velocity.length(), |along| along.perp_dot(velocity).abs())
        });
        let of_walls = domain.walls_in().into_iter().flat_map(|(low, high)| {
            let is_near = bounds.low.cmple(low) | bounds.high.cmpge(high);
            (0..2).filter(move |&axis| is_near.test(axis)).map(move |axis| velocity[axis].abs())
        });
        of_pieces.chain(of_walls).reduce(f32::max)
    }

    /// Whether a particle at `point` is pressed between two boundaries that face each other.
    pub fn pinches(&self, point: Vec2, domain: &Domain) -> bool {
        const RANGE: f32 = 0.6 * CUT_CORE;
        let of_walls = domain.walls_in().into_iter().flat_map(|(low, high)| {
            [low, high].map(|corner| Vec2::AXES.map(|axis| ((corner - point) * axis, 0.0)))
        });
        let all = self.offsets_near(point, RANGE, 0).chain(of_walls.flatten());
        let mut near = all.filter(|(offset, radius)| offset.length() - radius < RANGE);
        near.next().is_some_and(|(first, _)| {
            near.any(|(other, _)| first.dot(other) < -0.5 * first.length() * other.length())
        })
    }

    /// Whether `point` is within the walls, and in no body that stops `layers`.
    pub fn has_room_at(&self, point: Vec2, layers: u32, domain: &Domain) -> bool {
        self.check_free(domain.units().point_out(point).as_vec2(), layers, domain).is_ok()
    }

    /// Wakes or stops a body that can move.
    pub fn set_awake(&mut self, id: BodyId, is_awake: bool) {
        if let Some(body) = self.moving.get_mut(&id) {
            body.sleep.set_awake(is_awake);
            if !is_awake {
                (body.velocity, body.spin) = (Vec2::ZERO, 0.0);
            }
        }
    }

    /// Wakes the bodies that share a joint with `id`.
    pub fn wake_joined(&mut self, id: BodyId) {
        let own = self.joints.items.values().filter(|joint| joint.bodies().any(|end| end == id));
        for end in own.flat_map(|joint| joint.bodies()) {
            self.moving.get_mut(&end).into_iter().for_each(Body::wake);
        }
    }

    /// Wakes the bodies that may be resting on something in `bounds`.
    pub fn wake_within(&mut self, bounds: Bounds, units: &Units) {
        let Bounds { low, high } = bounds.widened(REACH);
        let near =
            self.moving.values_mut().filter(|body| body.bounds_in(units).overlaps(low, high));
        near.for_each(Body::wake);
    }
}
