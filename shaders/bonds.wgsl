// The short steps in which solids make a substep's drift, as in `src/solver/cpu/bonds.rs`. Each
// reads displacements and velocities from one array, and writes the other.

// The slot of an invocation over the list of solids, or none past its end.
fn solid_slot(id: vec3u) -> u32 {
    let place = id.y * TILE + id.x;
    if place >= batch.frame.solid_count {
        return batch.frame.slot_count;
    }
    return atomicLoad(&counters[batch.frame.first_solid + place]);
}

// Both ends of a bond compute the same length, so they break it in the same step.
@compute @workgroup_size(WORKGROUP)
fn step_bonds(@builtin(global_invocation_id) id: vec3u) {
    batch = uniforms;
    let params = batch.params;
    let slot = solid_slot(id);
    if slot >= batch.frame.slot_count {
        return;
    }
    let source = BOND_MOTIONS + batch.frame.is_marked;
    let own = tables.coefficients[matter[slot].material];
    let start = motions[slot].xy;
    let before = motions[in_array(source, slot)];
    var force: vec2f;
    for (var k = 0u; k < MAX_BONDS; k++) {
        let rest = matter[slot].lengths[k];
        if rest > 0.0 {
            let partner = matter[slot].partners[k];
            let relative = motions[in_array(source, partner)] - before;
            let offset = (motions[partner].xy - start) + relative.xy;
            let inverse_d = inverseSqrt(max(dot(offset, offset), COINCIDENT_SQUARED));
            let stretch = dot(offset, offset) * inverse_d - rest;
            if abs(stretch) <= rest * own.breaking_strain {
                let rate = dot(relative.zw, offset) * inverse_d;
                force += offset * ((own.spring * stretch + own.dashpot * rate) * inverse_d);
            } else {
                matter[slot].lengths[k] = 0.0;
            }
        }
    }
    let dt = params.dt / f32(params.bond_steps);
    let inverse_mass = cells[slot].z;
    let velocity = before.zw + force * (max(inverse_mass, 0.0) * dt);
    let free = before.xy + velocity * dt;
    let inside = clamp(free, params.walls_low + SKIN - start, params.walls_high - SKIN - start);
    var after = vec4f(inside, select(vec2f(0.0), velocity, inside == free));
    if HAS_OBSTACLES && ring_of(slot).has_contact {
        let so_far = vec4f(before.xy, 0.0, 0.0);
        after = so_far + collide(contact_of(slot), start + before.xy, after - so_far, abs(inverse_mass), dt);
    }
    motions[in_array(BOND_MOTIONS + 1u - batch.frame.is_marked, slot)] = after;
}

@compute @workgroup_size(WORKGROUP)
fn finish_bonds(@builtin(global_invocation_id) id: vec3u) {
    batch = uniforms;
    let params = batch.params;
    let slot = solid_slot(id);
    if slot >= batch.frame.slot_count {
        return;
    }
    let moved = motions[in_array(BOND_MOTIONS + params.bond_steps % 2u, slot)];
    let velocity = select(moved.zw, moved.xy / params.dt, params.bond_steps > 1u);
    matter[slot].vibration = moved.zw - velocity;
    var step = moved.xy;
    if HAS_OBSTACLES && !ring_of(slot).has_contact {
        step = at_most(step, motions[in_array(STEPS, slot)].y);
    }
    motions[slot] = vec4f(clamp(motions[slot].xy + step, params.walls_low + SKIN, params.walls_high - SKIN), velocity);
}
