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
mod plan;
mod reach;
mod triangles;
mod watch;

pub(super) use findings::Findings;
pub(super) use plan::{Plan, Tests};
pub(super) use reach::RUN;
pub(super) use triangles::THIN;

use super::lengths::{BLOCK, Gauge, Lengths, Rests};
use crate::delaunay::marks::Marks;
use crate::delaunay::mesh::Mesh;
use crate::delaunay::stars::Stars;
use crate::delaunay::topology::{edges_of, prev};
use crate::geometry::simd::{prefetch, set_bits, with_simd};
use crate::shifts::{Direction, share_out};
use certificates::Queue;
use fearless_simd::{Level, Simd};
use rayon::prelude::*;
use reach::Reach;
use triangles::Measurer;

const BLOCKS_PER_CHUNK: usize = 64;
/// A walk round a vertex takes about as long as listing the untested edges of this many triangles.
const TRIANGLES_PER_STAR: usize = 32;

#[derive(Debug)]
struct Chunk {
    first_block: usize,
    findings: Findings,
    /// By block and side, the edges that face an obtuse angle and were not tested.
    untested: [[u64; 3]; BLOCKS_PER_CHUNK],
    reaches: [Reach; BLOCKS_PER_CHUNK],
}

#[derive(Debug)]
pub(super) struct Survey {
    pub level: Level,
    pub is_parallel: bool,
    chunks: Vec<Chunk>,
    /// Whether any block's reach is known, and so has to be kept true.
    has_reaches: bool,
}

impl Survey {
    pub fn new() -> Self {
        Self { level: Level::new(), is_parallel: false, chunks: Vec::new(), has_reaches: false }
    }

    /// Adds to `findings` what `plan` looks for, and takes the drifted triangles' sides as their
    /// new lengths. With `moved`, it skips what no run of vertices marked there can affect.
    pub fn scan(
        &mut self,
        mesh: &Mesh,
        plan: Plan,
        lengths: &mut Lengths,
        moved: Option<&[bool]>,
        findings: &mut Findings,
    ) {
        let count = mesh.topology.triangles().len().div_ceil(BLOCK * BLOCKS_PER_CHUNK);
        self.chunks.truncate(count);
        self.chunks.extend((self.chunks.len()..count).map(|index| Chunk {
            first_block: index * BLOCKS_PER_CHUNK,
            findings: Findings::with_room(),
            untested: [[0; 3]; BLOCKS_PER_CHUNK],
            reaches: [Reach::UNKNOWN; BLOCKS_PER_CHUNK],
        }));
        self.has_reaches |= moved.is_some();
        let (level, gauge) = (self.level, lengths.gauge);
        let scan = |(chunk, rests): (&mut Chunk, &mut [Rests])| {
            with_simd!(level, simd => chunk.scan(simd, mesh, plan, gauge, rests, moved));
        };
        let (chunks, rests) = (&mut self.chunks, &mut lengths.blocks);
        match (self.is_parallel, gauge) {
            (true, Gauge::Off) => {
                share_out(chunks.par_iter_mut(), Direction::Forwards, |at| scan((at, &mut [])))
            }
            (false, Gauge::Off) => chunks.iter_mut().for_each(|at| scan((at, &mut []))),
            (true, _) => {
                let shares = chunks.par_iter_mut().zip(rests.par_chunks_mut(BLOCKS_PER_CHUNK));
                share_out(shares, Direction::Forwards, scan);
            }
            (false, _) => chunks.iter_mut().zip(rests.chunks_mut(BLOCKS_PER_CHUNK)).for_each(scan),
        }
        self.chunks.iter_mut().for_each(|chunk| findings.append(&mut chunk.findings));
    }

    /// Adds to `findings` what is wrong with just these `triangles`.
    pub fn scan_only(&self, mesh: &Mesh, triangles: &[u32], findings: &mut Findings) {
        with_simd!(self.level, simd => watch::scan(simd, mesh, triangles, findings));
    }

