//! A forecast for every certificate, kept up to date and in order of time.
//!
//! Each triangle has four *slots*: one for each of its half-edges, and one for its orientation. An
//! edge's forecast is in the slots of both its halves.

use super::forecast::{Forecast, SearchWindow};
use super::mesh::{EdgeCertificate, MovingMesh};
use super::queue::Queue;
use super::stats::Stats;
use crate::delaunay::topology::edges_of;

const ORIENTATION: u32 = 3;
/// Marks a slot that is waiting for a new forecast.
const STALE: Forecast = Forecast::safe_until(f64::NEG_INFINITY);

/// One triangle's slots, in one cache line.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct Slots([Forecast; 4]);

impl Slots {
    #[inline(always)]
    fn earliest(&self, time: impl Fn(&Forecast) -> f64) -> f64 {
        let earlier = |a: f64, b: f64| if a < b { a } else { b };
        let [a, b, c, d] = &self.0;
        earlier(earlier(time(a), time(b)), earlier(time(c), time(d)))
    }
}

fn slot_of(edge: u32) -> u32 {
    edge + edge / 3
}

fn edge_of(slot: u32) -> Option<u32> {
    (slot % 4 != ORIENTATION).then_some(slot - slot / 4)
}

#[derive(Clone, Debug)]
pub(super) struct Schedule {
    horizon: f64,
    triangles: Vec<Slots>,
    queue: Queue,
    stale: Vec<u32>,
    /// Duplicates that are moving away from their hosts.
    leaving: Vec<u32>,
    counts: Stats,
    /// An edge's event is in two slots, so each slot counts as half an event.
    halves_run: u64,
    halves_discarded: u64,
    /// Scratch: triangles at the head of the queue, and the edges and triangles that may fail.
    due: Vec<u32>,
    suspect_edges: Vec<u32>,
    suspect_triangles: Vec<u32>,
}

impl Schedule {
    pub fn new(horizon: f64) -> Self {
        Self {
            horizon,
            triangles: Vec::new(),
            queue: Queue::new(),
            stale: Vec::new(),
            leaving: Vec::new(),
            counts: Stats::default(),
            halves_run: 0,
            halves_discarded: 0,
            due: Vec::new(),
            suspect_edges: Vec::new(),
            suspect_triangles: Vec::new(),
        }
    }

    pub fn stats(&self) -> Stats {
        let slots = 0..4 * self.triangles.len() as u32;
        Stats {
            run: self.halves_run / 2,
            discarded: self.halves_discarded / 2,
            queued: slots.map(|slot| self.halves_in(slot)).sum::<u64>() / 2,
            ..self.counts
        }
    }

    /// The last time for which the mesh is known to be right as it is.
    pub fn holds_until(&self, now: f64) -> f64 {
        if self.leaving.is_empty() { self.queue.earliest() } else { now }
    }

    /// Carries the mesh across the next events, but not past `limit`, which must be later than
    /// [`Self::holds_until`]. Returns the time reached. A refresh must follow.
    pub fn step(&mut self, mesh: &mut MovingMesh, now: f64, limit: f64) -> f64 {
        let before = self.holds_until(now);
        let limit = if self.leaving.is_empty() { limit } else { now.next_up() };
        let after = self.queue.visit_until(limit, &mut |triangle| {
            self.due.push(triangle);
            self.triangles[triangle as usize].earliest(Forecast::deadline)
        });
        while let Some(triangle) = self.due.pop() {
            for slot in 4 * triangle..4 * triangle + 4 {
                let holds_until = self.forecast(slot).holds_until;
                if holds_until > after || holds_until == STALE.holds_until {
                    continue;
                }
                let twin = edge_of(slot).map(|edge| slot_of(mesh.topology.twin(edge)));
                let halves = self.expire(slot) + twin.map_or(0, |twin| self.expire(twin));
                if holds_until == after {
                    self.halves_discarded += halves;
                    continue;
                }
                self.halves_run += halves;
                match edge_of(slot) {
                    Some(edge) => self.suspect_edges.push(edge),
                    None => self.suspect_triangles.push(triangle),
                }
            }
        }
        let (edges, triangles) = (&self.suspect_edges, &self.suspect_triangles);
        let repaired = mesh.step([before, after], edges, triangles, &self.leaving);
        self.counts.repairs += u64::from(repaired);
        self.suspect_edges.clear();
        self.suspect_triangles.clear();
        self.leaving.clear();
        after
    }

