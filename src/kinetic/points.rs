//! Which points exist, and which of them move as one.

use super::error::KineticError;
use super::id::PointId;
use super::trajectories::FIRST_POINT;

/// The live points and their clusters, by mesh vertex. Vertex numbers start after the
/// super-triangle's.
#[derive(Clone, Debug, Default)]
pub(super) struct Points {
    /// Even while the point lives, odd once it is removed.
    generations: Vec<u32>,
    free_vertices: Vec<u32>,
    /// Each vertex's previous and next member in its cluster, which is a circular list.
    rings: Vec<[u32; 2]>,
}

fn index(vertex: u32) -> usize {
    (vertex - FIRST_POINT) as usize
}

impl Points {
    pub fn len(&self) -> usize {
        self.generations.len() - self.free_vertices.len()
    }

    pub fn add(&mut self) -> u32 {
        if let Some(vertex) = self.free_vertices.pop() {
            self.generations[index(vertex)] = self.generations[index(vertex)].wrapping_add(1);
            return vertex;
        }
        let vertex = FIRST_POINT + self.generations.len() as u32;
        self.generations.push(0);
        self.rings.push([vertex; 2]);
        vertex
    }

    pub fn remove(&mut self, vertex: u32) {
        self.leave_cluster(vertex);
        self.generations[index(vertex)] += 1;
        self.free_vertices.push(vertex);
    }

    #[inline]
    pub fn id(&self, vertex: u32) -> PointId {
        PointId { index: vertex - FIRST_POINT, generation: self.generations[index(vertex)] }
    }

    pub fn vertex(&self, point: PointId) -> Result<u32, KineticError> {
        let is_live = self.generations.get(point.index()) == Some(&point.generation);
        is_live.then_some(point.index + FIRST_POINT).ok_or(KineticError::StalePoint(point))
    }

    pub fn vertices(&self) -> impl Iterator<Item = u32> + '_ {
        let all = (FIRST_POINT..).zip(&self.generations);
        all.filter(|(_, generation)| generation.is_multiple_of(2)).map(|(vertex, _)| vertex)
    }

    /// `vertex` and the rest of its cluster.
    pub fn cluster(&self, vertex: u32) -> impl Iterator<Item = u32> + '_ {
        std::iter::successors(Some(vertex), move |&member| {
            Some(self.rings[index(member)][1]).filter(|&after| after != vertex)
        })
    }

    /// Takes the distinct `members` out of their clusters and into a new one.
    pub fn form_cluster(&mut self, members: &[u32]) {
        members.iter().for_each(|&member| self.leave_cluster(member));
        for (&member, &after) in members.iter().zip(members.iter().cycle().skip(1)) {
            self.follow(member, after);
        }
    }

    fn leave_cluster(&mut self, vertex: u32) {
        let [before, after] = self.rings[index(vertex)];
        self.follow(before, after);
        self.follow(vertex, vertex);
    }

    fn follow(&mut self, before: u32, after: u32) {
        self.rings[index(before)][1] = after;
        self.rings[index(after)][0] = before;
    }
}