    /// Adds the illegal edges of `vertices` that the last scan left untested. The mesh must not
    /// have changed since.
    pub fn test_stars(&mut self, mesh: &Mesh, vertices: &Marks, findings: &mut Findings) {
        if vertices.len() * TRIANGLES_PER_STAR < mesh.topology.triangles().len() {
            return self.walk_stars(mesh, vertices.members(), findings);
        }
        with_simd!(self.level, simd => {
            let mut queue = Queue::new(mesh);
            let blocks = self.chunks.iter().flat_map(|chunk| &chunk.untested);
            for (block, (sides, triangles)) in blocks.zip(mesh.topology.triangles().chunks(BLOCK)).enumerate() {
                // A triangle that is not thin has only one side that can be untested.
                for place in set_bits(sides[0] | sides[1] | sides[2]) {
                    let side = (sides[1] >> place & 1 | (sides[2] >> place & 1) << 1) as usize;
                    let (from, to) = (triangles[place][side], triangles[place][(side + 1) % 3]);
                    let edge = 3 * (block * BLOCK + place) + side;
                    queue.push_if(vertices.contains(from) | vertices.contains(to), edge as u32);
                }
                if queue.is_full() {
                    queue.test(simd, &mut findings.illegal);
                }
            }
            queue.test(simd, &mut findings.illegal);
        });
    }

    /// Finds the same edges from the side of the `vertices`, which is quicker if those are few.
    fn walk_stars(&mut self, mesh: &Mesh, vertices: &[u32], findings: &mut Findings) {
        with_simd!(self.level, simd => {
            let (mut queue, mut stars) = (Queue::new(mesh), Stars::new(&mesh.topology, vertices));
            while let Some(spokes) = stars.next_round() {
                // Each edge of a star either leaves its vertex or arrives there. A triangle that is not
                // thin has only one side that can be untested.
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

    /// Notes that `triangles` have new corners.
    pub fn forget(&mut self, mesh: &Mesh, triangles: &[u32]) {
        if !self.has_reaches {
            return;
        }
        for &triangle in triangles {
            let [a, b, c] = edges_of(triangle).map(|edge| mesh.topology.twin(edge) / 3);
            for block in [triangle, a, b, c].map(|triangle| triangle as usize / BLOCK) {
                if let Some(chunk) = self.chunks.get_mut(block / BLOCKS_PER_CHUNK) {
                    chunk.reaches[block % BLOCKS_PER_CHUNK] = Reach::UNKNOWN;
                }
            }
        }
    }

    pub fn forget_all(&mut self) {
        if std::mem::take(&mut self.has_reaches) {
            self.chunks.iter_mut().for_each(|chunk| chunk.reaches.fill(Reach::UNKNOWN));
        }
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
        rests: &mut [Rests],
        moved: Option<&[bool]>,
    ) {
        let Self { first_block, findings, untested, reaches } = self;
        let (mut measurer, mut queue) = (Measurer::new(mesh, gauge, plan.band), Queue::new(mesh));
        let blocks = mesh.topology.triangles()[*first_block * BLOCK..].chunks(BLOCK);
        *untested = [[0; 3]; BLOCKS_PER_CHUNK];
        for (index, triangles) in blocks.take(BLOCKS_PER_CHUNK).enumerate() {
            let first = ((*first_block + index) * BLOCK) as u32;
            if moved.is_some_and(|moved| !reaches[index].meets(moved, mesh, first, triangles)) {
                continue;
            }
            if let Some(next) = rests.get(index + 1..index + 2) {
                prefetch(next);
            }
            mesh.topology.prefetch_from(first as usize, BLOCK);
            let shapes = measurer.measure(simd, triangles, rests.get_mut(index));
            for place in set_bits(shapes.flat) {
                if mesh.is_inverted(triangles[place]) {
                    findings.inverted.push(first + place as u32);
                }
            }
            let alarmed = shapes.drifted[0] | shapes.drifted[1] | shapes.drifted[2];
            findings.alarms += alarmed.count_ones() as usize;
            for (side, untested) in untested[index].iter_mut().enumerate() {
                let (obtuse, first_edge) = (shapes.obtuse[side], 3 * first + side as u32);
                let tested = match plan.tests {
                    Tests::All => obtuse,
                    Tests::ThinAndAlarmed => obtuse & (shapes.thin | alarmed),
                    Tests::Thin => {
                        let places = set_bits(shapes.drifted[side]);
                        findings.drifted.extend(places.map(|place| first_edge + 3 * place as u32));
                        obtuse & shapes.thin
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
