//! Every route to a neighbour must give the same answer: permuted from registers, or gathered.

use super::CpuSolver;
use super::kernel::{Kernels, with_portable};
use super::ring_block::RingBlock;
use super::values::gather;
use crate::delaunay::mesh::Mesh;
use crate::delaunay::topology::GHOST;
use crate::geometry::hilbert;
use crate::solver::boundary::{Body, Boundary};

use crate::solver::params::{Coefficients, FAR_AWAY, Params};
use crate::solver::particles::{BLOCK, Motion, Particles, TILE};
use crate::solver::rings::{RingChanges, SECTOR};
use crate::solver::{Batch, Outcome, Solver};
use fearless_simd::Level;
use glam::{Vec2, vec2};

/// The processor's best instruction set first.
fn levels() -> Vec<Level> {
    let mut levels = vec![Level::new(), Level::baseline()];
    #[cfg(target_arch = "x86_64")]
    levels.extend(Level::new().as_avx2().map(Level::Avx2));
    levels
}

#[test]
fn a_block_finds_its_neighbours_as_its_halo_fills_and_empties() {
    let values: Vec<f32> = (0..32 * BLOCK).map(|slot| slot as f32).collect();
    let table = &values[..];
    for level in levels() {
        let mut random = fastrand::Rng::with_seed(7);
        let (mut block, mut rings) =
            (RingBlock::new(8 * BLOCK as u32), [const { Vec::new() }; BLOCK]);
        for round in 0..2000 {
            // The neighbours are now scattered, and now few enough for the halo but on the move.
            let (is_scattered, lane) = (round / 200 % 2 == 1, random.usize(..BLOCK));
            let start = 100 + round as u32 / 100;
            let slots = if is_scattered { 0..values.len() as u32 } else { start..start + 30 };
            rings[lane] = (0..random.usize(..12)).map(|_| random.u32(slots.clone())).collect();
            with_portable!(level, simd => {
                block.set_ring(simd, lane, &rings[lane]);
                if round % 200 == 199 {
                    assert_eq!(block.fits_registers(simd), super::halo::is_worthwhile(simd) && !is_scattered);
                }
                for (lane, ring) in rings.iter().enumerate() {
                    assert!(block.ring(lane).eq(ring.iter().copied()));
                    for (k, &slot) in ring.iter().enumerate() {

                        assert_eq!(gather(simd, table, &block.slots(simd, k))[lane], slot as f32);
                        if block.fits_registers(simd) {
                            let permuted = block.cache(simd, table).permute(&block.places()[k]);
                            assert_eq!(permuted.to_array()[lane], slot as f32);
                        }
                    }
                }
            });
        }
    }
}

/// A squeezed and jittered block of particles in mid-air, with a few out of order, and its rings.
fn squeezed_block() -> (Particles, Vec<RingChanges>) {
    const SIDE: u32 = 150;
    let mut random = fastrand::Rng::with_seed(3);
    let mut jitter = || vec2(random.f32(), random.f32()) - 0.5;
    let site = |at: u32| 0.97 * vec2((at % SIDE) as f32, (at / SIDE) as f32);
    let mut order: Vec<u32> = (0..SIDE * SIDE).collect();
    hilbert::sort(&mut order, |at| site(at).as_dvec2());
    (0..200).for_each(|at| order.swap(37 * at, 101 * at + 50));
    let mut particles = Particles::default();
    for at in order {
        let motion = Motion { position: site(at) + 0.4 * jitter(), velocity: 0.1 * jitter() };
        let slot = particles.push(motion, 0, 1.0);
        particles.cells[slot as usize].compression = 0.1 + 0.1 * jitter().x;
    }
    let mesh =
        Mesh::of(particles.occupied().map(|slot| particles.position(slot).as_dvec2()).collect());
    let mut changes: Vec<_> =
        (0..particles.used.div_ceil(SECTOR)).map(|_| RingChanges::new()).collect();
    let mut ring = Vec::new();
    for slot in particles.occupied() {
        mesh.ring(slot, &mut ring);
        let links = ring.iter().map(|&link| if link == GHOST { slot } else { link });
        changes[slot as usize / SECTOR].push(slot, links);
    }
    (particles, changes)
}

