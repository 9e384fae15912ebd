//! Predicting when safety discs touch each other or the walls.
//!
//! When two equal discs touch, either the circle on their centres as a diameter is empty, and they
//! share a Delaunay edge, or it holds a third centre, whose disc overlaps them both. So it is
//! enough to watch the edges, and the pairs that are in *contact* with a common disc. Hard discs
//! need only the first; the second keeps every collision when discs are let through each other.

use super::settings::Settings;
use super::trajectories::{Trajectories, taxicab};
use glam::DVec2;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A disc is jammed once it has this many collisions, plus the number of discs, while travelling
/// less than `JAM_TRAVEL` times its radius (or the box's width, for bare points). For scale,
/// breaking a tight rack of n discs gives the busiest under n/2 collisions.
const JAM_COLLISIONS: usize = 1_000;
const JAM_TRAVEL: f64 = 1e-3;

/// A predicted touch. It is valid as long as the paths it was computed from have not changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Prediction {
    /// Times are never negative, so their bits have the same order.
    time_bits: u64,
    vertex: u32,
    version: u32,
    target: Target,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Target {
    Disc { vertex: u32, version: u32, is_closing: bool },
    Wall { axis: u8 },
}

#[derive(Clone, Copy, Debug)]
struct Contact {
    other: u32,
    /// Whether a collision has been reported since the two began closing.
    is_reported: bool,
}

#[derive(Clone, Debug, Default)]
struct Disc {
    /// Goes up at each change of path, which invalidates the earlier predictions.
    version: u32,
    /// Every disc this one overlaps, and perhaps some it has since left, in order of vertex.
    contacts: Vec<Contact>,
    /// For each axis, whether the collision with the wall ahead has been reported.
    wall_is_reported: [bool; 2],
    /// The start of a run of collisions with next to no motion, and their number.
    jam_start: f64,
    jam_collisions: usize,
}

impl Disc {
    fn find(&self, other: u32) -> Result<usize, usize> {
        self.contacts.binary_search_by_key(&other, |contact| contact.other)
    }

    fn contact(&self, other: u32) -> Option<Contact> {
        self.find(other).ok().map(|rank| self.contacts[rank])
    }
}

/// A collision, between mesh vertices.
pub(super) struct Hit {
    pub vertex: u32,
    pub other: Option<u32>,
    pub normal: DVec2,
}

/// The vertex that is colliding without end.
pub(super) struct Jam(pub u32);

#[derive(Clone, Debug)]
pub(super) struct Discs {
    radius: f64,
    walls: Option<[DVec2; 2]>,
    discs: Vec<Disc>,
    predictions: BinaryHeap<Reverse<Prediction>>,
    /// How many predictions were left after the outdated ones were last swept out.
    swept_count: usize,
}

/// Whether two points are getting closer by more than rounding could account for.
#[inline]
fn is_closing(paths: &Trajectories, pair: [u32; 2], now: f64) -> bool {
    let displacement = paths.displacement(pair, now);
    let speeds = taxicab(paths.velocity(pair[0])) + taxicab(paths.velocity(pair[1]));
    let doubt = 4.0 * f64::EPSILON * taxicab(displacement.offset) * speeds
        + displacement.rounding * taxicab(displacement.velocity);
    displacement.offset.dot(displacement.velocity) < -doubt
}

impl Discs {
    pub fn new(&Settings { radius, walls, .. }: &Settings) -> Self {
        Self { radius, walls, discs: Vec::new(), predictions: BinaryHeap::new(), swept_count: 0 }
    }

    pub fn is_within_walls(&self, position: DVec2) -> bool {
        self.walls.is_none_or(|[low, high]| position.clamp(low, high) == position)
    }

    pub fn overlap(&self, paths: &Trajectories, pair: [u32; 2], now: f64) -> bool {
        self.radius > 0.0 && self.gap(paths.displacement(pair, now).offset) <= 0.0
    }

    /// The squared distance between two centres, less its value when their discs touch.
    fn gap(&self, offset: DVec2) -> f64 {
        offset.length_squared() - 4.0 * self.radius * self.radius
    }

    pub fn add(&mut self, paths: &Trajectories, vertex: u32, now: f64) {
        self.discs.resize_with(paths.vertex_count() as usize, Disc::default);
        self.watch_walls(paths, vertex, now);
    }

    pub fn remove(&mut self, vertex: u32) {
        let disc = std::mem::take(&mut self.discs[vertex as usize]);
        self.discs[vertex as usize].version = disc.version.wrapping_add(1);
        for contact in disc.contacts {
            self.discs[contact.other as usize].contacts.retain(|back| back.other != vertex);
        }
    }

