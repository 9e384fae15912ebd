//! Vertices that share a position. One of each such group is linked into the mesh.

/// Each group is a ring, and a vertex with no equal is a ring of its own.
#[derive(Clone, Debug, Default)]
pub struct Duplicates {
    next: Vec<u32>,
    previous: Vec<u32>,
}

impl Duplicates {
    pub fn grow(&mut self, vertex_count: usize) {
        let added = self.next.len() as u32..vertex_count as u32;
        self.next.extend(added.clone());
        self.previous.extend(added);
    }

    /// Another vertex at the same position.
    pub fn equal_of(&self, vertex: u32) -> Option<u32> {
        Some(self.next[vertex as usize]).filter(|&next| next != vertex)
    }

    /// Adds a lone `vertex` to the group of `equal`.
    pub fn join(&mut self, vertex: u32, equal: u32) {
        self.connect(self.previous[equal as usize], vertex);
        self.connect(vertex, equal);
    }

    pub fn leave(&mut self, vertex: u32) {
        self.connect(self.previous[vertex as usize], self.next[vertex as usize]);
        self.connect(vertex, vertex);
    }

    fn connect(&mut self, from: u32, to: u32) {
        self.next[from as usize] = to;
        self.previous[to as usize] = from;
    }
}
