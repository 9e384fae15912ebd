// The last pass: the neighbours' pressures, the kick, collisions and the drift.

// The contacts must be those that the cell pass found, before the bodies moved.
fn pose_of(body: u32) -> vec4f {
    return bodies[body].earlier_pose;
}

// Takes from `kicked` whatever would carry the particle through a plane. Returns the displacement
// for this substep, then the velocity.
fn collide(kicked: vec2f, inverse_mass: f32) -> vec4f {
    let dt = batch.params.dt;
    var velocity = kicked;
    var step = velocity * dt;
    var retreats: array<f32, MAX_CUTS>;
    var stopped: array<f32, MAX_CUTS>;
    var softness: array<f32, MAX_CUTS>;
    for (var at = WALL_CUTS; at < MAX_CUTS && HAS_BODIES; at++) {
        retreats[at] = dot(velocity_at(planes[at].body, planes[at].arm), planes[at].normal);
        let body = planes[at].body;
        let lever = cross2(planes[at].arm, planes[at].normal);
        let give = bodies[body].inverse_mass + lever * lever * bodies[body].inverse_inertia;
        softness[at] = IMPACTS * bodies[body].extent * give / inverse_mass;
    }
    for (var sweep = 0u; sweep < 3u; sweep++) {
        for (var at = 0u; at < MAX_CUTS; at++) {
            let normal = planes[at].normal;
            let room = planes[at].distance - SKIN;
            // An overlap moves the particle out without leaving it any speed.
            step -= normal * max(dot(step, normal) - retreats[at] * dt - room, 0.0);
            let excess = max(dot(velocity, normal) - retreats[at] - max(room, 0.0) / dt, 0.0);
            let taken = excess / (1.0 + softness[at]);
            velocity -= normal * taken;
            stopped[at] += taken;
        }
    }
    // In a sharp wedge the sweeps above need not settle; fixed pieces hold regardless.
    let longest = max(found.unseen - 0.5 * SKIN, 0.0);
    if length(step) > longest {
        step *= longest / length(step);
    }
    for (var at = 0u; at < MAX_CUTS; at++) {
        let advance = dot(step, planes[at].normal);
        let room = max(planes[at].distance - 0.5 * SKIN, 0.0);
        if planes[at].body == GROUND && advance > room {
            step *= room / advance;
        }
    }
    for (var at = WALL_CUTS; at < MAX_CUTS && HAS_BODIES; at++) {
        if planes[at].body != GROUND && stopped[at] > 0.0 {
            react(planes[at].body, planes[at].arm, planes[at].normal * (stopped[at] / inverse_mass));
        }
    }
    return vec4f(step, velocity);
}

@compute @workgroup_size(WORKGROUP)
fn force_pass(@builtin(global_invocation_id) id: vec3u) {
    batch = uniforms;
    let slot = awake_slot(id);
    if slot >= batch.frame.slot_count {
        return;
    }
    let inverse_mass = cells[slot].inverse_mass;
    if inverse_mass == 0.0 {
        return;
    }
    let ring = ring_of(slot);
    var force = vec2f(links[head_of(slot)].x, links[head_of(slot)].y);
    var k = 0u;
    // Tested at the end, as lavapipe would run the whole body once more to find that it is done.
    if ring.length > 0u { loop {
        let link = links[link_at(ring, k)];
        force += vec2f(link.x, link.y) * cells[link.slot].pressure;
        if HAS_STRESS {
            let tensor = matter[link.slot].tensor;
            force -= mat2x2f(tensor.xy, tensor.zw) * wide_faces[link_at(ring, k)];
        }
        k++;
        continuing { break if k == ring.length; }
    } }
    expect_finished(k == ring.length);

    let params = batch.params;
    let before = motions[slot];
    var velocity = before.zw + (params.gravity + force * inverse_mass) * select(0.0, params.dt, inverse_mass > 0.0);
    if HAS_OBSTACLES {
        // No kick may carry a particle beyond the range in which it looked for obstacles.
        let closing = length(before.zw) + params.obstacle_speed;
        let limit = max(2.0 * closing, (RADIUS - SKIN) / params.dt) - params.obstacle_speed;
        velocity *= min(limit * inverseSqrt(max(dot(velocity, velocity), 1e-20)), 1.0);
    }
    var moved = vec4f(velocity * params.dt, velocity);
    if HAS_OBSTACLES && ring.has_contact {
        find_contacts(before);
        moved = collide(velocity, abs(inverse_mass));
    }
    let free = before.xy + moved.xy;
    let position = clamp(free, params.walls_low + SKIN, params.walls_high - SKIN);
    motions[slot] = vec4f(position, select(vec2f(0.0), moved.zw, position == free));
}