    /// Outdates the predictions for a vertex that is about to take a new `velocity`.
    pub fn before_steering(
        &mut self,
        paths: &Trajectories,
        vertex: u32,
        velocity: DVec2,
        now: f64,
    ) {
        self.update_contacts(paths, vertex, now);
        let disc = &mut self.discs[vertex as usize];
        disc.version = disc.version.wrapping_add(1);
        for (axis, is_reported) in disc.wall_is_reported.iter_mut().enumerate() {
            *is_reported &= velocity[axis] * paths.velocity(vertex)[axis] > 0.0;
        }
    }

    /// Makes the new predictions, other than those along edges.
    pub fn after_steering(&mut self, paths: &Trajectories, vertex: u32, now: f64) {
        self.update_contacts(paths, vertex, now);
        self.watch_walls(paths, vertex, now);
        for rank in 0..self.discs[vertex as usize].contacts.len() {
            let other = self.discs[vertex as usize].contacts[rank].other;
            self.watch(paths, [vertex, other], now, f64::INFINITY);
            self.watch_contacts_of(paths, other, vertex, now);
        }
    }

    /// Queues the pair's next touch, if it comes by `deadline`.
    #[inline]
    pub fn watch(&mut self, paths: &Trajectories, [a, b]: [u32; 2], now: f64, deadline: f64) {
        if self.radius == 0.0 {
            return;
        }
        let pair = [a.min(b), a.max(b)];
        let displacement = paths.displacement(pair, now);
        let gap = self.gap(displacement.offset);
        // A quarter of the discriminant of |offset + t·velocity|² = (2r)², by Lagrange's identity,
        // which keeps its precision for small discs far apart. At zero they only graze.
        let discriminant = 4.0 * self.radius * self.radius * displacement.velocity.length_squared()
            - displacement.offset.perp_dot(displacement.velocity).powi(2);
        if gap > 0.0 && discriminant <= 0.0 {
            return;
        }
        let is_closing = is_closing(paths, pair, now);
        let is_unreported = |known: Contact| is_closing && !known.is_reported;
        let time = match (gap > 0.0, is_closing) {
            (false, _) if !self.discs[a as usize].contact(b).is_none_or(is_unreported) => return,
            (false, _) => now,
            (true, true) => {
                now + gap / (discriminant.sqrt() - displacement.offset.dot(displacement.velocity))
            }
            (true, false) => return,
        };
        if time <= deadline {
            let version = self.discs[pair[1] as usize].version;
            self.push(time, pair[0], Target::Disc { vertex: pair[1], version, is_closing });
        }
    }

    /// Watches `vertex` against those contacts of `common` that are not yet its own.
    fn watch_contacts_of(&mut self, paths: &Trajectories, common: u32, vertex: u32, now: f64) {
        for rank in 0..self.discs[common as usize].contacts.len() {
            let other = self.discs[common as usize].contacts[rank].other;
            if other != vertex && self.discs[vertex as usize].contact(other).is_none() {
                self.watch(paths, [vertex, other], now, f64::INFINITY);
            }
        }
    }

    fn watch_walls(&mut self, paths: &Trajectories, vertex: u32, now: f64) {
        let Some([low, high]) = self.walls else { return };
        let (position, velocity) = (paths.position(vertex, now), paths.velocity(vertex));
        let ahead =
            DVec2::select(velocity.cmpgt(DVec2::ZERO), high - self.radius, low + self.radius);
        for axis in 0..2 {
            if velocity[axis] != 0.0 && !self.discs[vertex as usize].wall_is_reported[axis] {
                let wait = (ahead[axis] - position[axis]) / velocity[axis];
                self.push(now + wait.max(0.0), vertex, Target::Wall { axis: axis as u8 });
            }
        }
    }

    /// For each contact of `vertex` that has stopped closing: allows a new collision if the discs
    /// still overlap, and drops the contact if not.
    fn update_contacts(&mut self, paths: &Trajectories, vertex: u32, now: f64) {
        for rank in (0..self.discs[vertex as usize].contacts.len()).rev() {
            let other = self.discs[vertex as usize].contacts[rank].other;
            let pair = [vertex.min(other), vertex.max(other)];
            if is_closing(paths, pair, now) {
                continue;
            } else if self.overlap(paths, pair, now) {
                self.set_contact(pair, false);
            } else {
                self.discs[vertex as usize].contacts.remove(rank);
                self.discs[other as usize].contacts.retain(|back| back.other != vertex);
            }
        }
    }

    /// Adds the pair's contact to both discs, or updates it.
    fn set_contact(&mut self, [a, b]: [u32; 2], is_reported: bool) {
        for (vertex, other) in [(a, b), (b, a)] {
            let disc = &mut self.discs[vertex as usize];
            match disc.find(other) {
                Ok(rank) => disc.contacts[rank].is_reported = is_reported,
                Err(rank) => disc.contacts.insert(rank, Contact { other, is_reported }),
            }
        }
    }

