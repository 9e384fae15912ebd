//! One pass over the triangles that finds all that an update has to repair.
//!
//! An edge is Delaunay when the two angles facing it sum to at most 180°, so only an edge that
//! faces an obtuse angle can fail. The pass measures each triangle's sides and area once. That
//! shows the inverted triangles, the obtuse angles and the lengths that have drifted, and leaves
//! few edges for the in-circle test.
//!
//! The triangles are cut into fixed chunks, each with its own findings, so the result does not
//! depend on which thread takes which.

mod certificates;
mod findings;
mod listed;
mod plan;
mod triangles;

pub(super) use findings::Findings;
pub(super) use plan::{Plan, Tests};
pub(super) use triangles::THIN;

use super::lengths::{BLOCK, Gauge, Lengths, RestLengths};
use crate::delaunay::bit_marks::BitMarks;
use crate::delaunay::mesh::Mesh;
use crate::delaunay::stars::Stars;
use crate::delaunay::topology::prev;
use crate::geometry::simd::{prefetch, set_bits, with_simd};
use crate::parallel::{Direction, parallel_for};
use certificates::Queue;
use fearless_simd::{Level, Simd};
use rayon::prelude::*;
use triangles::Measurer;

const BLOCKS_PER_CHUNK: usize = 64;
/// Walking round one vertex takes about as long as listing the untested edges of this many
/// triangles.
const TRIANGLES_PER_STAR: usize = 32;

/// A fixed range of blocks of triangles: the unit of work for one thread.
#[derive(Debug)]
struct Chunk {
    first_block: usize,
    findings: Findings,
    /// By block and side, the edges that face an obtuse angle and were not tested.
    untested: [[u64; 3]; BLOCKS_PER_CHUNK],
}

/// Runs scans, and keeps what each chunk learnt in the last one.
#[derive(Debug)]
pub(super) struct Scanner {
    pub level: Level,
    pub is_parallel: bool,
    chunks: Vec<Chunk>,
}

impl Scanner {
    pub fn new() -> Self {
        Self { level: crate::instruction_set::level(), is_parallel: false, chunks: Vec::new() }
    }

    /// Adds to `findings` what `plan` looks for, and resets the rest lengths of drifted triangles.
    pub fn scan(
        &mut self,
        mesh: &Mesh,
        plan: Plan,
        lengths: &mut Lengths,
        findings: &mut Findings,
    ) {
        let count = mesh.topology.triangles().len().div_ceil(BLOCK * BLOCKS_PER_CHUNK);
        self.chunks.truncate(count);
        self.chunks.extend((self.chunks.len()..count).map(|index| Chunk {
            first_block: index * BLOCKS_PER_CHUNK,
            findings: Findings::preallocated(),
            untested: [[0; 3]; BLOCKS_PER_CHUNK],
        }));
        let (level, gauge) = (self.level, lengths.gauge);
        let scan = |(chunk, rests): (&mut Chunk, &mut [RestLengths])| {
            with_simd!(level, simd => chunk.scan(simd, mesh, plan, gauge, rests));
        };
        let (chunks, rests) = (&mut self.chunks, &mut lengths.blocks);
        match (self.is_parallel, gauge) {
            (true, Gauge::Off) => {
                parallel_for(chunks.par_iter_mut(), Direction::Forwards, |at| scan((at, &mut [])))
            }
            (false, Gauge::Off) => chunks.iter_mut().for_each(|at| scan((at, &mut []))),
            (true, _) => {
                let shares = chunks.par_iter_mut().zip(rests.par_chunks_mut(BLOCKS_PER_CHUNK));
                parallel_for(shares, Direction::Forwards, scan);
            }
            (false, _) => chunks.iter_mut().zip(rests.chunks_mut(BLOCKS_PER_CHUNK)).for_each(scan),
        }
        self.chunks.iter_mut().for_each(|chunk| findings.append(&mut chunk.findings));
    }

    /// Adds to `findings` what is wrong with just these `triangles`.
    pub fn scan_listed(&self, mesh: &Mesh, triangles: &[u32], findings: &mut Findings) {
        with_simd!(self.level, simd => listed::scan(simd, mesh, triangles, findings));
    }

