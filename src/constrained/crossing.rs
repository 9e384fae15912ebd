//! Where two segments cross, rounded correctly.
//!
//! The result depends only on the true crossing point. So it is the same whichever segment came
//! first, every pair through one point gets the same vertex, and crossings keep their order along
//! a segment.

use super::exact::{DoubleDouble, Expansion};
use crate::geometry::predicates::{checked, orient};
use glam::DVec2;

/// Bounds the relative error of a handful of `DoubleDouble` operations.
const DOUBLE_DOUBLE_ERROR: f64 = 64.0 * f64::EPSILON * f64::EPSILON;

/// Whether the segments meet in one point that is an end of neither.
#[inline]
pub(crate) fn cross([a, b]: [DVec2; 2], [c, d]: [DVec2; 2]) -> bool {
    let opposite = |p: f64, q: f64| (p < 0.0 && q > 0.0) || (p > 0.0 && q < 0.0);
    opposite(orient(a, b, c), orient(a, b, d)) && opposite(orient(c, d, a), orient(c, d, b))
}

/// The representable point nearest to where two segments [`cross`], if they do.
#[inline]
pub(crate) fn crossing(first: [DVec2; 2], second: [DVec2; 2]) -> Option<DVec2> {
    if !cross(first, second) {
        return None;
    }
    let ([a, b], [c, d]) = (first, second);
    let difference =
        |p: DVec2, q: DVec2| [DoubleDouble::sum(p.x, -q.x), DoubleDouble::sum(p.y, -q.y)];
    let (along, other) = (difference(b, a), difference(d, c));
    let perp_dot_other = |[x, y]: [DoubleDouble; 2]| {
        let (left, right) = (x * other[1], y * other[0]);
        (left - right, left.high.abs() + right.high.abs())
    };
    // The crossing is a + t·(b − a), with t = (c − a) × (d − c) / (b − a) × (d − c) in (0, 1).
    let (above, above_size) = perp_dot_other(difference(c, a));
    let (below, below_size) = perp_dot_other(along);
    let t = above / below;
    let t_error = DOUBLE_DOUBLE_ERROR * (above_size + below_size) / below.high.abs();
    checked(DVec2::from([0, 1].map(|axis| {
        if a[axis] == b[axis] {
            return a[axis];
        } else if c[axis] == d[axis] {
            return c[axis];
        }
        let DoubleDouble { high, low } = DoubleDouble::from(a[axis]) + t * along[axis];
        let error = t_error * along[axis].high.abs() + DOUBLE_DOUBLE_ERROR * a[axis].abs();
        let is_certain = high + (low - error) == high + (low + error);
        if is_certain { high } else { exact_coordinate(first, second, axis) }
    })))
}

#[cold]
fn exact_coordinate([a, b]: [DVec2; 2], [c, d]: [DVec2; 2], axis: usize) -> f64 {
    let perp_dot_other = |p: DVec2| {
        Expansion::default()
            .plus_product(&Expansion::sum(p.x, -a.x), &Expansion::sum(d.y, -c.y))
            .plus_product(&Expansion::sum(p.y, -a.y), &Expansion::sum(c.x, -d.x))
    };
    let below = perp_dot_other(b);
    let above = Expansion::default()
        .plus_product(&Expansion::sum(a[axis], 0.0), &below)
        .plus_product(&Expansion::sum(b[axis], -a[axis]), &perp_dot_other(c));
    let mut nearest = above.estimate() / below.estimate();
    // Far below the smallest allowed coordinate, the products that follow could underflow.
    if checked(DVec2::splat(2.0 * nearest)) == Some(DVec2::ZERO) {
        return 0.0;
    }
    let rounds_above = |value: f64| {
        let minus_midpoint = Expansion::sum(-value, (value - value.next_up()) / 2.0);
        let excess = above.clone().plus_product(&minus_midpoint, &below);
        excess.estimate() * below.estimate().signum() > 0.0
    };
    while rounds_above(nearest) {
        nearest = nearest.next_up();
    }
    while !rounds_above(nearest.next_down()) {
        nearest = nearest.next_down();
    }
    nearest
}

/// Whether the angle at `corner` between `a` and `b` is a right angle or wider, exactly.
pub(super) fn is_wide_angle(a: DVec2, corner: DVec2, b: DVec2) -> bool {
    let terms = (a - corner) * (b - corner);
    if terms.element_sum().abs() > 4.0 * f64::EPSILON * terms.abs().element_sum() {
        return terms.element_sum() < 0.0;
    }
    let dot = (0..2).fold(Expansion::default(), |dot, axis| {
        let [to_a, to_b] = [a, b].map(|end| Expansion::sum(end[axis], -corner[axis]));
        dot.plus_product(&to_a, &to_b)
    });
    dot.estimate() <= 0.0
}

#[cfg(test)]
mod tests {
    use super::*;
    use glam::{I64Vec2, dvec2};

    #[test]
    fn whole_number_segments_cross_where_one_exact_division_says() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut crossings = 0;
        for _ in 0..20_000 {
            let reach = 1 << random.u32(1..15);
            let mut coordinate = || random.i64(-reach..=reach);
            let [a, b, c, d] = [(); 4].map(|()| I64Vec2::new(coordinate(), coordinate()));
            let [first, second] = [[a, b], [c, d]].map(|ends| ends.map(|end| end.as_dvec2()));
            if let Some(point) = crossing(first, second) {
                let below = (b - a).perp_dot(d - c);
                let above = a * below + (b - a) * (c - a).perp_dot(d - c);
                assert_eq!(point, above.as_dvec2() / below as f64);
                assert_eq!(point.x, exact_coordinate(first, second, 0));
                crossings += 1;
            }
        }
        assert!(crossings > 3000);
    }

    #[test]
    fn nearly_parallel_segments_round_as_exact_arithmetic_does_in_any_order() {
        let mut random = fastrand::Rng::with_seed(2);
        let mut crossings = 0;
        for _ in 0..20_000 {
            let spread = 0.5f64.powi(random.i32(0..54));
            let mut point = || dvec2(random.f64(), random.f64()) - 0.5;
            let (a, b) = (point(), point());
            let (c, d) = (a + point() * spread, b + point() * spread);
            if let Some(point) = crossing([a, b], [c, d]) {
                assert_eq!(point.y, exact_coordinate([a, b], [c, d], 1));
                assert_eq!(Some(point), crossing([d, c], [a, b]));
                crossings += 1;
            }
        }
        assert!(crossings > 3000);
    }
}
