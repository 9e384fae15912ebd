//! Linking bodies and emitters to one another, and to the packs that they may touch.

use crate::solver::particles::Motion;
use crate::world::bodies::BodyKind;
use crate::world::bounds::Bounds;
use crate::world::engine::{Engine, Horizon};
use crate::world::forest::Forest;
use crate::world::ids::{BodyId, EmitterId};
use crate::world::particles::Editor;
use crate::world::sources::Sources;

/// What may travel more spacings than this can rebound round any corner.
const STRAIGHT_WAY: f32 = 4.0;

#[derive(Clone, Copy, Debug)]
pub(super) enum Id {
    Body(BodyId),
    Emitter(EmitterId),
}

/// A body that can move, or an emitter that is on.
pub(super) struct Member {
    pub id: Id,
    /// Whether it keeps its island awake however still that is.
    pub is_driven: bool,
    /// A bound on the speed of its surface or its jet.
    pub speed: f32,
    bounds: Bounds,
    /// Of its middle.
    motion: Motion,
    /// Whether it can be moved, and so has to run with any body that it meets.
    is_free: bool,
    has_met_packs: bool,
}

/// Sets of *nodes*: first the tiles, of which each pack's own stands for it, and then the members.
#[derive(Default)]
pub(super) struct Links {
    pub members: Vec<Member>,
    forest: Forest,
    /// For each root, whether anything in its set is awake.
    is_awake: Vec<bool>,
    /// Scratch: the members' wider bounds, and the bounds of the packs that are awake.
    sweep: Vec<(Bounds, u32)>,
    stirred: Vec<(Bounds, u32)>,
}

impl Links {
    /// The root of a node's set, if that is awake.
    pub fn awake_root(&mut self, node: u32) -> Option<u32> {
        let root = self.forest.root(node);
        self.is_awake[root as usize].then_some(root)
    }

    /// Finds the sets. Those that sleep may be left in pieces.
    pub fn find(&mut self, world: &Editor, sources: &Sources, horizon: Horizon) {
        let (tiles, states) = (world.engine.tiles(), world.engine.tile_sleep().states());
        self.is_awake.clear();
        self.is_awake.resize(tiles.len(), false);
        for (tile, _) in tiles.iter().zip(states).filter(|(_, state)| !state.is_asleep) {
            self.is_awake[tile.pack as usize] = true;
        }
        self.list_members(world, sources);
        self.forest.reset(self.is_awake.len());
        if self.members.is_empty() || !self.is_awake.contains(&true) {
            return;
        }
        self.link_members(world, horizon);
        if world.particles.len() > 0 {
            self.link_packs(world, horizon);
        }
    }

    fn join(&mut self, a: u32, b: u32) {
        let is_awake = self.awake_root(a).or(self.awake_root(b)).is_some();
        self.is_awake[self.forest.join(a, b) as usize] = is_awake;
    }

    fn list_members(&mut self, world: &Editor, sources: &Sources) {
        let units = world.domain.units();
        self.members.clear();
        for (id, body) in world.bodies.coupled_with_ids() {
            let (speed, is_free) =
                (body.surface_speed(units, world.now), body.kind() == BodyKind::Dynamic);
            let is_driven = !is_free && speed > 0.0;
            self.is_awake.push(is_driven || !body.sleep().is_asleep);
            self.members.push(Member {
                id: Id::Body(id),
                is_driven,
                speed,
                bounds: body.bounds_in(units),
                motion: body.motion_in(units),
                is_free,
                has_met_packs: false,
            });
        }
        for (id, emitter) in sources.emitters().filter(|(_, emitter)| emitter.is_on()) {
            let ([from, to], is_driven) = (emitter.ends_in(units), sources.has_room(id, world));
            self.is_awake.push(is_driven);
            self.members.push(Member {
                id: Id::Emitter(id),
                is_driven,
                speed: from.velocity.length(),
                bounds: Bounds::around(from.position, to.position),
                motion: Motion { position: from.position.midpoint(to.position), ..from },
                is_free: true,
                has_met_packs: false,
            });
        }
    }

