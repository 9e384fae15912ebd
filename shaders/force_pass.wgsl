// The pass that ends each substep: the kick, collisions and the drift.

@compute @workgroup_size(WORKGROUP)
fn force_pass(@builtin(global_invocation_id) id: vec3u) {
    batch = uniforms;
    let slot = awake_slot(id);
    if slot >= batch.frame.slot_count {
        return;
    }
    let cell = cells[slot];
    let inverse_mass = cell.z;
    if inverse_mass == 0.0 {
        return;
    }
    let ring = ring_of(slot);
    let gradient = own_faces[head_of(slot)];
    var force = vec2f(links[head_of(slot)].x, links[head_of(slot)].y) + gradient * cell.w;
    if HAS_STRESS {
        force += own_stress_force(slot, gradient);
    }
    var k = 0u;
    // Tested at the end, as lavapipe would run the whole body once more to find that it is done.
    if ring.length > 0u { loop {
        let link = links[link_at(ring, k)];
        force += vec2f(link.x, link.y) * cells[link.slot].w;
        if HAS_STRESS {
            let tensor = matter[link.slot].tensor;
            force -= mat2x2f(tensor.xy, tensor.zw) * vec2f(link.x, link.y);
        }
        k++;
        continuing { break if k == ring.length; }
    } }
    expect_finished(k == ring.length);

    let params = batch.params;
    let before = motions[slot];
    // Its lead, its longest step and its flags.
    let frozen = motions[in_array(STEPS, slot)];
    let is_free = inverse_mass > 0.0;
    // The shift, and the impulse of the viscosity on noise.
    var smoothing: vec4f;
    if batch.frame.is_marked != 0u && is_free {
        smoothing = cells[in_array(SHIFTS, slot)];
    }
    let acceleration = select(vec2f(0.0), params.gravity + force * inverse_mass, is_free);
    let velocity = before.zw + smoothing.zw * inverse_mass + acceleration * params.dt;
    if HAS_BONDS && (u32(frozen.z) & IS_SOLID) != 0u {
        motions[in_array(BOND_MOTIONS, slot)] = vec4f(0.0, 0.0, velocity + matter[slot].vibration);
        return;
    }
    var moved = vec4f(smoothing.xy + (velocity + acceleration * frozen.x) * params.dt, velocity);
    if HAS_OBSTACLES {
        moved = vec4f(at_most(moved.xy, frozen.y), velocity);
        if ring.has_contact {
            moved = collide(contact_of(slot), before.xy, moved, abs(inverse_mass), params.dt);
        }
    }
    let free = before.xy + moved.xy;
    let position = clamp(free, params.walls_low + SKIN, params.walls_high - SKIN);
    motions[slot] = vec4f(position, select(vec2f(0.0), moved.zw, position == free));
}
