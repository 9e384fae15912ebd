// Impulses on bodies, summed in fixed point: there are no float atomics, and integer sums do not
// depend on their order. Each number is a whole part and a fraction, so it needs no carry.

const FRACTION: f32 = 16384.0;
const LARGEST_SHARE: f32 = 67108864.0;

fn reactions_of(body: u32) -> u32 {
    return FIRST_REACTION + body * REACTION_WORDS;
}

// A torque is counted in the body's extent, which gives it the range of a force.
fn reaction_units(body: u32) -> vec3f {
    return batch.frame.impulse_unit * vec3f(1.0, 1.0, bodies[body].extent);
}

// `impulse` has the angular impulse in z.
fn react(body: u32, impulse: vec3f) {
    let shares = clamp(
        impulse / reaction_units(body),
        vec3f(-LARGEST_SHARE),
        vec3f(LARGEST_SHARE),
    );
    let whole = round(shares);
    let wholes = bitcast<vec3u>(vec3i(whole));
    let fractions = bitcast<vec3u>(vec3i(round((shares - whole) * FRACTION)));
    for (var axis = 0u; axis < 3u; axis++) {
        atomicAdd(&counters[reactions_of(body) + axis], wholes[axis]);
        atomicAdd(&counters[reactions_of(body) + 3u + axis], fractions[axis]);
    }
}

// Empties a body's sums, and returns its impulse and angular impulse.
fn take_reactions(body: u32) -> vec3f {
    // Not a loop over the axes: FXC would have to unroll it, and with it any loop that calls this.
    let first = reactions_of(body);
    let shares = vec3f(take_share(first), take_share(first + 1u), take_share(first + 2u));
    return shares * reaction_units(body);
}

fn take_share(at: u32) -> f32 {
    let whole = bitcast<i32>(atomicExchange(&counters[at], 0u));
    let fraction = bitcast<i32>(atomicExchange(&counters[at + 3u], 0u));
    return f32(whole) + f32(fraction) / FRACTION;
}
