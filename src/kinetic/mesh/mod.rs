//! The crate's half-edge topology over trajectories, edited with exact predicates at any one time.
//!
//! The points lie inside a *super-triangle* whose three corners are at infinity. So there are
//! triangles even when the points are few or collinear, and a change of the hull is a flip like any
//! other. On the paraboloid of the in-circle test, the corners count as infinitely high, each
//! infinitely higher than the next. That leaves the edges between points just as they would be
//! without the super-triangle.

mod link;
mod step;
mod validate;

use super::certificate::Certificate;
use super::settings::Criterion;
use super::trajectories::{FIRST_POINT, Trajectories};
use crate::delaunay::topology::{GHOST, NONE, Topology, next};
use std::collections::{BTreeMap, BTreeSet};

/// One edit to the edges between points, lower vertex first. A flip has both parts, unless one of
/// its diagonals ends on the super-triangle.
#[derive(Clone, Copy, Debug)]
pub(super) struct Change {
    pub removed: Option<[u32; 2]>,
    pub added: Option<[u32; 2]>,
}

/// The condition under which an edge stays. It is flipped when that fails.
pub(super) enum EdgeCertificate {
    Nothing,
    One(Certificate),
    AnyOf([Certificate; 3]),
}

#[derive(Clone, Debug)]
pub(super) struct MovingMesh {
    pub paths: Trajectories,
    pub topology: Topology,
    criterion: Criterion,
    /// Maps each hidden *duplicate* to its *host*: the linked point at exactly the same position.
    hosts: BTreeMap<u32, u32>,
    duplicates_by_host: BTreeSet<[u32; 2]>,

    /// Triangles whose certificates are out of date, freed ones included. For the owner to drain.
    pub touched: Vec<u32>,
    /// Duplicates that are new, or whose velocity or host's velocity is. For the owner to drain.
    pub touched_duplicates: Vec<u32>,
    /// The edges removed and added, in order. For the owner to drain.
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
            duplicates_by_host: BTreeSet::new(),
            touched: Vec::new(),
            touched_duplicates: Vec::new(),
            changes: Vec::new(),
            pending: Vec::new(),
        }
    }

    /// How many touched triangles and duplicates are waiting for the owner, repeats included.
    pub fn backlog(&self) -> usize {
        self.touched.len() + self.touched_duplicates.len()
    }

    pub fn host(&self, duplicate: u32) -> Option<u32> {
        self.hosts.get(&duplicate).copied()
    }

    pub fn duplicates(&self, host: u32) -> impl Iterator<Item = u32> + '_ {
        self.duplicates_by_host.range([host, 0]..=[host, u32::MAX]).map(|&[_, duplicate]| duplicate)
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

    /// Whether the triangle is in use and inside the super-triangle.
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
    pub fn counter_clockwise(&self, triangle: u32) -> Option<Certificate> {
        let corners @ [a, b, c] = self.topology.triangles()[triangle as usize];
        (FIRST_POINT..GHOST)
            .contains(&a.max(b).max(c))
            .then(|| Certificate::counter_clockwise(corners))
    }

    fn is_inverted(&self, triangle: u32, time: f64) -> bool {
        self.counter_clockwise(triangle)
            .is_some_and(|counter_clockwise| !counter_clockwise.holds(&self.paths, time))
    }

    #[inline(always)]
    pub fn edge_certificate(&self, edge: u32) -> EdgeCertificate {
        let [a, b, c, d] = self.quad(edge);
        let reflex_at_a = || Certificate::not_clockwise([d, a, c]);
        let reflex_at_b = || Certificate::not_clockwise([c, b, d]);
        // In a quad with corners of the super-triangle, the highest on the paraboloid decides: that
        // with the lowest number. An edge to it is flipped as soon as the quad is convex.
        match a.min(b).min(c).min(d) {
            _ if a.max(b).max(c).max(d) == GHOST => EdgeCertificate::Nothing,
            FIRST_POINT.. => match self.criterion {
                Criterion::Delaunay => {
                    EdgeCertificate::One(Certificate::empty_circle([a, b, c, d]))
                }
                Criterion::LocallyMinimal => {
                    let shorter = Certificate::no_longer([a, b], [c, d]);
                    EdgeCertificate::AnyOf([shorter, reflex_at_a(), reflex_at_b()])
                }
            },
            highest if highest == a => EdgeCertificate::One(reflex_at_b()),
            highest if highest == b => EdgeCertificate::One(reflex_at_a()),
            _ => EdgeCertificate::Nothing,
        }
    }

    #[inline]
    fn is_illegal(&self, edge: u32, time: f64) -> bool {
        match self.edge_certificate(edge) {
            EdgeCertificate::Nothing => false,
            EdgeCertificate::One(certificate) => !certificate.holds(&self.paths, time),
            EdgeCertificate::AnyOf(certificates) => {
                !certificates.iter().any(|c| c.holds(&self.paths, time))
            }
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
