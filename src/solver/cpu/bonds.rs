//! The springs that hold solids together, and their breaking.
//!
//! Sound is far faster in a hard solid than in the liquid. So a solid's particles alone make each
//! substep's drift in many short steps, and the rest of the world does not wait on them.

use super::bodies::strike;
use super::kernel::prelude::*;
use super::kernel::{Kernels, with_kernels};
use super::lanes::{
    Lanes, Quad, Vectors, as_motions, inverse_sqrt, load, load_block, only, store_block, transpose,
};
use super::tile::{Block, Context, Tile};
use crate::geometry::simd::set_bits;
use crate::parallel::{Direction, parallel_for};
use crate::solver::model::*;
use crate::solver::particles::{BLOCK, Bonds, Motion, Particles};
use glam::Vec2;
use rayon::prelude::*;

/// The blocks in one thread's task.
const TASK: usize = 32;

type Scalars = [f32; BLOCK];

/// The k-th bond of each lane.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
struct BondRow {
    /// Places in the list of solids.
    partners: [u32; BLOCK],
    /// Zero where there is no bond, or it has broken.
    lengths: Scalars,
    /// To the partner, as the substep began.
    offsets: [Scalars; 2],
}

/// Sixteen particles from the list of solids.
#[derive(Clone, Default)]
#[repr(C, align(64))]
struct SolidBlock {
    rows: [BondRow; MAX_BONDS as usize],
    /// The spring and the dashpot are over the mass.
    spring: Scalars,
    dashpot: Scalars,
    breaking_strain: Scalars,
    /// As the substep began.
    position: [Scalars; 2],
    has_broken: bool,
}

/// A particle of a solid that is near an obstacle.
struct NearObstacle {
    place: usize,
    tile: usize,
    contact: usize,
    mass: f32,
}

#[derive(Default)]
pub(super) struct Solids {
    blocks: Vec<SolidBlock>,
    /// Velocities, with displacements since the substep began in place of positions: a short step
    /// could be lost in the rounding of those. Each step reads one list and writes the other.
    motions: [Vec<Motion>; 2],
    /// Each slot's place in the list.
    places: Vec<u32>,
    near_obstacles: Vec<NearObstacle>,
    /// For each place, whether it is among those.
    has_contact: Vec<bool>,
}

impl Solids {
    /// Takes up the `slots` of a batch's solids.
    pub fn load(
        &mut self,
        slots: &[u32],
        bonds: &[Bonds],
        inverse_mass: impl Fn(usize) -> f32,
        context: &Context,
    ) {
        self.places.resize(bonds.len(), 0);
        (0..).zip(slots).for_each(|(place, &slot)| self.places[slot as usize] = place);
        self.blocks.clear();
        self.blocks.resize(slots.len().div_ceil(BLOCK), SolidBlock::default());
        for motions in &mut self.motions {
            motions.clear();
            motions.resize(self.blocks.len() * BLOCK, Motion::default());
        }
        for (place, &slot) in slots.iter().enumerate() {
            let (block, lane, slot) =
                (&mut self.blocks[place / BLOCK], place % BLOCK, slot as usize);
            let (material, inverse_mass) = (context.material_of(slot), inverse_mass(slot).max(0.0));
            (block.spring[lane], block.dashpot[lane]) =
                (material.spring * inverse_mass, material.dashpot * inverse_mass);
            block.breaking_strain[lane] = material.breaking_strain;
            for (k, row) in block.rows.iter_mut().enumerate() {
                let partner = bonds[slot].partners[k];
                let theirs = self.places[partner as usize];
                // A partner that sleeps is not in the list, and its bond waits.
                if slots.get(theirs as usize) == Some(&partner) {
                    (row.partners[lane], row.lengths[lane]) = (theirs, bonds[slot].lengths[k]);
                }
            }
        }
    }

    /// Writes back the bonds that have broken.
    pub fn record_breaks(&mut self, slots: &[u32], bonds: &mut [Bonds]) {
        for (block, own) in self.blocks.iter_mut().zip(slots.chunks(BLOCK)) {
            if std::mem::take(&mut block.has_broken) {
                for (lane, &slot) in own.iter().enumerate() {
                    let bonds = &mut bonds[slot as usize];
                    for (k, row) in block.rows.iter().enumerate() {
                        if slots.get(row.partners[lane] as usize) == Some(&bonds.partners[k]) {
                            bonds.lengths[k] = row.lengths[lane];
                        }
                    }
                }
            }
        }
    }

    /// Must follow each cell pass.
    pub fn find_contacts(&mut self, tiles: &[Tile], is_awake: &[bool], blocks: &[Block]) {
        self.near_obstacles.clear();
        self.has_contact.clear();
        self.has_contact.resize(self.blocks.len() * BLOCK, false);
        for (tile, own) in tiles.iter().enumerate().filter(|&(tile, _)| is_awake[tile]) {
            for (contact, slot) in
                own.contacts.iter().map(|contact| contact.slot as usize).enumerate()
            {
                let (frozen, lane) = (&blocks[slot / BLOCK].frozen, slot % BLOCK);
                if frozen.is_loose >> lane & 1 == 0 {
                    let (place, mass) =
                        (self.places[slot] as usize, frozen.inverse_mass[lane].abs().recip());
                    self.has_contact[place] = true;
                    self.near_obstacles.push(NearObstacle { place, tile, contact, mass });
                }
            }
        }
    }

