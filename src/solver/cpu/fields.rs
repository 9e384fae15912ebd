//! Force fields on a block, as in `solver/fields.rs`. They are held through a cycle.

use super::kernel::prelude::*;
use super::lanes::{Lanes, Mask, Vectors, Words, only};
use super::tile::Context;
use super::wedges::Neighbourhood;
use crate::solver::fields::{PlacedField, fields_of};
use crate::solver::model::*;
use glam::Vec2;
use std::f32::consts::TAU;

/// Returns the weight that the fields give each particle, and the wind's drag on it. `kind` is that
/// of its material.
#[inline(always)]
pub(super) fn forces<S: Simd>(
    around: &Neighbourhood<S>,
    context: &Context,
    inverse_mass: Lanes<S>,
    free_arc: Lanes<S>,
    kind: Words<S>,
) -> (Vectors<S>, Vectors<S>) {
    let (simd, params) = (around.simd, context.params);
    let (zero, origin) = (Lanes::splat(simd, 0.0), Vectors::splat(simd, Vec2::ZERO));
    // A force from the middle of the cycle adds no energy to an orbit. Most positions lead already.
    let lags = kind.simd_eq(SOLID) | free_arc.simd_ge(ALONE_ARC);
    let point = around.position.plus(around.velocity, only(lags, zero + params.lead));
    let (mut acceleration, mut wind, mut exposure) = (origin, origin, zero);
    for field in fields_of(context.fields) {
        let Some(is_covered) = covered(field, point) else { continue };
        let value = value_at(field, point).only(is_covered);
        if field.head.kind == WIND {
            wind = wind + value;
            exposure = is_covered.select(only(free_arc.simd_gt(SURFACE_ARC), free_arc), exposure);
        } else {
            acceleration = acceleration + value;
        }
    }
    let airspeed = wind - around.velocity;
    let rate = exposure * (AIR_DRAG * PARTICLE_WIDTH / TAU) * airspeed.length();
    let drag = rate / (rate * inverse_mass.max(0.0)).mul_add(params.cycle_time, 1.0);
    (acceleration * only(inverse_mass.simd_gt(0.0), inverse_mass.recip()), airspeed * drag)
}

/// The lanes that the field covers, unless all are out of its bounds.
#[inline(always)]
fn covered<S: Simd>(field: PlacedField, point: Vectors<S>) -> Option<Mask<S>> {
    let (simd, low, high) = (point.x.simd, field.head.low, field.head.high);
    let is_near = point.x.simd_ge(low.x)
        & point.x.simd_le(high.x)
        & point.y.simd_ge(low.y)
        & point.y.simd_le(high.y);
    if !is_near.any_true() {
        return None;
    }
    let mut is_outside = if field.sides.is_empty() { !is_near } else { is_near };
    for side in field.sides {
        let (a, b) = (Vectors::splat(simd, side.a) - point, Vectors::splat(simd, side.b) - point);
        is_outside ^= if side.radius > 0.0 {
            a.dot(a).simd_lt(side.radius * side.radius)
        } else {
            let rises = b.y.simd_gt(0.0);
            (a.y.simd_gt(0.0) ^ rises) & !(a.cross(b).simd_gt(0.0) ^ rises)
        };
    }
    Some(is_near & !is_outside)
}

#[inline(always)]
fn value_at<S: Simd>(field: PlacedField, point: Vectors<S>) -> Vectors<S> {
    let (simd, head) = (point.x.simd, field.head);
    let offset = point - Vectors::splat(simd, head.a);
    let distance = offset.length();
    let ratio = distance * head.radius.recip();
    let share = match head.falloff {
        LINEAR => (-ratio + 1.0).max(0.0),
        INVERSE => ratio.min(ratio.recip()),
        INVERSE_SQUARE => ratio.min((ratio * ratio).recip()),
        _ => Lanes::splat(simd, 1.0),
    };
    if head.kind != POLAR {
        return Vectors::splat(simd, head.b) * share;
    }
    let scale = share / distance.max(FIELD_CORE);
    (offset * (scale * head.b.x)).plus(offset.perp(), scale * head.b.y)
}