    /// Adds the illegal edges of `vertices` that the last scan left untested. The mesh must not
    /// have changed since.
    pub fn test_stars(&mut self, mesh: &Mesh, vertices: &BitMarks, findings: &mut Findings) {
        if vertices.len() * TRIANGLES_PER_STAR < mesh.topology.triangles().len() {
            return self.walk_stars(mesh, vertices.members(), findings);
        }
        with_simd!(self.level, simd => {
            let mut queue = Queue::new(mesh);
            let blocks = self.chunks.iter().flat_map(|chunk| &chunk.untested);
            for (block, (sides, triangles)) in blocks.zip(mesh.topology.triangles().chunks(BLOCK)).enumerate() {
                // A triangle that is not thin has only one side that can be untested.
                for lane in set_bits(sides[0] | sides[1] | sides[2]) {
                    let side = (sides[1] >> lane & 1 | (sides[2] >> lane & 1) << 1) as usize;
                    let (from, to) = (triangles[lane][side], triangles[lane][(side + 1) % 3]);
                    let edge = 3 * (block * BLOCK + lane) + side;
                    queue.push_if(vertices.contains(from) | vertices.contains(to), edge as u32);
                }
                if queue.is_full() {
                    queue.test(simd, &mut findings.illegal);
                }
            }
            queue.test(simd, &mut findings.illegal);
        });
    }

    /// Does the work of [`test_stars`](Self::test_stars) by walking round each of `vertices`, which
    /// is quicker if they are few.
    fn walk_stars(&mut self, mesh: &Mesh, vertices: &[u32], findings: &mut Findings) {
        with_simd!(self.level, simd => {
            let (mut queue, mut stars) = (Queue::new(mesh), Stars::new(&mesh.topology, vertices));
            while let Some(spokes) = stars.next_round() {
                // Each edge of a star either leaves its vertex or arrives there. A triangle that is
                // not thin has only one side that can be untested.
                let (mut leaving, mut arriving) = (0, 0);
                for &spoke in spokes.iter().rev() {
                    let (sides, bit) = self.untested_around(spoke);
                    leaving = leaving << 1 | sides[spoke as usize % 3] >> bit & 1;
                    arriving = arriving << 1 | sides[(spoke as usize + 2) % 3] >> bit & 1;
                }
                for at in set_bits(leaving | arriving) {
                    let edge = if leaving >> at & 1 == 1 { spokes[at] } else { prev(spokes[at]) };
                    let (sides, bit) = self.untested_around(edge);
                    let side = &mut sides[edge as usize % 3];
                    queue.push_if(*side >> bit & 1 == 1, edge);
                    *side &= !(1 << bit);
                }
                if queue.is_full() {
                    queue.test(simd, &mut findings.illegal);
                }
            }
            queue.test(simd, &mut findings.illegal);
        });
    }

    /// The untested edges of the block that holds `edge`, and the bit for its triangle.
    #[inline(always)]
    fn untested_around(&mut self, edge: u32) -> (&mut [u64; 3], usize) {
        let (block, bit) = (edge as usize / 3 / BLOCK, edge as usize / 3 % BLOCK);
        (&mut self.chunks[block / BLOCKS_PER_CHUNK].untested[block % BLOCKS_PER_CHUNK], bit)
    }
}

impl Chunk {
    #[inline(always)]
    fn scan<S: Simd>(
        &mut self,
        simd: S,
        mesh: &Mesh,
        plan: Plan,
        gauge: Gauge,
        rests: &mut [RestLengths],
    ) {
        let Self { first_block, findings, untested } = self;
        let (mut measurer, mut queue) = (Measurer::new(mesh, gauge, plan.band), Queue::new(mesh));
        let blocks = mesh.topology.triangles()[*first_block * BLOCK..].chunks(BLOCK);
        *untested = [[0; 3]; BLOCKS_PER_CHUNK];
        for (index, triangles) in blocks.take(BLOCKS_PER_CHUNK).enumerate() {
            let first = ((*first_block + index) * BLOCK) as u32;
            if let Some(next) = rests.get(index + 1..index + 2) {
                prefetch(next);
            }
            mesh.topology.prefetch_from(first as usize, BLOCK);
            let flags = measurer.measure(simd, triangles, rests.get_mut(index));
            for lane in set_bits(flags.flat) {
                if mesh.is_inverted(triangles[lane]) {
                    findings.inverted.push(first + lane as u32);
                }
            }
            let alarmed = flags.drifted[0] | flags.drifted[1] | flags.drifted[2];
            findings.alarms += alarmed.count_ones() as usize;
            for (side, untested) in untested[index].iter_mut().enumerate() {
                let (obtuse, first_edge) = (flags.obtuse[side], 3 * first + side as u32);
                let tested = match plan.tests {
                    Tests::All => obtuse,
                    Tests::ThinAndAlarmed => obtuse & (flags.thin | alarmed),
                    Tests::Thin => {
                        let places = set_bits(flags.drifted[side]);
                        findings.drifted.extend(places.map(|lane| first_edge + 3 * lane as u32));
                        obtuse & flags.thin
                    }
                };
                *untested = obtuse & !tested;
                queue.push(first_edge, tested);
            }
            if queue.is_full() {
                queue.test(simd, &mut findings.illegal);
            }
        }
        queue.test(simd, &mut findings.illegal);
    }
}
