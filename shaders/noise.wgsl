// Viscosity that acts on noise and leaves smooth flow alone, as in `src/solver/cpu/noise.rs`.

// The normal equations of a cell's fit: the weighted sums of x⁴, x³y, x²y², xy³ and y⁴, and the
// right-hand side.
struct StrainFit {
    moments: vec3f,
    more_moments: vec2f,
    sums: vec3f,
}

// A strain rate is the three factors that turn these into a pair's speed of approach times its
// distance.
fn terms(offset: vec2f) -> vec3f {
    return offset.xxy * offset.xyy;
}

fn add_to_fit(fit: ptr<function, StrainFit>, offset: vec2f, closing: f32, weight: f32) {
    let own = terms(offset);
    fit.moments += own * (own.x * weight);
    fit.more_moments += own.yz * (own.z * weight);
    fit.sums += own * (closing * weight);
}

fn solve_fit(fit: StrainFit, free_arc: f32) -> vec3f {
    let first = fit.moments + vec3f(FIT_RIDGE, 0.0, 0.0);
    let second = vec3f(fit.moments.y, fit.moments.z + 0.5 * FIT_RIDGE, fit.more_moments.x);
    let third = vec3f(fit.moments.z, fit.more_moments.x, fit.more_moments.y + FIT_RIDGE);
    let cofactors = mat3x3f(cross(second, third), cross(third, first), cross(first, second));
    let strain = cofactors * fit.sums / max(dot(first, cofactors[0]), 1e-4);
    let size = inverseSqrt(max(dot(strain * strain, vec3f(1.0, 0.5, 1.0)), 1e-20));
    return strain * (saturate(FIT_ARC - free_arc) * max(1.0 - batch.params.least_strain * size, 0.0));
}

// The impulse over a cycle, for each unit of a pair's `excess` speed of approach.
fn damping(drag: f32, aspect: f32, approach: f32, excess: f32) -> f32 {
    let mass = batch.params.least_mass;
    let total = drag + QUADRATIC_VISCOSITY * mass * max(min(approach, excess), 0.0);
    return min(total * aspect * batch.params.cycle_time, MOST_DAMPING * mass);
}