    /// Makes a substep's drift for the particles in `slots`, which the force pass has kicked.
    pub fn drift(
        &mut self,
        kernels: Kernels,
        context: &Context,
        slots: &[u32],
        Particles { motions: all, bonds, .. }: &mut Particles,
        tiles: &mut [Tile],
        blocks: &[Block],
    ) {
        let (params, [now, next]) = (context.params, &mut self.motions);
        for (motion, &slot) in next.iter_mut().zip(slots) {
            *motion = all[slot as usize];
            motion.velocity += bonds[slot as usize].vibration;
        }
        with_kernels!(kernels, simd => for (index, block) in self.blocks.iter_mut().enumerate() {
            block.begin(simd, index, next, now);
        });
        let dt = params.dt / params.bond_steps as f32;
        let walls = [params.walls_low + SKIN, params.walls_high - SKIN];
        for _ in 0..params.bond_steps {
            let tasks =
                self.blocks.par_chunks_mut(TASK).zip(next.par_chunks_mut(TASK * BLOCK)).enumerate();
            parallel_for(tasks, Direction::Forwards, |(task, (blocks, next))| {
                with_kernels!(kernels, simd => for (index, (block, next)) in (task * TASK..).zip(blocks.iter_mut().zip(next.as_chunks_mut().0)) {
                    store_block(next, block.step(simd, index, now, dt, walls));
                });
            });
            for near in &self.near_obstacles {
                let (before, Motion { position, velocity }) =
                    (now[near.place].position, &mut next[near.place]);
                let (mut step, Tile { contacts, reactions, .. }) =
                    (*position - before, &mut tiles[near.tile]);
                contacts[near.contact].collide(
                    &mut step,
                    velocity,
                    near.mass,
                    context.bodies,
                    dt,
                    |cut, momentum| strike(cut, momentum, reactions),
                );
                *position = before + step;
            }
            std::mem::swap(now, next);
        }
        let has_obstacles = !context.boundary.nodes.is_empty();
        for (place, (moved, &slot)) in now.iter().zip(slots).enumerate() {
            let (frozen, lane) = (&blocks[slot as usize / BLOCK].frozen, slot as usize % BLOCK);
            // One that has a contact is kept from unseen obstacles by that.
            let is_limited = has_obstacles && !self.has_contact[place];
            let step = if is_limited {
                moved.position.clamp_length_max(frozen.step_limit[lane])
            } else {
                moved.position
            };
            // In a single step there is no ringing to hide, and the velocity has no rounding.
            let velocity =
                if params.bond_steps > 1 { moved.position / params.dt } else { moved.velocity };
            bonds[slot as usize].vibration = moved.velocity - velocity;
            let motion = &mut all[slot as usize];
            *motion =
                Motion { position: (motion.position + step).clamp(walls[0], walls[1]), velocity };
        }
    }
}

#[inline(always)]
fn partners_of<S: Simd>(simd: S, row: &BondRow, motions: &[Motion]) -> (Vectors<S>, Vectors<S>) {
    let motions: &[Quad] = bytemuck::cast_slice(motions);
    as_motions(transpose(
        simd,
        #[inline(always)]
        |lane| &motions[row.partners[lane] as usize],
    ))
}

impl SolidBlock {
    /// Measures the bonds in `start`, and writes the block's share of `moved`, with no displacement.
    #[inline(always)]
    fn begin<S: Simd>(&mut self, simd: S, index: usize, start: &[Motion], moved: &mut [Motion]) {
        let (position, velocity) = as_motions(load_block(simd, &start.as_chunks().0[index]));
        self.position = position.to_arrays();
        for row in &mut self.rows {
            row.offsets = (partners_of(simd, row, start).0 - position).to_arrays();
        }
        let zero = Lanes::splat(simd, 0.0);
        store_block(&mut moved.as_chunks_mut().0[index], [zero, zero, velocity.x, velocity.y]);
    }

    /// Returns the fields of its motions after `dt`. Both ends of a bond compute the same length,
    /// so they break it in the same step.
    #[inline(always)]
    fn step<S: Simd>(
        &mut self,
        simd: S,
        index: usize,
        motions: &[Motion],
        dt: f32,
        [low, high]: [Vec2; 2],
    ) -> [Lanes<S>; 4] {
        let (displacement, velocity) = as_motions(load_block(simd, &motions.as_chunks().0[index]));
        let (spring, dashpot) = (load(simd, &self.spring), load(simd, &self.dashpot));
        let mut acceleration = Vectors::splat(simd, Vec2::ZERO);
        for row in &mut self.rows {
            let (rest, (their_displacement, their_velocity)) =
                (load(simd, &row.lengths), partners_of(simd, row, motions));
            let offset = Vectors::load(simd, &row.offsets) + (their_displacement - displacement);
            let inverse_d = inverse_sqrt(offset.dot(offset).max(COINCIDENT_SQUARED));
            let stretch = offset.dot(offset).mul_sub(inverse_d, rest);
            let was_intact = rest.simd_gt(0.0);
            let holds =
                was_intact & stretch.abs().simd_le(rest * load(simd, &self.breaking_strain));
            for lane in set_bits((was_intact & !holds).to_bitmask()) {
                (row.lengths[lane], self.has_broken) = (0.0, true);
            }
            let rate = (their_velocity - velocity).dot(offset) * inverse_d;
            acceleration = acceleration
                .plus(offset, only(holds, spring.mul_add(stretch, dashpot * rate) * inverse_d));
        }
        let (dt, start) = (Lanes::splat(simd, dt), Vectors::load(simd, &self.position));
        let velocity = velocity.plus(acceleration, dt);
        let free = displacement.plus(velocity, dt);
        let x = free.x.max(-start.x + low.x).min(-start.x + high.x);
        let y = free.y.max(-start.y + low.y).min(-start.y + high.y);
        [x, y, only(x.simd_eq(free.x), velocity.x), only(y.simd_eq(free.y), velocity.y)]
    }
}
