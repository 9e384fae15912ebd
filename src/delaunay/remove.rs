//! Taking one vertex out of the mesh.

use super::mesh::Mesh;
use super::patch::Patch;

impl Mesh {
    /// Makes the present `vertex` absent. One of its duplicates, if it has any, takes its place.
    /// Says whether the whole mesh had to be rebuilt.
    pub fn remove(&mut self, vertex: u32, patch: &mut Patch) -> bool {
        patch.clear();
        if self.duplicates.release(vertex) {
            return false;
        }
        let successor = self.duplicates.promote(vertex);
        if let Ok(at) = self.search_chain(self.point(vertex)) {
            match successor {
                Some(successor) => self.chain[at] = successor,
                None => drop(self.chain.remove(at)),
            }
        } else if let Some(successor) = successor {
            self.topology.replace_vertex(vertex, successor);
        } else {
            patch.include_star(self, vertex);
            if patch.retriangulate(self, Some(vertex), &mut self.points.len()).is_err() {
                let mut rest = self.present_vertices();
                rest.retain(|&other| other != vertex);
                self.build(&mut rest);
                return true;
            }
        }
        false
    }
}
