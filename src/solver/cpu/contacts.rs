//! One particle against the obstacles around it.
//!
//! Every nearby piece is convex, so a plane separates it from the particle. Those planes cut the
//! cell, and a particle that stays on its side of them cannot cross anything.

use crate::solver::boundary::{Body, foot, wetting_of};
use crate::solver::model::*;
use crate::solver::params::Params;
use arrayvec::ArrayVec;
use glam::{Vec2, Vec3};

/// A piece near a particle, with its ends relative to that particle.
#[derive(Clone, Copy)]
pub(super) struct Hit {
    pub a: Vec2,
    pub b: Vec2,
    pub radius: f32,
    pub distance: f32,
    pub body: u32,
    pub flags: u32,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Cut {
    /// From the particle towards the plane.
    pub normal: Vec2,
    /// Negative for a particle inside the shape.
    pub distance: f32,
    pub body: u32,
    /// From the body's centre to the nearest point of the plane.
    pub arm: Vec2,
    pub grips: bool,
    /// The cosine of the contact angle.
    pub wetting: f32,
    /// The rest is set only for a body that moves. This is the length of the cell's face.
    pub length: f32,
    /// The force on the body that is held through the cycle.
    pub force: Vec2,
    /// The force and the torque on the body for each unit of the particle's pressure.
    pub wetted: Vec3,
}

pub(super) type Hits = ArrayVec<Hit, { MAX_HITS as usize }>;

pub(super) struct Contact {
    pub slot: u32,
    /// The walls first, then the obstacles from the nearest out.
    cuts: ArrayVec<Cut, { MAX_CUTS as usize }>,
    wall_count: usize,
    /// A lower bound on the distance to the pieces that are out of range, or had no room.
    pub unseen: f32,
}

/// Keeps `hit` if it is among the nearest. Returns the distance of any that had no room.
#[inline]
pub(super) fn keep_nearest(hits: &mut Hits, hit: Hit) -> f32 {
    let mut dropped = f32::MAX;
    if hits.is_full() {
        if hits[hits.len() - 1].distance <= hit.distance {
            return hit.distance;
        }
        dropped = hits.pop().map_or(dropped, |farthest| farthest.distance);
    }
    let mut at = hits.len();
    hits.push(hit);
    while at > 0 && hits[at - 1].distance > hit.distance {
        hits[at] = hits[at - 1];
        at -= 1;
    }
    hits[at] = hit;
    dropped
}

impl Contact {
    /// With no cuts yet. They are found in place, as a contact is slow to copy.
    #[inline(always)]
    pub fn new(slot: u32, unseen: f32) -> Self {
        Self { slot, cuts: ArrayVec::new(), wall_count: 0, unseen }
    }

    pub fn find_cuts(
        &mut self,
        position: Vec2,
        range: f32,
        hits: &Hits,
        bodies: &[Body],
        params: &Params,
    ) {
        for (axis, direction) in Vec2::AXES.into_iter().enumerate() {
            let (to_low, to_high) =
                (position[axis] - params.walls_low[axis], params.walls_high[axis] - position[axis]);
            if to_low.min(to_high) < range {
                let normal = direction * (to_low - to_high).signum();
                self.cuts.push(Cut { normal, distance: to_low.min(to_high), ..Cut::default() });
            }
        }
        self.wall_count = self.cuts.len();
        for (rank, hit) in hits.iter().enumerate() {
            let Some((normal, distance)) = self.plane_of(hit, rank == 0) else { continue };
            if self.obstacle_cuts().len() == MAX_OBSTACLE_CUTS as usize {
                self.unseen = self.unseen.min(hit.distance);
                break;
            }
            let arm = position + normal * distance - bodies[hit.body as usize].position;
            self.cuts.push(Cut {
                normal,
                distance,
                body: hit.body,
                arm,
                grips: hit.flags & GRIP != 0,
                wetting: wetting_of(hit.flags),
                ..Cut::default()
            });
        }
    }

    pub fn obstacle_cuts(&self) -> &[Cut] {
        &self.cuts[self.wall_count..]
    }

    pub fn obstacle_cuts_mut(&mut self) -> &mut [Cut] {
        &mut self.cuts[self.wall_count..]
    }

