// The first pass: everything that reads the neighbours' motions.

fn pose_of(body: u32) -> vec4f {
    return bodies[body].pose;
}

// Gives a body the force of `stress` on the stretch of `hit` that the particle wets, as `traction`
// does in `src/solver/cpu/bodies.rs`.
fn apply_traction(around: Neighbourhood, hit: Hit, stress: mat2x2f) {
    let is_circle = hit.radius > 0.0;
    var normal = normalize_or(select(perp(hit.b - hit.a), hit.a, is_circle), vec2f(0.0));
    var is_wet = any(normal != vec2f(0.0));
    if dot(normal, hit.a) < 0.0 {
        is_wet &= (hit.flags & FILLED) == 0u;
        normal = -normal;
    }
    let tangent = perp(normal);
    let distance = max(dot(normal, hit.a) - hit.radius, 0.0);
    let chord = sqrt(max(RADIUS * RADIUS - distance * distance, 0.0));
    var span = vec2f(-chord, chord);
    if !is_circle {
        let ends = vec2f(dot(tangent, hit.a), dot(tangent, hit.b));
        let corners = select(ends, ends.yx, ends.x > ends.y);
        span = select(span, corners, vec2(corners.x > -chord - CORNER_SNAP, corners.y < chord + CORNER_SNAP));
    }
    var k = 0u;
    for (; k < around.ring.length; k++) {
        let spoke = spoke_at(around, k);
        let depth = dot(spoke.offset, normal);
        if spoke.length_squared > 0.0 && (is_circle || depth < distance) {
            let limit = 0.5 * spoke.length_squared - distance * depth;
            span = narrowed(span, safe_inverse(dot(spoke.offset, tangent)), limit);
        }
    }
    expect_finished(k == around.ring.length);
    if is_wet && chord > 0.0 && span.y > span.x {
        let pull = stress * normal * (span.y - span.x);
        let force = -select(normal * dot(normal, pull), pull, (hit.flags & GRIP) != 0u);
        let middle = select(0.5 * (span.x + span.y), 0.0, is_circle);
        let arm = around.motion.xy + normal * distance + tangent * middle - pose_of(hit.body).xy;
        react(hit.body, arm, force * batch.params.dt);
    }
}

fn push_bodies(around: Neighbourhood, stress: mat2x2f) {
    for (var at = WALL_CUTS; at < CUTS; at++) {
        if planes[at].body != GROUND {
            react(planes[at].body, planes[at].arm, rotate(planes[at].normal, vec2f(cuts[at].normal_force, cuts[at].tangent_force)) * batch.params.dt);
        }
    }
    for (var rank = 0u; rank < found.count; rank++) {
        let hit = hit_on(found.pieces[rank], around.motion.xy);
        if hit.body != GROUND {
            apply_traction(around, hit, stress);
        }
    }
}

// Tells the host how soon the tile needs new rings, how fast it moves, and whose edges are due
// for a flip. The bits of floats that are not negative sort as the floats do.
fn report(around: Neighbourhood, geometry: Geometry) {
    let params = batch.params;
    let velocity = around.motion.zw;
    let ahead = select(around.motion.xy - params.walls_low, params.walls_high - around.motion.xy, velocity > vec2f(0.0));
    let to_walls = abs(velocity) / (max(ahead - RADIUS, vec2f(0.0)) + STALE_DRIFT);
    var drift_rate = max(geometry.drift_rate, max(to_walls.x, to_walls.y));
    let tangle = 1.0 - 1.0 / max(geometry.crowding * TANGLED, 1.0);
    drift_rate = max(drift_rate, tangle * sqrt(params.stiffness / params.least_mass));
    if HAS_OBSTACLES {
        let slack = max(found.nearest - RADIUS, 0.0) + 2.0 * STALE_DRIFT;
        drift_rate = max(drift_rate, (length(velocity) + params.obstacle_speed) / slack);
    }
    let start = batch.frame.first_report + around.slot / TILE * REPORT_WORDS;
    atomicMax(&counters[start], bitcast<u32>(drift_rate));
    atomicMax(&counters[start + 1u], bitcast<u32>(length(velocity)));
    if geometry.is_suspect {
        atomicOr(&counters[start + 2u + around.slot % TILE / 32u], 1u << (around.slot % 32u));
    }
}

@compute @workgroup_size(WORKGROUP)
fn cell_pass(@builtin(global_invocation_id) id: vec3u) {
    batch = uniforms;
    let slot = awake_slot(id);
    if slot >= batch.frame.slot_count {
        return;
    }
    var cell = cells[slot];
    if cell.inverse_mass == 0.0 {
        return;
    }
    let around = Neighbourhood(slot, motions[slot], ring_of(slot));
    if HAS_OBSTACLES {
        find_contacts(around.motion);
    }
    place_cuts(around.motion.xy);
    let geometry = measure(around);
    cell = pressurise(cell, geometry);
    cells[slot] = cell;
    if HAS_REPORTS && batch.frame.is_last != 0u {
        report(around, geometry);
    }

    var stressed: Stressed;
    if HAS_STRESS || HAS_TENSION || HAS_BONDS {
        stressed = material_forces(around, cell.pressure);
    }
    let force = geometry.force + geometry.gradient * cell.pressure + stressed.force;
    links[head_of(slot)] = Link(around.ring.length | select(0u, CONTACT_BIT, found.count > 0u), force.x, force.y);
    if HAS_BODIES && found.count > 0u {
        push_bodies(around, stressed.tensor - mat2x2f(cell.pressure, 0.0, 0.0, cell.pressure));
    }
}
