// Once a cycle: the impulse of the viscosity on noise, and the shift. The CPU does this within its
// first force pass.

fn drag_of(slot: u32) -> f32 {
    if HAS_STRESS {
        return tables.coefficients[matter[slot].material].drag;
    }
    return batch.params.drag;
}

@compute @workgroup_size(WORKGROUP)
fn smoothing_pass(@builtin(global_invocation_id) id: vec3u) {
    batch = uniforms;
    let slot = awake_slot(id);
    if slot >= batch.frame.slot_count || cells[slot].z == 0.0 {
        return;
    }
    let ring = ring_of(slot);
    let motion = motions[slot];
    let fit = cells[in_array(FITS, slot)];
    let drag = drag_of(slot);
    var push = own_faces[head_of(slot)] * fit.w;
    var impulse: vec2f;
    var k = 0u;
    if ring.length > 0u { loop {
        let link = links[link_at(ring, k)];
        let face = vec2f(link.x, link.y);
        let relative = motions[link.slot] - motion;
        let theirs = cells[in_array(FITS, link.slot)];
        push += face * theirs.w;
        let inverse_d_squared = 1.0 / max(dot(relative.xy, relative.xy), COINCIDENT_SQUARED);
        let closing = -dot(relative.zw, relative.xy);
        let excess = closing - 0.5 * dot(fit.xyz + theirs.xyz, terms(relative.xy));
        let aspect = max(-2.0 * dot(face, relative.xy) * inverse_d_squared, 0.0);
        impulse -= relative.xy * (damping(min(drag, drag_of(link.slot)), aspect, closing, excess) * excess * inverse_d_squared);
        k++;
        continuing { break if k == ring.length; }
    } }
    expect_finished(k == ring.length);
    let share = batch.params.shift_share;
    let shift = cells[in_array(SHIFTS, slot)].xy + push * (SHIFT * share);
    cells[in_array(SHIFTS, slot)] = vec4f(at_most(shift, MOST_SHIFT * share), impulse);
}
