// What a cycle's first force pass adds: the impulse of the viscosity on noise, and the shift. It
// reads the cell pass's copy of the motions, as the neighbours' own are being written.

struct Smoothing {
    motion: vec4f,
    // The strain rate and the gap.
    fit: vec4f,
    drag: f32,
    // The force that a pressure equal to the gaps would make.
    push: vec2f,
    impulse: vec2f,
}

fn drag_of(slot: u32) -> f32 {
    if HAS_STRESS {
        return tables.coefficients[matter[slot].material].drag;
    }
    return batch.params.drag;
}

fn begin_smoothing(slot: u32, motion: vec4f) -> Smoothing {
    return Smoothing(motion, cells[in_array(FITS, slot)], drag_of(slot), vec2f(0.0), vec2f(0.0));
}

fn smoothed(before: Smoothing, link: Link) -> Smoothing {
    let relative = cells[in_array(STARTS, link.slot)] - before.motion;
    let theirs = cells[in_array(FITS, link.slot)];
    let inverse_d_squared = 1.0 / max(dot(relative.xy, relative.xy), COINCIDENT_SQUARED);
    let closing = -dot(relative.zw, relative.xy);
    let excess = closing - 0.5 * dot(before.fit.xyz + theirs.xyz, terms(relative.xy));
    let aspect = max(-2.0 * dot(link.face, relative.xy) * inverse_d_squared, 0.0);
    let drag = min(before.drag, drag_of(link.slot));
    var after = before;
    after.push += link.face * theirs.w;
    after.impulse -= relative.xy * (damping(drag, aspect, closing, excess) * excess * inverse_d_squared);
    return after;
}

// `centring` is the cell pass's part of the shift.
fn shift_of(smoothing: Smoothing, centring: vec2f) -> vec2f {
    let share = batch.params.shift_share;
    return at_most(centring + smoothing.push * (SHIFT * share), MOST_SHIFT * share);
}
