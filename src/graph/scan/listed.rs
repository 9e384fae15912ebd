//! Scanning a list of triangles instead of them all.

use super::certificates::Queue;
use super::findings::Findings;
use super::plan::Plan;
use super::triangles::Measurer;
use crate::delaunay::mesh::Mesh;
use crate::geometry::simd::set_bits;
use crate::graph::lengths::{BLOCK, Gauge};
use fearless_simd::Simd;

/// Adds to `findings` those of `triangles` that are inverted, and every illegal edge that faces an
/// obtuse angle in one.
#[inline(always)]
pub(super) fn scan<S: Simd>(simd: S, mesh: &Mesh, triangles: &[u32], findings: &mut Findings) {
    let mut measurer = Measurer::new(mesh, Gauge::Off, Plan::EXACT.band);
    let (mut queue, mut corners) = (Queue::new(mesh), [[0; 3]; BLOCK]);
    for block in triangles.chunks(BLOCK) {
        for (corners, &triangle) in corners.iter_mut().zip(block) {
            *corners = mesh.topology.triangles()[triangle as usize];
        }
        let flags = measurer.measure(simd, &corners[..block.len()], None);
        for lane in set_bits(flags.flat).filter(|&lane| mesh.is_inverted(corners[lane])) {
            findings.inverted.push(block[lane]);
        }
        for (side, obtuse) in (0..).zip(flags.obtuse) {
            set_bits(obtuse).for_each(|lane| queue.push_if(true, 3 * block[lane] + side));
        }
        if queue.is_full() {
            queue.test(simd, &mut findings.illegal);
        }
    }
    queue.test(simd, &mut findings.illegal);
}