/// Each particle's change of velocity in one cycle.
fn kicks(kernels: Kernels, threads: usize) -> Vec<Vec2> {
    let ((mut particles, changes), mut solver) = (squeezed_block(), CpuSolver::with(kernels));
    let (before, is_awake) = (particles.motions.clone(), vec![true; particles.used.div_ceil(TILE)]);
    let params = Params {
        walls_low: Vec2::splat(-FAR_AWAY),
        walls_high: Vec2::splat(FAR_AWAY),
        dt: 0.5,
        cycle_time: 1.5,
        lead: 0.5,
        shift_share: 0.5,
        stiffness: 1.0,
        drag: 0.05,
        least_mass: 1.0,
        core: 0.05,

        ..Params::default()
    };
    let batch = Batch {
        cycles: 1,
        substeps: 3,
        solids: &[],
        params,
        materials: &[Coefficients::default()],
        boundary: &Boundary::default(),
        fields: &[],
        bodies: &mut [Body::ground()],
        read_all: true,
        may_lag: false,
        is_awake: &is_awake,
    };
    let mut outcome = Outcome { is_fresh: is_awake.clone(), ..Outcome::default() };
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
        solver.load(&particles).unwrap();
        solver.relink(&changes).unwrap();
        solver.advance(&mut particles, batch, &mut outcome).unwrap();
    });
    particles
        .motions
        .iter()
        .zip(before)
        .map(|(now, before)| now.velocity - before.velocity)
        .collect()
}

#[test]
fn any_number_of_threads_gives_the_same_bits() {
    for level in levels() {
        let alone = kicks(Kernels::fast(level), 1);
        assert!([2, 5].into_iter().all(|threads| kicks(Kernels::fast(level), threads) == alone));
    }
}

#[test]
fn instruction_sets_agree_and_keep_momentum() {
    let all: Vec<_> = levels().into_iter().map(|level| kicks(Kernels::fast(level), 1)).collect();
    let usual = all[0].iter().map(|kick| kick.length()).sum::<f32>() / all[0].len() as f32;
    assert!(usual > 0.01, "{usual}");
    for kicks in &all {
        let worst = kicks.iter().zip(&all[0]).map(|(a, b)| a.distance(*b)).fold(0.0, f32::max);
        let drift = kicks.iter().map(|kick| kick.as_dvec2()).sum::<glam::DVec2>().length();
        assert!(worst < 1e-3 * usual, "{worst} of {usual}");
        assert!(drift < 0.01 * f64::from(usual), "{drift} of {usual}");
    }
}

#[cfg(feature = "deterministic")]
#[test]
fn portable_arithmetic_gives_the_same_bits_with_every_instruction_set() {
    let all: Vec<_> =
        levels().into_iter().map(|level| kicks(Kernels::portable(level), 1)).collect();
    assert!(all.iter().all(|kicks| *kicks == all[0]));
}

#[test]
fn portable_arithmetic_rounds_twice_and_breaks_ties_as_x86_does() {
    let near_one = 1.0 + f32::EPSILON;
    for level in levels() {
        with_portable!(level, simd => {
            let all = |value| super::lanes::Lanes::splat(simd, value);
            assert_eq!(all(near_one).mul_sub(near_one, near_one * near_one)[0], 0.0);
            assert_eq!(all(near_one).mul_add(near_one, -near_one * near_one)[0], 0.0);
            for pair in [[0.0, -0.0], [-0.0, 0.0], [f32::NAN, 1.0], [1.0, f32::NAN]] {
                let [first, second] = std::hint::black_box(pair);
                assert_eq!(all(first).max(second)[0].to_bits(), second.to_bits());
                assert_eq!(all(first).min(second)[0].to_bits(), second.to_bits());
            }
            assert_eq!(all(1.0).copysign(all(-0.0))[0], 1.0);
        });
    }
}