    /// Makes new forecasts for all that has changed in the mesh, which must be right at `now`.
    /// Calls `watch` with each pair of neighbours concerned, for collision prediction, and with the
    /// time by which the pair will be passed again if they are still neighbours.
    pub fn refresh(
        &mut self,
        mesh: &mut MovingMesh,
        now: f64,
        mut watch: impl FnMut(&MovingMesh, [u32; 2], f64),
    ) {
        self.expire_touched(mesh);
        let mut stale = std::mem::take(&mut self.stale);
        for &slot in &stale {
            if self.forecast(slot) != STALE {
                continue;
            } else if !mesh.is_inside(slot / 4) {
                self.set(slot, Forecast::FOREVER);
            } else if let Some(edge) = edge_of(slot) {
                let forecast = self.renew_edge(mesh, edge, now);
                if let Some(ends) = mesh.ends(edge) {
                    watch(mesh, ends, forecast.deadline());
                }
            } else {
                self.renew_triangle(mesh, slot / 4, now);
            }
        }
        for triangle in stale.drain(..).map(|slot| slot / 4) {
            let slots = &self.triangles[triangle as usize];
            self.queue.set(triangle, slots.earliest(|forecast| forecast.holds_until));
        }
        self.stale = stale;

        while let Some(duplicate) = mesh.touched_duplicates.pop() {
            if let Some(host) = mesh.host(duplicate) {
                watch(mesh, [host, duplicate], f64::INFINITY);
                if mesh.paths.velocity(duplicate) != mesh.paths.velocity(host) {
                    self.leaving.push(duplicate);
                }
            }
        }
    }

    fn expire_touched(&mut self, mesh: &mut MovingMesh) {
        let count = mesh.topology.triangles().len();
        self.triangles.resize(count, Slots([Forecast::FOREVER; 4]));
        self.queue.grow(count);
        for &triangle in &mesh.touched {
            for edge in edges_of(triangle) {
                self.halves_discarded += self.expire(slot_of(edge));
                if mesh.is_inside(triangle) {
                    self.halves_discarded += self.expire(slot_of(mesh.topology.twin(edge)));
                }
            }
        }
        // Orientations are forecast last, as an edge's event nearly always cuts their search short.
        for triangle in mesh.touched.drain(..) {
            self.halves_discarded += self.expire(4 * triangle + ORIENTATION);
        }
    }

    #[inline]
    fn renew_edge(&mut self, mesh: &MovingMesh, edge: u32, now: f64) -> Forecast {
        let twin = mesh.topology.twin(edge);
        let certificate = match mesh.edge_certificate(edge) {
            EdgeCertificate::Nothing => None,
            EdgeCertificate::One(certificate) => Some(certificate),
            // One certificate that holds is enough. If another holds when it fails, the event flips
            // nothing.
            EdgeCertificate::AnyOf(all) => all.into_iter().find(|one| one.holds(&mesh.paths, now)),
        };
        let window = self.window([edge / 3, twin / 3], now);
        let forecast = certificate.map_or(Forecast::FOREVER, |certificate| {
            certificate.forecast(&mesh.paths, window, &mut self.counts)
        });
        self.counts.computed += u64::from(forecast.is_event());
        self.set(slot_of(edge), forecast);
        self.set(slot_of(twin), forecast);
        forecast
    }

    #[inline]
    fn renew_triangle(&mut self, mesh: &MovingMesh, triangle: u32, now: f64) {
        let window = self.window([triangle; 2], now);
        let forecast = mesh.counter_clockwise(triangle).map_or(Forecast::FOREVER, |certificate| {
            certificate.forecast(&mesh.paths, window, &mut self.counts)
        });
        self.counts.computed += u64::from(forecast.is_event());
        self.set(4 * triangle + ORIENTATION, forecast);
    }

    /// The dissertation's pruning: no root matters after either triangle's next event. That event
    /// may itself be discarded, so a pruned certificate stays queued for that time, and is solved
    /// then if it still exists.
    #[inline]
    fn window(&self, triangles: [u32; 2], now: f64) -> SearchWindow {
        let next_event = |t: u32| self.triangles[t as usize].earliest(|slot| slot.fails_by);
        let prune_after = next_event(triangles[0]).min(next_event(triangles[1]));
        SearchWindow { now, horizon: self.horizon, prune_after }
    }

    #[inline(always)]
    fn forecast(&self, slot: u32) -> Forecast {
        self.triangles[slot as usize / 4].0[slot as usize % 4]
    }

    #[inline(always)]
    fn set(&mut self, slot: u32, forecast: Forecast) {
        self.triangles[slot as usize / 4].0[slot as usize % 4] = forecast;
    }

    /// How many halves of an event the slot holds: one for an edge's, two for an orientation's.
    #[inline(always)]
    fn halves_in(&self, slot: u32) -> u64 {
        u64::from(self.forecast(slot).is_event()) << u32::from(slot % 4 == ORIENTATION)
    }

    /// Marks a slot as stale, and returns how many halves of an event it held.
    #[inline(always)]
    fn expire(&mut self, slot: u32) -> u64 {
        let halves = self.halves_in(slot);
        if self.forecast(slot).holds_until != STALE.holds_until {
            self.set(slot, STALE);
            self.stale.push(slot);
        }
        halves
    }
}
