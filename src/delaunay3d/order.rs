//! The order to insert points in: Amenta, Choi and Rote's biased randomised insertion order.
//!
//! Random rounds of growing size keep the cavities small. Within a round, points that are near in
//! space are near in the list, which keeps the walks short and the cells in the cache.

use crate::geometry::mix_bits;
use glam::DVec3;

/// Each round makes the mesh this many times larger.
const GROWTH: usize = 8;
/// So few points gain nothing from any order.
const FEW: usize = 64;

/// A position with its vertex.
pub type Site = (DVec3, u32);

pub fn sort_for_insertion(sites: &mut [Site]) {
    if sites.len() <= FEW {
        return;
    }
    for at in 1..sites.len() {
        sites.swap(at, (mix_bits(at as u64) % (at as u64 + 1)) as usize);
    }
    let mut end = sites.len();
    while end > FEW {
        sort_in_space(&mut sites[end / GROWTH..end], DVec3::ONE);
        end /= GROWTH;
    }
}

/// Halves the points across their longest extent, over and over, which suits clusters and thin
/// slabs as well as a cube. `heading` has the sign of travel along each axis.
fn sort_in_space(sites: &mut [Site], heading: DVec3) {
    if sites.len() <= 3 {
        return;
    }
    let bounds = (DVec3::INFINITY, DVec3::NEG_INFINITY);
    let (low, high) =
        sites.iter().fold(bounds, |(low, high), site| (low.min(site.0), high.max(site.0)));
    let (axis, half) = ((high - low).max_position(), sites.len() / 2);
    let travel = |site: &Site| site.0[axis] * heading[axis];
    sites.select_nth_unstable_by(half, |a, b| travel(a).total_cmp(&travel(b)));
    let (first, second) = sites.split_at_mut(half);
    sort_in_space(first, heading);
    // The second half comes back along the other axes, so it starts near where the first ended.
    let mut back = -heading;
    back[axis] = heading[axis];
    sort_in_space(second, back);
}
