//! The pressure in gaps that are too narrow for particles, in solver units.
//!
//! Real water seeps under a crate on the floor, and pushes it up. Along a thin gap the *head*, which
//! is the pressure less its hydrostatic part, runs linearly from one mouth to the other. So a crate
//! under still water has its whole buoyancy, and a gate with a dry side has the uplift of a dam.

use super::wetting::{Droplet, Sample, Samples};
use crate::solver::boundary::Node;
use crate::solver::model::FILLED;
use crate::world::bounds::Bounds;
use glam::{Vec2, Vec3};

/// Particles flow freely into a gap this many spacings wide, which has room for two rows.
pub(super) const WIDEST: f32 = 2.5;
/// A gap is looked for from this far inside the body, which may have sunk into what it rests on.
const INSET: f32 = 0.25;
/// A side that is this far beyond the walls has not merely sunk into them.
const BURIED: f32 = 0.5;
/// More than rounding can move a ray.
const SLACK: f32 = 0.1;
/// The samples beside a gap that give the pressure at its mouth.
const MOUTH: usize = 3;

/// Pressure seeps into a gap in this share of √(depth / g), which is long beside the liquid's ringing.
/// A load that followed the ringing, a tick late, would keep it going.
const SEEPING: f32 = 0.5;
/// Nor does it follow the particles that come and go in a gap, up to this many times what they lack.
const MOST_LAG: f32 = 2.0;
/// A dip in the pressure of up to this share is noise, which must not drain a gap.
const NOISE: f32 = 0.05;

/// Gravity with the fields, at a point.
type Gravity<'a> = &'a dyn Fn(Vec2) -> Vec2;

/// What lies beyond one end of a gap.
#[derive(Clone, Copy)]
enum Mouth {
    /// Liquid of this density, with this pressure at a point.
    Wet {
        point: Vec2,
        pressure: f32,
        density: f32,
    },
    Dry(Vec2),
    /// Another of the body's own shapes.
    Closed,
}

impl Mouth {
    fn of<'a>(beyond: impl Iterator<Item = &'a Sample>) -> Self {
        let mut open =
            beyond.take(MOUTH).take_while(|it| !it.is_hidden && it.room.is_none()).peekable();
        let Some(edge) = open.peek().map(|first| first.point) else { return Self::Closed };
        let (mut count, mut point, mut pressure, mut density) = (0.0, Vec2::ZERO, 0.0, 0.0);
        for droplet in open.flat_map(|sample| sample.droplet) {
            count += 1.0;
            point += droplet.position;
            pressure += droplet.pressure;
            density += droplet.mass;
        }
        if count == 0.0 {
            return Self::Dry(edge);
        }
        Self::Wet { point: point / count, pressure: pressure / count, density: density / count }
    }
}

/// The pressure at `at`, which is a `share` of the way along a gap from one mouth to the other.
fn pressure_between(mouths: [Mouth; 2], share: f32, at: Vec2, gravity: Gravity) -> f32 {
    let still = |point: Vec2, pressure: f32, density: f32| {
        pressure + density * gravity(at.midpoint(point)).dot(at - point)
    };
    let [Mouth::Wet { point, pressure, density }, other] = mouths else {
        let is_wet = matches!(mouths[1], Mouth::Wet { .. });
        return if is_wet {
            pressure_between([mouths[1], mouths[0]], 1.0 - share, at, gravity)
        } else {
            0.0
        };
    };
    let near = still(point, pressure, density);
    let far = match other {
        Mouth::Wet { point, pressure, density } => still(point, pressure, density),
        // Liquid runs out of a mouth that is below its level, and stops short of one above it.
        Mouth::Dry(edge) => near.min(still(edge, 0.0, density)),
        Mouth::Closed => near,
    };
    (near + share * (far - near)).max(0.0)
}

/// How far a ray goes to `piece`, and whether it comes from inside.
#[inline]
fn reach(piece: &Node, from: Vec2, way: Vec2) -> Option<(f32, bool)> {
    let (a, side) = (piece.a - from, piece.b - piece.a);
    let (aside, turn) = (a.perp_dot(way), way.perp_dot(side));
    // Most pieces lie wholly to one side of the ray.
    if aside.min(aside - turn) > piece.radius || aside.max(aside - turn) < -piece.radius {
        return None;
    }
    let (distance, is_inside) = if piece.radius > 0.0 {
        let (half, is_inside) =
            ((piece.radius.powi(2) - aside.powi(2)).sqrt(), a.length() < piece.radius);
        (if is_inside { 0.0 } else { a.dot(way) - half }, is_inside)
    } else {
        (turn != 0.0)
            .then_some((a.perp_dot(side) / turn, turn > 0.0 && piece.flags & FILLED != 0))?
    };
    (distance >= 0.0).then_some((distance, is_inside))
}

/// The width of the gap that a ray crosses, which starts [`INSET`] inside its body.
fn room_ahead(from: Vec2, way: Vec2, pieces: &[Node], walls: Option<(Vec2, Vec2)>) -> Option<f32> {
    let hits = pieces.iter().filter_map(|piece| reach(piece, from, way));
    let first = hits.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let to_piece = first.map_or(f32::MAX, |(at, is_inside)| if is_inside { 0.0 } else { at });
    let to_wall = walls.map_or(f32::MAX, |(low, high)| {
        let ahead = Vec2::select(way.cmpgt(Vec2::ZERO), high - from, from - low);
        (ahead / way.abs().max(Vec2::splat(1e-6))).min_element()
    });
    let room = (to_piece.min(to_wall) - INSET).max(0.0);
    (room < WIDEST).then_some(room)
}

