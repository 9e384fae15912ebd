//! How fast the matter round a particle turns.

use crate::World;
use glam::{Mat2, Vec2};

/// Neighbours lie along a line if their spread's determinant is under this share of its squared
/// trace. An even ring has 0.25.
const LEAST_ROUNDNESS: f32 = 1e-3;

/// The curl of the velocity at the particle at `index`: ∂v/∂x − ∂u/∂y, per second.
///
/// The velocity gradient G is the least-squares fit of Δv = G·Δx over the touching neighbours:
/// G = (Σ Δv Δxᵀ)(Σ Δx Δxᵀ)⁻¹. That is exact for a linear flow, at a surface too. Neighbours that
/// do not span the plane leave G open, and give zero.
pub(super) fn vorticity(world: &World, index: usize) -> f32 {
    let (position, velocity) = (world.positions()[index], world.velocities()[index]);
    let outer = |a: Vec2, b: Vec2| Mat2::from_cols(a * b.x, a * b.y);
    let (mut spread, mut flow) = (Mat2::ZERO, Mat2::ZERO);
    let neighbours = world.neighbours(world.ids()[index]).unwrap_or_default();
    for other in neighbours.into_iter().filter_map(|other| world.particle(other).ok()) {
        // In spacings, so that the determinant is near 1 at any scale.
        let offset = (other.position - position) / world.spacing();
        spread += outer(offset, offset);
        flow += outer((other.velocity - velocity) / world.spacing(), offset);
    }
    let trace = spread.x_axis.x + spread.y_axis.y;
    if spread.determinant() <= LEAST_ROUNDNESS * trace * trace {
        return 0.0;
    }
    let gradient = flow * spread.inverse();
    gradient.x_axis.y - gradient.y_axis.x
}
