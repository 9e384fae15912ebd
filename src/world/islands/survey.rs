//! Listing the islands that are awake, and which of them share their batches.

use super::island::Island;
use super::links::{Id, Links};
use super::sleep::{has_been_still, time_to_sleep};
use crate::world::engine::Horizon;
use crate::world::ids::{BodyId, EmitterId};
use crate::world::particles::Editor;
use crate::world::sources::Sources;
use std::ops::Range;

/// Dry bodies that move fewer spacings a second than this all share their batches.
const SLOW: f32 = 512.0;
/// A batch of fewer particles than this takes less time than setting it up.
const FEW: usize = 64;

/// Islands with the same one of these, bar `Own`, run together as a *group*.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Pace {
    Own,
    /// With no particles, by the power of 4 of its speed.
    Dry(i32),
    /// With too little work for batches of its own, by the power of 4 of its head. On a GPU any
    /// pond has.
    Shared(i32),
}

/// An island's places in the lists.
#[derive(Clone, Debug)]
struct Entry {
    pace: Pace,
    tiles: Range<usize>,
    bodies: Range<usize>,
    emitters: Range<usize>,
}

#[derive(Default)]
pub(crate) struct Islands {
    links: Links,
    /// Pairs of a root and one of its nodes.
    nodes: Vec<(u32, u32)>,
    entries: Vec<Entry>,
    tiles: Vec<u32>,
    bodies: Vec<BodyId>,
    emitters: Vec<EmitterId>,
}

impl Islands {
    /// Finds the islands for the time to come, and puts each to sleep or wakes it.
    pub fn find(&mut self, world: &mut Editor, sources: &Sources, horizon: Horizon) {
        self.links.find(world, sources, horizon);
        let Self { links, nodes, .. } = self;
        let packs = world.engine.tiles().iter().map(|tile| tile.pack);
        let members = (packs.len() as u32..).take(links.members.len());
        let roots = packs.chain(members).map(|node| links.awake_root(node));
        nodes.clear();
        nodes.extend(roots.zip(0..).filter_map(|(root, node)| Some((root?, node))));
        nodes.sort_unstable();

        self.entries.clear();
        self.tiles.clear();
        self.bodies.clear();
        self.emitters.clear();
        let nodes = std::mem::take(&mut self.nodes);
        nodes.chunk_by(|a, b| a.0 == b.0).for_each(|island| self.add(island, world));
        self.nodes = nodes;
        self.entries.sort_unstable_by_key(|own| {
            (own.pace, own.tiles.start, own.bodies.start, own.emitters.start)
        });
    }

    /// Lists the island of `nodes`, unless it goes to sleep.
    fn add(&mut self, nodes: &[(u32, u32)], world: &mut Editor) {
        let starts = [self.tiles.len(), self.bodies.len(), self.emitters.len()];
        let (mut is_driven, mut speed) = (false, SLOW);
        for &(_, node) in nodes {
            let Some(at) = (node as usize).checked_sub(world.engine.tiles().len()) else {
                self.tiles.push(node);
                continue;
            };
            let member = &self.links.members[at];
            (is_driven, speed) = (is_driven || member.is_driven, speed.max(member.speed));
            match member.id {
                Id::Body(id) => self.bodies.push(id),
                Id::Emitter(id) => self.emitters.push(id),
            }
        }
        let mut entry = Entry {
            pace: Pace::Own,
            tiles: starts[0]..self.tiles.len(),
            bodies: starts[1]..self.bodies.len(),
            emitters: starts[2]..self.emitters.len(),
        };
        let island = self.island(&entry);
        let seconds = if is_driven { f32::INFINITY } else { time_to_sleep(island, world) };
        let is_awake = is_driven || !has_been_still(island, seconds, world);
        for &tile in island.tiles {
            world.engine.set_awake(tile, is_awake);
            world.engine.renew_stillness(tile, seconds);
        }
        island.bodies.iter().for_each(|&id| world.bodies.set_awake(id, is_awake));
        if !is_awake {
            self.emitters.truncate(starts[2]);
            return;
        }

        let (engine, power) =
            (&*world.engine, |value: f32| (0.5 * libm::log2f(value)).ceil() as i32);
        let head = island.tiles.iter().map(|&tile| engine.rate(tile).head).fold(0.0, f32::max);
        let is_new = island.tiles.iter().any(|&tile| engine.tiles()[tile as usize].is_new);
        let count = engine.count_in(island.tiles);
        let is_slight = engine.backend().is_gpu || (count < FEW && island.bodies.is_empty());
        if island.emitters.is_empty() && count == 0 {
            entry.pace = Pace::Dry(power(speed / SLOW));
        } else if island.emitters.is_empty() && is_slight && !is_new {
            entry.pace = Pace::Shared(power(head));
        }
        self.entries.push(entry);
    }

    fn island(&self, entry: &Entry) -> Island<'_> {
        Island {
            tiles: &self.tiles[entry.tiles.clone()],
            bodies: &self.bodies[entry.bodies.clone()],
            emitters: &self.emitters[entry.emitters.clone()],
        }
    }

    /// The islands that are awake, in the groups that run together.
    pub fn groups(
        &self,
    ) -> impl Iterator<Item = impl ExactSizeIterator<Item = Island<'_>> + Clone> {
        let groups = self.entries.chunk_by(|a, b| a.pace == b.pace && a.pace != Pace::Own);
        groups.map(|group| group.iter().map(|entry| self.island(entry)))
    }

    /// Those that are in an island that is awake.
    pub fn emitters(&self) -> &[EmitterId] {
        &self.emitters
    }
}
