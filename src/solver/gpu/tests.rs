//! What a world cannot bring about: wrong drivers, dropped work, and any set of awake tiles.

use super::layout::ROW_LINKS;
use super::self_check::{Check, Trial};
use super::waiting::{request_map, wait_without_polling};
use super::*;
use crate::solver::cpu::CpuSolver;
use crate::solver::particles::TILE;

fn solver() -> GpuSolver {
    GpuSolver::new(Gpu::open(false).unwrap(), false).unwrap()
}

/// Leaves out the last link of each long ring, as a driver that gets loops wrong might.
struct Faulty(GpuSolver);

impl Solver for Faulty {
    fn load(&mut self, particles: &Particles) -> Result<(), Error> {
        self.0.load(particles)
    }

    fn edit(&mut self, particles: &Particles, slots: &[u32]) -> Result<(), Error> {
        self.0.edit(particles, slots)
    }

    fn relink(&mut self, changes: &[RingChanges]) -> Result<(), Error> {
        let mut damaged = RingChanges::new();
        for (slot, ring) in changes.iter().flat_map(RingChanges::iter) {
            let len = ring.len() - usize::from(ring.len() > ROW_LINKS as usize);
            damaged.push(slot, ring[..len].iter().copied());
        }
        self.0.relink(&[damaged])
    }

    fn submit(&mut self, batch: &Batch, submission: Submission) -> Result<(), Error> {
        self.0.submit(batch, submission)
    }

    fn advance(
        &mut self,
        particles: &mut Particles,
        batch: Batch,
        outcome: &mut Outcome,
    ) -> Result<(), Error> {
        self.0.advance(particles, batch, outcome)
    }
}

#[test]
fn the_self_check_refuses_a_driver_that_drops_links() {
    let start = |gpu| Check::start(gpu, &mut CpuSolver::new()).unwrap();
    start(Box::new(solver())).verdict("sound").unwrap();
    let mut check = start(Box::new(Faulty(solver())));
    for _ in 0..2 {
        let error = check.verdict("faulty").unwrap_err();
        assert!(error.to_string().contains("the GPU (faulty) gives wrong results"), "{error}");
    }
}

#[test]
fn whole_cycles_agree_with_the_cpu_to_rounding() {
    let trial = Trial::new();
    let (found, _) = trial.run(&mut solver(), &[true; 3]).unwrap();
    let (expected, _) = trial.run(&mut CpuSolver::new(), &[true; 3]).unwrap();
    let error = trial.error(&found, &expected);
    // The CPU rounds its faces to 6·10⁻⁵.
    assert!(error < 2e-4, "{error}");
}

#[test]
fn both_classifiers_flag_the_same_points() {
    let trial = Trial::new();
    let (_, found) = trial.run(&mut solver(), &[true; 3]).unwrap();
    let (_, expected) = trial.run(&mut CpuSolver::new(), &[true; 3]).unwrap();
    assert!(expected.flags.iter().any(|flags| flags.overdue != [0; 4]));
    assert_eq!(found.flags, expected.flags);
}

#[test]
fn a_preview_says_where_the_particles_are_heading_or_that_it_has_lost_them() {
    let trial = Trial::new();
    let mut known = trial.particles.clone();
    known.motions[0].position.x -= 30.0;
    known.motions[TILE].position.y += 40.0;
    let (seen, outcome) = trial.run_from(&mut solver(), &[true; 3], known.clone(), true).unwrap();
    assert_eq!(outcome.is_fresh, [true, false, true]);
    assert_eq!(seen.motions[TILE..2 * TILE], known.motions[TILE..2 * TILE]);
    for (seen, start) in seen.motions.iter().zip(&trial.particles.motions).take(TILE) {
        assert!(seen.position.distance(start.position + 3.0 * start.velocity) < 1.0 / GRID_STEPS);
    }
}

#[test]
fn only_the_awake_tiles_are_stepped_and_read() {
    let trial = Trial::new();
    let traffic = |is_awake: [bool; 3]| {
        let mut solver = solver();
        let (found, outcome) = trial.run(&mut solver, &is_awake).unwrap();
        assert_eq!(outcome.is_fresh, is_awake);
        assert!(outcome.flags.iter().map(|flags| *flags != Default::default()).eq(is_awake));
        let tiles = found.motions.chunks(TILE).zip(trial.particles.motions.chunks(TILE));
        assert!(tiles.map(|(after, before)| after != before).eq(is_awake));
        solver.stats.bytes_downloaded
    };
    let [first, second, both] =
        [[true, false, false], [false, true, false], [true, true, false]].map(traffic);
    // What every batch reads, whatever is awake, has no room for a sleeping tile's verdict.
    assert!(first == second && first + second - both < size_of::<Verdict>() as u64);
}

#[test]
fn the_results_of_an_earlier_batch_are_not_taken_for_a_later_one() {
    let (trial, mut solver) = (Trial::new(), solver());
    trial.run(&mut solver, &[true; 3]).unwrap();
    let GpuSolver { gpu, storage, readbacks: [readback, _], .. } = &mut solver;
    let mut particles = trial.particles.clone();
    let mut outcome = Outcome::default();
    outcome.start(3);
    // The device reports success, but has not seen the next batch.
    readback.manifest.stamp += 1;
    readback.submit(gpu, gpu.device.create_command_encoder(&Default::default()), storage, None);
    let result = readback.receive(gpu, &mut particles, &mut [], &mut outcome);
    assert!(result.is_err() && particles.motions == trial.particles.motions);
}

#[test]
fn a_wait_that_must_not_panic_ends_with_the_work_or_with_the_device() {
    let instance =
        wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).unwrap();
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default())).unwrap();
    let gpu = Gpu::new(device, queue);
    let wait = |is_lost: bool| {
        let buffer = gpu.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: 16,
            usage: wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        gpu.queue.write_buffer(&buffer, 0, &[1; 16]);
        gpu.queue.submit([]);
        let is_mapped = request_map(&buffer, 16, || ());
        if is_lost {
            gpu.device.destroy();
        }
        gpu.guard(|| wait_without_polling(&gpu, &is_mapped))
    };
    wait(false).unwrap();
    assert!(wait(true).unwrap_err().to_string().contains("lost"));
}
