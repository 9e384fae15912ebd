// Finding the few points at which the graph has gone wrong, as in `src/solver/cpu/classifier.rs`.
//
// After a batch that the host waits for, it looks at where the particles are. Before one that the
// host repairs the graph beside, `sight` first puts where they are heading on a grid. Only a word of
// that goes to the host, which then has exactly the points that were classified.

fn on_grid(position: vec2f) -> vec2i {
    return vec2i(round(clamp(position, vec2f(-GRID_REACH), vec2f(GRID_REACH)) * GRID_STEPS));
}

// Stores the low halves of a grid point. Returns its term in the tile's sum of the high halves, by
// which the host knows that it has guessed those right.
fn hand_over(at: u32, place: u32, point: vec2i) -> u32 {
    let bits = bitcast<vec2u>(point);
    atomicStore(&counters[at], (bits.x & 0xffffu) | (bits.y << 16u));
    return ((bits.x >> 16u) * SCATTER_X + (bits.y >> 16u) * SCATTER_Y) * (2u * place + 1u);
}

@compute @workgroup_size(WORKGROUP)
fn sight(@builtin(workgroup_id) group: vec3u, @builtin(global_invocation_id) id: vec3u) {
    batch = uniforms;
    let slot = awake_slot(group.y, id.x);
    if cells[slot].z == 0.0 {
        return;
    }
    let motion = motions[slot];
    let point = on_grid(motion.xy + motion.zw * batch.frame.span);
    // The cell pass has yet to fill this array.
    motions[in_array(STEPS, slot)] = vec4f(vec2f(point) * (1.0 / GRID_STEPS), 0.0, 0.0);
    let at = batch.frame.first_sighting + (group.y * TILE + id.x) * batch.frame.sighting_words;
    var sum = hand_over(at, id.x, point);
    if batch.frame.sighting_words > 1u {
        sum += hand_over(at + 1u, TILE + id.x, on_grid(motion.xy));
    }
    atomicAdd(&counters[batch.frame.first_verdict + group.y * VERDICT_WORDS + 2u * FLAG_WORDS], sum);
}

fn seen_at(slot: u32) -> vec2f {
    return motions[in_array(select(0u, STEPS, batch.frame.is_marked != 0u), slot)].xy;
}

// Twice a triangle's area, and that times the cotangents that face each spoke. All are zero at a gap.
fn wedge_between(first: vec2f, second: vec2f) -> vec3f {
    let side = second - first;
    return vec3f(cross2(first, second), dot(second, side), -dot(first, side));
}

@compute @workgroup_size(WORKGROUP)
fn classify(@builtin(workgroup_id) group: vec3u, @builtin(global_invocation_id) id: vec3u) {
    batch = uniforms;
    let slot = awake_slot(group.y, id.x);
    let ring = ring_of(slot);
    if ring.length < 2u {
        return;
    }
    let position = seen_at(slot);
    var other = link_of(ring, ring.length - 1u).slot;
    var spoke = seen_at(other) - position;
    var before = wedge_between(seen_at(link_of(ring, ring.length - 2u).slot) - position, spoke);
    var is_overdue = false;
    var is_folded = false;
    for (var k = 0u; k < ring.length; k++) {
        let next_other = link_of(ring, k).slot;
        let next_spoke = seen_at(next_other) - position;
        let wedge = wedge_between(spoke, next_spoke);
        let face = wedge.y * before.x + (before.z + batch.frame.tolerance * before.x) * wedge.x;
        let is_sound = wedge.x > abs(spoke.x * next_spoke.y) * CROSS_ROUNDING + LEAST_CROSS;
        is_overdue |= other > slot && face < 0.0;
        is_folded |= min(other, next_other) > slot && !is_sound;
        other = next_other;
        spoke = next_spoke;
        before = wedge;
    }
    let word = batch.frame.first_verdict + group.y * VERDICT_WORDS + id.x / 32u;
    if is_overdue {
        atomicOr(&counters[word], 1u << (id.x % 32u));
    }
    if is_folded {
        atomicOr(&counters[word + FLAG_WORDS], 1u << (id.x % 32u));
    }
}
