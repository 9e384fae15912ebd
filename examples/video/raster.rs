//! The pixels of a triangle.

use glam::IVec2;

/// Calls `visit` with each pixel in or on a counter-clockwise triangle, and with its barycentric
/// coordinates. Whole numbers decide which pixels those are, so neighbours leave no cracks.
pub fn for_each_pixel(corners: [IVec2; 3], mut visit: impl FnMut(IVec2, [f64; 3])) {
    let [a, b, c] = corners;
    let (low, high, twice_area) = (a.min(b).min(c), a.max(b).max(c), (b - a).perp_dot(c - a));
    for y in low.y..=high.y {
        // Along a row, each corner's weight is `offset + slope · x`.
        let weights = [(b, c), (c, a), (a, b)]
            .map(|(from, to)| ((to - from).perp_dot(IVec2::new(0, y) - from), from.y - to.y));
        let (mut left, mut right) = (low.x, high.x);
        for (offset, slope) in weights {
            match slope {
                1.. => left = left.max(-offset.div_euclid(slope)),
                ..0 => right = right.min(offset.div_euclid(-slope)),
                0 => {}
            }
        }
        for x in left..=right {
            let share = |(offset, slope)| f64::from(offset + slope * x) / f64::from(twice_area);
            visit(IVec2::new(x, y), weights.map(share));
        }
    }
}