    fn link_members(&mut self, world: &Editor, horizon: Horizon) {
        let first = world.engine.tiles().len() as u32;
        let mut sweep = std::mem::take(&mut self.sweep);
        sweep.clear();
        sweep.extend((first..).zip(&self.members).map(|(node, member)| {
            let margin = horizon.reach(member.speed) - 0.5 * horizon.reach(0.0);
            (member.bounds.widened(margin), node)
        }));
        sweep.sort_unstable_by(|a, b| a.0.low.x.total_cmp(&b.0.low.x).then(a.1.cmp(&b.1)));
        for (at, &(own, node)) in sweep.iter().enumerate() {
            let ahead = sweep[at + 1..].iter().take_while(|(other, _)| other.low.x <= own.high.x);
            for &(_, other) in ahead.filter(|(other, _)| own.overlaps(other.low, other.high)) {
                if [node, other].iter().any(|node| self.members[(node - first) as usize].is_free) {
                    self.join(node, other);
                }
            }
        }
        self.sweep = sweep;

        for pair in world.bodies.links() {
            let before = |id| move |own: &Member| matches!(own.id, Id::Body(own) if own < id);
            let [a, b] = pair.map(|id| self.members.partition_point(before(id)));
            let is = |at: usize, id| matches!(self.members.get(at), Some(Member { id: Id::Body(own), .. }) if *own == id);
            if is(a, pair[0]) && is(b, pair[1]) {
                self.join(first + a as u32, first + b as u32);
            }
        }
    }

    /// Each pack that this wakes may wake more members, so it goes on until none does.
    fn link_packs(&mut self, world: &Editor, horizon: Horizon) {
        let (first, top_speed) = (world.engine.tiles().len() as u32, world.engine.top_speed());
        let mut has_any_met = true;
        while std::mem::take(&mut has_any_met) {
            self.bound_awake_packs(world.engine, horizon.reach(top_speed));
            for (at, node) in (0..self.members.len()).zip(first..) {
                let Member { bounds: Bounds { low, high }, has_met_packs, .. } = self.members[at];
                if !has_met_packs
                    && (self.awake_root(node).is_some()
                        || self.stirred.iter().any(|(pack, _)| pack.overlaps(low, high)))
                {
                    self.meet_packs(at, node, world, horizon, top_speed);
                    (self.members[at].has_met_packs, has_any_met) = (true, true);
                }
            }
        }
    }

    fn bound_awake_packs(&mut self, engine: &Engine, margin: f32) {
        self.stirred.clear();
        for (tile, own) in (0..).zip(engine.tiles()) {
            if self.awake_root(own.pack).is_some() {
                let bounds = engine.index().bounds_of(&[tile]).widened(margin);
                match self.stirred.last_mut().filter(|(_, pack)| *pack == own.pack) {
                    Some((all, _)) => *all = all.union(bounds),
                    None => self.stirred.push((bounds, own.pack)),
                }
            }
        }
    }

    /// Links the member `at` to each pack with a particle that it may meet. No particle is faster
    /// than `top_speed`.
    fn meet_packs(
        &mut self,
        at: usize,
        node: u32,
        world: &Editor,
        horizon: Horizon,
        top_speed: f32,
    ) {
        let Member { bounds, motion, speed, .. } = self.members[at];
        let (engine, bodies) = (&*world.engine, &*world.bodies);
        let Bounds { low, high } = bounds.widened(horizon.reach(speed + top_speed));
        let is_near = |run: &Bounds| run.overlaps(low, high);
        let may_meet = |slot: u32| {
            let own = engine.particles().motions[slot as usize];
            let reach = horizon.reach(speed + own.velocity.length());
            bounds.distance_squared(own.position) < reach * reach
                && (speed * horizon.seconds > STRAIGHT_WAY
                    || horizon.has_way(own, own.position.clamp(bounds.low, bounds.high), bodies)
                    || horizon.has_way(motion, own.position, bodies))
        };
        for tile in engine.index().search_tiles(is_near) {
            let pack = engine.tiles()[tile as usize].pack;
            if self.forest.root(pack) != self.forest.root(node)
                && engine.index().search_in(tile, engine.particles(), is_near).any(may_meet)
            {
                self.join(pack, node);
            }
        }
    }
}
