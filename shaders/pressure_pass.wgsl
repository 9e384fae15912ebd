// The pass that starts each substep, as in `src/solver/cpu/pressure_pass.rs`.

// All of `v` at a no-slip cut, and its normal part at a slip one, times the face's length.
fn transmitted(v: vec2f, normal: vec2f, signed_length: f32) -> vec2f {
    return select(normal * dot(v, normal), v, signed_length > 0.0) * abs(signed_length);
}

// What the bodies' motion adds to a particle's velocity gradient.
fn boundary_flow(contact: u32) -> mat2x2f {
    var flow: mat2x2f;
    let count = u32(motions[contact].y);
    for (var k = 0u; k < count; k++) {
        let cut = cut_in(contact, k);
        let plane = motions[cut];
        let velocity = velocity_at(u32(plane.w), motions[cut + 1u].xy);
        flow += outer(transmitted(velocity, plane.xy, motions[cut + 2u].w), plane.xy);
    }
    return flow;
}

// Gives the bodies a substep of a particle's pressure, its stress and its held forces.
fn push_bodies(contact: u32, pressure: f32, stress: mat2x2f) {
    let count = u32(motions[contact].y);
    for (var k = 0u; k < count; k++) {
        let cut = cut_in(contact, k);
        let plane = motions[cut];
        if u32(plane.w) != GROUND {
            let held = motions[cut + 1u];
            let wetted = motions[cut + 2u];
            let force = held.zw - transmitted(stress * plane.xy, plane.xy, wetted.w);
            react(u32(plane.w), (vec3f(force, cross2(held.xy, force)) + wetted.xyz * pressure) * batch.params.dt);
        }
    }
}

// Draws the compression toward what was measured, and leaves the gap for shifting to close.
// Returns the compression, and the least that makes pressure.
fn reconcile(slot: u32, before: f32, growth: f32, lead: f32, flags: u32) -> vec2f {
    let params = batch.params;
    let fit = cells[in_array(FITS, slot)];
    let aim = fit.w + growth * lead;
    var compression = before;
    if (flags & (AT_SURFACE | IS_SOLID)) != 0u {
        compression = min(max(before, min(aim, max(before, 0.0))), aim);
    }
    let most_rise = max(OVERLOAD * params.compression - compression, 0.0);
    compression += min(clamp(aim - compression, -MOST_GAP, MOST_GAP) * params.relaxation, most_rise);
    cells[in_array(FITS, slot)] = vec4f(fit.xyz, aim - compression);
    let suction = SUCTION * params.compression;
    let held = select(clamp(compression + CAVITATION * suction, 0.0, suction), suction, (flags & IS_SUCKED) != 0u);
    return vec2f(compression, select(0.0, -held, (flags & (MAY_PULL | AT_SURFACE)) == MAY_PULL));
}

@compute @workgroup_size(WORKGROUP)
fn pressure_pass(@builtin(global_invocation_id) id: vec3u) {
    batch = uniforms;
    let params = batch.params;
    let slot = awake_slot(id);
    if slot >= batch.frame.slot_count {
        return;
    }
    let cell = cells[slot];
    if cell.z == 0.0 {
        return;
    }
    let ring = ring_of(slot);
    let velocity = motions[slot].zw;
    let gradient = own_faces[head_of(slot)];
    var flow = outer(velocity, gradient);
    if HAS_STRESS {
        flow = own_flow(slot, velocity, gradient);
    }
    var k = 0u;
    // Tested at the end, as lavapipe would run the whole body once more to find that it is done.
    if ring.length > 0u { loop {
        flow -= outer(motions[links[link_at(ring, k)].slot].zw, own_faces[link_at(ring, k)]);
        k++;
        continuing { break if k == ring.length; }
    } }
    expect_finished(k == ring.length);
    if HAS_BODIES && ring.has_contact {
        flow += boundary_flow(contact_of(slot));
    }

    let growth = flow[0].x + flow[1].y;
    // The share of a change of area that becomes compression, and the least that makes pressure.
    var response = cells[in_array(RESPONSES, slot)].xy;
    var compression = clamp(cell.x - growth * response.x * params.dt, -MOST_STRETCH, MOST_COMPRESSION);
    var mean = cell.y;
    var flag = u32(is_enclosed(cell.y));
    if IS_FIRST_SUBSTEP {
        let frozen = motions[in_array(STEPS, slot)];
        let flags = u32(frozen.z);
        let reconciled = reconcile(slot, compression, growth, frozen.x, flags);
        compression = reconciled.x;
        response.y = reconciled.y;
        cells[in_array(RESPONSES, slot)] = vec4f(response, 0.0, 0.0);
        flag = u32((flags & AT_SURFACE) == 0u);
        mean = select(max(mean, 0.0), mean, flag == 1u);
        if ring.has_contact {
            // The cell pass is over, so the next may number its contacts from the start.
            atomicStore(&counters[CONTACT_COUNT], 0u);
        }
    }
    let excess = max(compression, response.y) - mean;
    let damped = compression + SOUND_DAMPING * excess - RATE_DAMPING * params.dt * growth * response.x;
    let pressure = max(damped, response.y) * params.stiffness;
    mean += excess * params.smoothing;
    mean = select(LEAST_COMPRESSION, mean, abs(mean) > LEAST_COMPRESSION);
    let flagged = bitcast<f32>((bitcast<u32>(mean) & ~1u) | flag);
    cells[slot] = vec4f(select(0.0, compression, abs(compression) > LEAST_COMPRESSION), flagged, cell.z, pressure);

    var stress: mat2x2f;
    if HAS_STRESS {
        stress = advance_stress(slot, flow, pressure, damped <= response.y);
    }
    if HAS_BODIES && ring.has_contact {
        push_bodies(contact_of(slot), pressure, stress);
    }
}
