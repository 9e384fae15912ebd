//! The crate's half-edge topology over trajectories, edited with exact predicates at any one time.
//!
//! The points lie inside a frame of three corners at infinity. So there are triangles even when
//! the points are few or collinear, and a change of the hull is a flip like any other. The corners
//! are lifted infinitely high, each infinitely higher than the next, which leaves the edges between
//! points just as they would be without a frame.

mod link;
mod step;
mod validate;

use super::certificate::Certificate;
use super::settings::Criterion;
use super::trajectories::{FIRST_POINT, Trajectories};
use crate::delaunay::topology::{GHOST, NONE, Topology, next};
use std::collections::{BTreeMap, BTreeSet};

/// One edit to the edges between points, lower vertex first. A flip has both parts, unless one of
/// its diagonals ends on the frame.
#[derive(Clone, Copy, Debug)]
pub(super) struct Change {
    pub removed: Option<[u32; 2]>,
    pub added: Option<[u32; 2]>,
}

/// What keeps an edge from being flipped.
pub(super) enum Guard {
    Nothing,
    One(Certificate),
    AnyOf([Certificate; 3]),
}

#[derive(Clone, Debug)]
pub(super) struct MovingMesh {
    pub paths: Trajectories,
    pub topology: Topology,
    criterion: Criterion,
    /// A point at exactly the place of another, its host, is not linked but a hidden *guest*.
    hosts: BTreeMap<u32, u32>,
    guests_by_host: BTreeSet<[u32; 2]>,

    /// Triangles whose certificates are out of date, freed ones included. For the owner to drain.
    pub touched: Vec<u32>,
    /// Guests that are new, or whose velocity or host's velocity is. For the owner to drain.
    pub touched_guests: Vec<u32>,
    /// For the owner to drain.
    pub changes: Vec<Change>,
    /// Scratch: half-edges whose certificates are still to be tested.
    pending: Vec<u32>,
}

fn between_points(a: u32, b: u32) -> Option<[u32; 2]> {
    (a.min(b) >= FIRST_POINT && a.max(b) != GHOST).then(|| [a.min(b), a.max(b)])
}

impl MovingMesh {
    pub fn new(criterion: Criterion) -> Self {
        let mut topology = Topology::default();
        topology.reset(FIRST_POINT as usize);
        topology.seed([0, 1, 2]);
        Self {
            paths: Trajectories::new(),
            topology,
            criterion,
            hosts: BTreeMap::new(),
            guests_by_host: BTreeSet::new(),
            touched: Vec::new(),
            touched_guests: Vec::new(),
            changes: Vec::new(),
            pending: Vec::new(),
        }
    }

    /// How many touched triangles and guests are waiting for the owner, repeats included.
    pub fn backlog(&self) -> usize {
        self.touched.len() + self.touched_guests.len()
    }

    pub fn host(&self, guest: u32) -> Option<u32> {
        self.hosts.get(&guest).copied()
    }

    pub fn guests(&self, host: u32) -> impl Iterator<Item = u32> + '_ {
        self.guests_by_host.range([host, 0]..=[host, u32::MAX]).map(|&[_, guest]| guest)
    }

    fn is_linked(&self, vertex: u32) -> bool {
        self.topology.spoke(vertex) != NONE
    }

    /// The points joined to `vertex`, counter-clockwise.
    pub fn neighbours(&self, vertex: u32) -> impl Iterator<Item = u32> + '_ {
        let ring = self.topology.star(vertex).map(|edge| self.topology.target(edge));
        ring.filter(|&other| other >= FIRST_POINT)
    }

    /// The ends of `edge`, lower first, if both are points.
    #[inline]
    pub fn ends(&self, edge: u32) -> Option<[u32; 2]> {
        between_points(self.topology.origin(edge), self.topology.target(edge))
    }

    /// Whether the triangle is in use and inside the frame.
    #[inline]
    pub fn is_inside(&self, triangle: u32) -> bool {
        !self.topology.triangles()[triangle as usize].contains(&GHOST)
    }

    /// The ends of `edge`, then the corners to its left and right.
    #[inline(always)]
    fn quad(&self, edge: u32) -> [u32; 4] {
        let topology = &self.topology;
        let beyond = topology.apex(topology.twin(edge));
        [topology.origin(edge), topology.target(edge), topology.apex(edge), beyond]
    }

    /// The certificate that a triangle has not collapsed, if it could.
    #[inline]
    pub fn upright(&self, triangle: u32) -> Option<Certificate> {
        let corners @ [a, b, c] = self.topology.triangles()[triangle as usize];
        (FIRST_POINT..GHOST).contains(&a.max(b).max(c)).then(|| Certificate::upright(corners))
    }

    fn is_inverted(&self, triangle: u32, time: f64) -> bool {
        self.upright(triangle).is_some_and(|upright| !upright.holds(&self.paths, time))
    }

    #[inline(always)]
    pub fn guard(&self, edge: u32) -> Guard {
        let [a, b, c, d] = self.quad(edge);
        let reflex_at_a = || Certificate::not_clockwise([d, a, c]);
        let reflex_at_b = || Certificate::not_clockwise([c, b, d]);
        // With the frame in a quad, its highest corner decides: an edge to it goes if it can.
        match a.min(b).min(c).min(d) {
            _ if a.max(b).max(c).max(d) == GHOST => Guard::Nothing,
            FIRST_POINT.. => match self.criterion {
                Criterion::Delaunay => Guard::One(Certificate::empty_circle([a, b, c, d])),
                Criterion::LocallyMinimal => {
                    let shorter = Certificate::no_longer([a, b], [c, d]);
                    Guard::AnyOf([shorter, reflex_at_a(), reflex_at_b()])
                }
            },
            highest if highest == a => Guard::One(reflex_at_b()),
            highest if highest == b => Guard::One(reflex_at_a()),
            _ => Guard::Nothing,
        }
    }

    #[inline]
    fn is_illegal(&self, edge: u32, time: f64) -> bool {
        match self.guard(edge) {
            Guard::Nothing => false,
            Guard::One(certificate) => !certificate.holds(&self.paths, time),
            Guard::AnyOf(certificates) => !certificates.iter().any(|c| c.holds(&self.paths, time)),
        }
    }

    /// Flips `edge`, and leaves the four edges around it to be tested.
    fn flip(&mut self, edge: u32) {
        let ([a, b, c, d], twin) = (self.quad(edge), self.topology.twin(edge));
        self.topology.flip(edge);
        self.changes.push(Change { removed: between_points(a, b), added: between_points(c, d) });
        self.touched.extend([edge / 3, twin / 3]);
        self.pending.extend([edge, next(edge), twin, next(twin)]);
    }

    /// Lawson's flips from the pending edges. No triangle may be inverted. Time stands still and
    /// the tests are exact, so every flip lowers the lifted surface, or shortens the edges, and
    /// the flips come to an end.
    fn legalize(&mut self, time: f64) {
        while let Some(edge) = self.pending.pop() {
            if self.is_illegal(edge, time) {
                self.flip(edge);
            }
        }
    }
}
