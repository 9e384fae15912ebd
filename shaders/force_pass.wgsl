// The pass that ends each substep: the kick, collisions and the drift.

@group(0) @binding(4) var<storage, read_write> faces: array<vec4u>;

var<private> force: vec2f;
var<private> smoothing: Smoothing;

fn add_link(link: Link, is_own: bool) {
    force += link.face * cells[in_array(select(0u, FIRST_CELLS, IS_FIRST_SUBSTEP), link.slot)].w;
    if HAS_STRESS {
        let tensor = matter[link.slot].tensor;
        force -= mat2x2f(tensor.xy, tensor.zw) * link.face;
    }
    if IS_FIRST_SUBSTEP && is_own {
        smoothing.push += link.face * smoothing.fit.w;
    } else if IS_FIRST_SUBSTEP {
        smoothing = smoothed(smoothing, link);
    }
}

@compute @workgroup_size(WORKGROUP)
fn force_pass(@builtin(workgroup_id) group: vec3u, @builtin(global_invocation_id) id: vec3u) {
    batch = uniforms;
    let params = batch.params;
    let slot = awake_slot(group.y, id.x);
    if IS_FIRST_SUBSTEP && HAS_OBSTACLES && id.x + id.y == 0u {
        // The cell pass is over, so the next may number its contacts from the start.
        atomicStore(&counters[CONTACT_COUNT], 0u);
    }
    let inverse_mass = cells[slot].z;
    if inverse_mass == 0.0 {
        return;
    }
    let before = motions[slot];
    if IS_FIRST_SUBSTEP {
        cells[slot] = cells[in_array(FIRST_CELLS, slot)];
        smoothing = begin_smoothing(slot, before);
    }
    let head = add_links(slot);
    force += head.held;
    if HAS_STRESS {
        force += slip_force(slot);
    }

    let is_free = inverse_mass > 0.0;
    let acceleration = select(vec2f(0.0), params.gravity + force * inverse_mass, is_free);
    var velocity = before.zw + acceleration * params.dt;
    var shift: vec2f;
    if IS_FIRST_SUBSTEP && is_free {
        velocity += smoothing.impulse * inverse_mass;
        shift = shift_of(smoothing, motions[in_array(STEPS, slot)].xz);
    }
    if HAS_BONDS && (head.word & SOLID_BIT) != 0u {
        motions[in_array(BOND_MOTIONS, slot)] = vec4f(0.0, 0.0, velocity + matter[slot].vibration);
        return;
    }
    let lead = select(0.0, params.lead, (head.word & LEAD_BIT) != 0u);
    var moved = vec4f(shift + (velocity + acceleration * lead) * params.dt, velocity);
    if HAS_OBSTACLES {
        moved = vec4f(at_most(moved.xy, motions[in_array(STEPS, slot)].y), velocity);
        if (head.word & CONTACT_BIT) != 0u {
            moved = collide(contact_of(slot), before.xy, moved, abs(inverse_mass), params.dt);
        }
    }
    let free = before.xy + moved.xy;
    let position = clamp(free, params.walls_low + SKIN, params.walls_high - SKIN);
    motions[slot] = vec4f(position, select(vec2f(0.0), moved.zw, position == free));
}