    /// The plane for the part of `hit` that the cuts so far leave in view, if any.
    fn plane_of(&self, hit: &Hit, is_nearest: bool) -> Option<(Vec2, f32)> {
        let (mut start, mut end) = (0.0f32, 1.0f32);
        // A moving plane may be gone in a substep, so it hides no fixed piece.
        for cut in self.cuts.iter().filter(|cut| cut.body == GROUND || hit.body != GROUND) {
            let clear = |point: Vec2| cut.distance - FLUSH + hit.radius - cut.normal.dot(point);
            let (at_a, at_b) = (clear(hit.a), clear(hit.b));
            if (at_a <= 0.0 && at_b <= 0.0) || (cut.distance < 0.0 && cut.body == hit.body) {
                return None;
            } else if at_a < 0.0 {
                start = start.max(at_a / (at_a - at_b));
            } else if at_b < 0.0 {
                end = end.min(at_a / (at_a - at_b));
            }
        }
        if start >= end {
            return None;
        }
        // Where a segment runs on behind a cut, the corner is concave and its own line bounds it.
        let foot = foot(hit.a, hit.b);
        let corner = if hit.radius > 0.0 || (foot < 0.0 && start == 0.0) {
            hit.a
        } else if foot > 1.0 && end == 1.0 {
            hit.b
        } else {
            let left = (hit.b - hit.a).perp().normalize_or(Vec2::Y);
            let ahead = left.dot(hit.a);
            let is_inside = is_nearest && hit.flags & FILLED != 0 && (0.0..=1.0).contains(&foot);
            return Some(if ahead >= 0.0 || is_inside { (left, ahead) } else { (-left, -ahead) });
        };
        Some((corner.normalize_or(Vec2::NEG_Y), corner.length() - hit.radius))
    }

    /// Takes from a `step` of `dt` seconds, and from `velocity`, whatever would carry the particle
    /// through a cut. `on_impact` gets each cut with the momentum it took.
    #[inline]
    pub fn collide(
        &mut self,
        step: &mut Vec2,
        velocity: &mut Vec2,
        mass: f32,
        bodies: &[Body],
        dt: f32,
        mut on_impact: impl FnMut(&Cut, f32),
    ) {
        let mut retreats = [0.0; MAX_CUTS as usize];
        let mut is_clear = true;
        for (cut, retreat) in self.cuts.iter().zip(&mut retreats) {
            *retreat = bodies[cut.body as usize].velocity_at(cut.arm).dot(cut.normal);
            let advance = step.dot(cut.normal).max(velocity.dot(cut.normal) * dt);
            is_clear &= advance - *retreat * dt <= cut.distance - SKIN;
        }
        if !is_clear {
            for _ in 0..3 {
                for (cut, retreat) in self.cuts.iter().zip(retreats) {
                    let (body, room) = (&bodies[cut.body as usize], cut.distance - SKIN);
                    // An overlap moves the particle out without leaving it any speed.
                    *step -= cut.normal * (step.dot(cut.normal) - retreat * dt - room).max(0.0);
                    let excess = velocity.dot(cut.normal) - retreat - room.max(0.0) / dt;
                    if excess > 0.0 {
                        let lever = cut.arm.perp_dot(cut.normal);
                        let give = body.inverse_mass + lever * lever * body.inverse_inertia;
                        let stopped = excess / (1.0 + IMPACTS * body.extent * mass * give);
                        *velocity -= cut.normal * stopped;
                        on_impact(cut, stopped * mass);
                    }
                }
            }
        }
        // In a sharp wedge the sweeps above need not settle; fixed pieces hold regardless.
        let (length, room) = (step.length(), (self.unseen - 0.5 * SKIN).max(0.0));
        if length > room {
            *step *= room / length;
        }
        for cut in self.cuts.iter().filter(|cut| cut.body == GROUND && !is_clear) {
            let (advance, room) = (step.dot(cut.normal), (cut.distance - 0.5 * SKIN).max(0.0));
            if advance > room {
                *step *= room / advance;
            }
        }
        self.unseen -= length.min(room);
        for (cut, retreat) in self.cuts.iter_mut().zip(retreats) {
            cut.distance += retreat * dt - step.dot(cut.normal);
        }
    }
}
