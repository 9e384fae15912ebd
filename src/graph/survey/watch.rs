//! Surveying a list of triangles instead of them all.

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
        let shapes = measurer.measure(simd, &corners[..block.len()], None);
        for place in set_bits(shapes.flat).filter(|&place| mesh.is_inverted(corners[place])) {
            findings.inverted.push(block[place]);
        }
        for (side, obtuse) in (0..).zip(shapes.obtuse) {
            set_bits(obtuse).for_each(|place| queue.push_if(true, 3 * block[place] + side));
        }
        if queue.is_full() {
            queue.test(simd, &mut findings.illegal);
        }
    }
    queue.test(simd, &mut findings.illegal);
}
