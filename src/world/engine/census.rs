//! Finding the parts that the packs have come apart into.

use super::merging::Horizon;
use super::state::Engine;
use crate::solver::particles::TILE;
use crate::world::bodies::Bodies;
use crate::world::forest::Forest;

/// In plain sight of each other, parts must be this many spacings beyond reach to be split, or the
/// next splash would merge them again.
const APART: f32 = 24.0;
/// A smaller part is a *stray*, which is not worth a tile of its own...
const SMALLEST: usize = TILE / 8;
/// ...unless it is this many spacings from the rest of its pack...
const REMOTE: f32 = 64.0;
/// ...and there are no more than this many such.
const MOST_STRAYS: usize = 16;

impl Engine {
    /// Sets `parts` to the sets of slots that should be packs.
    pub(super) fn find_parts(&self, horizon: Horizon, bodies: &Bodies, parts: &mut Forest) {
        parts.reset(self.particles.used);
        self.mesh.duplicates.iter().for_each(|(slot, host)| _ = parts.join(slot, host));
        let motion = |slot: u32| self.particles.motions[slot as usize];
        for [a, b] in self.mesh.edges() {
            if parts.root(a) != parts.root(b)
                && self.pack_of(a) == self.pack_of(b)
                && horizon.may_meet(motion(a), motion(b), APART, bodies)
            {
                parts.join(a, b);
            }
        }
        self.attach_strays(parts);
    }

    /// Joins strays to their neighbours, the nearest first.
    fn attach_strays(&self, parts: &mut Forest) {
        let is_stray = |parts: &mut Forest, slot| {
            let root = parts.root(slot);
            parts.size(root) < SMALLEST
        };
        let roots = self.particles.occupied();
        let mut strays =
            roots.filter(|&slot| parts.root(slot) == slot && is_stray(parts, slot)).count();
        if strays == 0 {
            return;
        }
        let position = |slot| self.particles.position(slot);
        let links = self.mesh.edges().filter(|&[a, b]| is_stray(parts, a) || is_stray(parts, b));
        let ranked = links.map(|[a, b]| {
            let length = position(a).distance(position(b));
            (length >= REMOTE || self.pack_of(a) != self.pack_of(b), length.to_bits(), a, b)
        });
        let mut links: Vec<_> = ranked.collect();
        links.sort_unstable();
        for (is_remote, _, a, b) in links {
            if is_remote && strays <= MOST_STRAYS {
                break;
            }
            let before = usize::from(is_stray(parts, a)) + usize::from(is_stray(parts, b));
            if before > 0 && parts.root(a) != parts.root(b) {
                parts.join(a, b);
                strays = strays + usize::from(is_stray(parts, a)) - before;
            }
        }
    }
}