impl Samples {
    /// Marks the samples that face the `walls` or any of `pieces`, which are in the solver's frame.
    /// Says whether there are any.
    pub fn find_gaps(&mut self, pieces: &[Node], walls: Option<(Vec2, Vec2)>) -> bool {
        // No liquid gets to the parts of a piston that stick out through the walls.
        for (sample, (low, high)) in self.all.iter_mut().zip(walls.into_iter().cycle()) {
            sample.is_hidden |= sample.point.distance(sample.point.clamp(low, high)) > BURIED;
        }
        for side in self.all.chunk_by_mut(|a, b| a.normal == b.normal) {
            let (way, origin) = (side[0].normal, side[0].point);
            let local =
                |point: Vec2| Vec2::new(way.dot(point - origin), way.perp_dot(point - origin));
            let starts = side.iter().map(|sample| local(sample.point));
            let rays = starts.map(|at| Bounds::around(at, at)).fold(Bounds::EMPTY, Bounds::union);
            // Most pieces lie behind a side or beside it, where none of its rays goes.
            let faces = |piece: &Node| {
                let own =
                    Bounds::around(local(piece.a), local(piece.b)).widened(piece.radius + SLACK);
                own.overlaps(rays.low - INSET * Vec2::X, rays.high.with_x(f32::MAX))
            };
            self.facing.clear();
            self.facing.extend(pieces.iter().copied().filter(faces));
            for sample in side.iter_mut().filter(|sample| !sample.is_hidden) {
                sample.room = room_ahead(sample.point - INSET * way, way, &self.facing, walls);
            }
        }
        self.all.iter().any(|sample| sample.room.is_some())
    }

    /// Gives each gap its pressure. Must follow [`wet`](Self::wet).
    pub fn fill_gaps(&mut self, gravity: Gravity) {
        // A gap that is closed at both ends runs on under the body's other shapes.
        let (mut any_wet, mut closed) = (Mouth::Closed, Vec::new());
        for range in self.loops.clone() {
            let (count, is_gap) = (range.len(), |sample: &Sample| sample.room.is_some());
            let place = |at: usize| range.start + at % count;
            for first in 0..count {
                if !is_gap(&self.all[place(first)]) || is_gap(&self.all[place(first + count - 1)]) {
                    continue;
                }
                let run = (first..).take_while(|&at| is_gap(&self.all[place(at)])).count();
                let mouths = [
                    Mouth::of((1..count).map(|back| &self.all[place(first + count - back)])),
                    Mouth::of((first + run..).map(|at| &self.all[place(at)])),
                ];
                let places = (first..first + run).map(place);
                if let [Mouth::Closed, Mouth::Closed] = mouths {
                    closed.extend(places.clone());
                }
                any_wet = mouths
                    .into_iter()
                    .find(|it| matches!(it, Mouth::Wet { .. }))
                    .unwrap_or(any_wet);
                let (whole, mut passed): (f32, f32) =
                    (places.clone().map(|at| self.all[at].length).sum(), 0.0);
                for at in places {
                    let sample = &mut self.all[at];
                    let share = (passed + 0.5 * sample.length) / whole;
                    sample.gap_pressure = pressure_between(mouths, share, sample.point, gravity);
                    passed += sample.length;
                }
            }
        }
        for at in closed {
            let sample = &mut self.all[at];
            sample.gap_pressure =
                pressure_between([any_wet, Mouth::Closed], 0.0, sample.point, gravity);
        }
    }

    /// The force, and the torque about `centre`, of a `pressure` at each sample.
    fn load(&self, centre: Vec2, pressure: impl Fn(&Sample) -> f32) -> Vec3 {
        let load = |sample: &Sample| {
            let force = -sample.normal * sample.length * pressure(sample).max(0.0);
            force.extend((sample.point - centre).perp_dot(force))
        };
        self.all.iter().filter(|sample| !sample.is_hidden).map(load).sum()
    }

    /// The force, and the torque about `centre`, that the gaps add to the particles' load `felt` in
    /// the next `span` seconds. `seepage` is what has seeped in so far, and is brought up to date.
    pub fn gap_load(
        &self,
        centre: Vec2,
        felt: Vec3,
        gravity: Gravity,
        seepage: &mut Vec3,
        span: f32,
    ) -> Vec3 {
        let own = |sample: &Sample| {
            let at_face = |it: Droplet| {
                it.pressure + it.mass * gravity(it.position).dot(sample.point - it.position)
            };
            sample.droplet.map_or(0.0, at_face).max(0.0)
        };
        let deepest = self.all.iter().map(|sample| sample.gap_pressure).fold(0.0, f32::max);
        let Some(droplet) =
            self.all.iter().find_map(|sample| sample.droplet).filter(|_| deepest > 0.0)
        else {
            *seepage = Vec3::ZERO;
            return Vec3::ZERO;
        };
        let lacking = self.load(centre, |sample| sample.gap_pressure - own(sample));
        // A particle wedged in a mouth pushes with more than its pressure. So the gaps add no more
        // than brings the particles' load up to that of the pressure all round.
        let whole =
            self.load(centre, |it| if it.room.is_some() { it.gap_pressure } else { own(it) });
        let time = SEEPING * (deepest / droplet.mass).sqrt() / gravity(droplet.position).length();
        *seepage = seepage.lerp(at_most(whole - felt, lacking), span / (span + time));
        // It drains at once, or every trough of the ringing would lift a stone.
        let full = self.load(centre, |sample| sample.gap_pressure);
        at_most(at_most(*seepage, (1.0 + NOISE) * full), MOST_LAG * lacking)
    }
}

/// `load`, with each component held between 0 and that of `limit`.
fn at_most(load: Vec3, limit: Vec3) -> Vec3 {
    load.max(limit.min(Vec3::ZERO)).min(limit.max(Vec3::ZERO))
}