    fn push(&mut self, time: f64, vertex: u32, target: Target) {
        let version = self.discs[vertex as usize].version;
        self.predictions.push(Reverse(Prediction {
            time_bits: time.to_bits(),
            vertex,
            version,
            target,
        }));
        // Without a sweep, frequent steering would pile up touches that never reach the front.
        if self.predictions.len() > 2 * self.swept_count + self.discs.len() {
            let mut predictions = std::mem::take(&mut self.predictions).into_vec();
            predictions.retain(|Reverse(prediction)| self.is_valid(prediction));
            predictions.sort_unstable_by_key(|Reverse(prediction)| {
                (prediction.vertex, prediction.target, prediction.time_bits)
            });
            predictions.dedup_by_key(|Reverse(prediction)| (prediction.vertex, prediction.target));
            self.swept_count = predictions.len();
            self.predictions = predictions.into();
        }
    }

    fn is_valid(&self, prediction: &Prediction) -> bool {
        let is_current = |vertex: u32, version| self.discs[vertex as usize].version == version;
        is_current(prediction.vertex, prediction.version)
            && match prediction.target {
                Target::Disc { vertex, version, .. } => is_current(vertex, version),
                Target::Wall { .. } => true,
            }
    }

    /// When the next touch is, or infinity.
    #[inline]
    pub fn next_time(&mut self) -> f64 {
        while let Some(Reverse(prediction)) = self.predictions.peek() {
            if self.is_valid(prediction) {
                return f64::from_bits(prediction.time_bits);
            }
            self.predictions.pop();
        }
        f64::INFINITY
    }

    /// Takes the touch that [`Self::next_time`] has just put at `now`, and returns it if it is a
    /// collision. A jam leaves it queued.
    pub fn take_next(&mut self, paths: &Trajectories, now: f64) -> Result<Option<Hit>, Jam> {
        let Some(Reverse(prediction)) = self.predictions.pop() else { return Ok(None) };
        let vertex = prediction.vertex;
        let (other, normal, velocity) = match prediction.target {
            Target::Wall { axis } => {
                let (axis, velocity) = (usize::from(axis), paths.velocity(vertex));
                (None, DVec2::AXES[axis] * velocity[axis].signum(), velocity)
            }
            Target::Disc { vertex: other, is_closing, .. } => {
                if self.make_contact(paths, [vertex, other], now) || !is_closing {
                    return Ok(None);
                }
                let displacement = paths.displacement([vertex, other], now);
                let head_on = || -displacement.velocity.normalize_or(DVec2::X);
                (
                    Some(other),
                    displacement.offset.try_normalize().unwrap_or_else(head_on),
                    -displacement.velocity,
                )
            }
        };
        if self.count_towards_jam(vertex, velocity.dot(normal), now) {
            self.predictions.push(Reverse(prediction));
            return Err(Jam(vertex));
        }
        match prediction.target {
            Target::Disc { vertex: other, .. } => self.set_contact([vertex, other], true),
            Target::Wall { axis } => {
                self.discs[vertex as usize].wall_is_reported[usize::from(axis)] = true;
            }
        }
        Ok(Some(Hit { vertex, other, normal }))
    }

    /// Puts the pair in contact, and returns whether its collision has been reported already.
    fn make_contact(&mut self, paths: &Trajectories, [a, b]: [u32; 2], now: f64) -> bool {
        if let Some(known) = self.discs[a as usize].contact(b) {
            return known.is_reported;
        }
        for (common, newcomer) in [(a, b), (b, a)] {
            self.update_contacts(paths, common, now);
            self.watch_contacts_of(paths, common, newcomer, now);
        }
        self.set_contact([a, b], false);
        false
    }

    /// Counts a collision at `speed`, and returns whether the disc is jammed. The count restarts
    /// after a jam, and whenever the disc has moved far enough.
    fn count_towards_jam(&mut self, vertex: u32, speed: f64, now: f64) -> bool {
        let size = match self.walls {
            Some([low, high]) if self.radius == 0.0 => (high - low).min_element(),
            _ => self.radius,
        };
        let limit = JAM_COLLISIONS + self.discs.len();
        let disc = &mut self.discs[vertex as usize];
        disc.jam_collisions += 1;
        let has_moved = speed * (now - disc.jam_start) > JAM_TRAVEL * size;
        let is_jammed = !has_moved && disc.jam_collisions > limit;
        if has_moved || is_jammed {
            (disc.jam_start, disc.jam_collisions) = (now, 0);
        }
        is_jammed
    }
}
