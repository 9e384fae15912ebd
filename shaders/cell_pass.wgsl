// The first pass: everything that reads the neighbours' motions.

fn pose_of(body: u32) -> vec4f {
    return bodies[body].pose;
}

// Gives a body the force of `stress` on the stretch of `hit` that the particle wets, as `traction`
// does in `src/solver/cpu/bodies.rs`.
fn apply_traction(hub: Hub, hit: Hit, stress: mat2x2f) {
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
    for (; k < hub.ring.length; k++) {
        let spoke = spoke_at(hub, k);
        let depth = dot(spoke.offset, normal);
        if spoke.length_squared > 0.0 && (is_circle || depth < distance) {
            let limit = 0.5 * spoke.length_squared - distance * depth;
            span = narrowed(span, safe_inverse(dot(spoke.offset, tangent)), limit);
        }
    }
    expect_finished(k == hub.ring.length);
    if is_wet && chord > 0.0 && span.y > span.x {
        let pull = stress * normal * (span.y - span.x);
        let force = -select(normal * dot(normal, pull), pull, (hit.flags & GRIP) != 0u);
        let middle = select(0.5 * (span.x + span.y), 0.0, is_circle);
        let arm = hub.motion.xy + normal * distance + tangent * middle - pose_of(hit.body).xy;
        react(hit.body, arm, force * batch.params.dt);
    }
}

fn push_bodies(hub: Hub, stress: mat2x2f) {
    for (var at = WALL_CUTS; at < CUTS; at++) {
        if planes[at].body != GROUND {
            react(planes[at].body, planes[at].arm, rotate(planes[at].normal, vec2f(cuts[at].push, cuts[at].rub)) * batch.params.dt);
        }
    }
    for (var rank = 0u; rank < found.count; rank++) {
        let hit = hit_on(found.pieces[rank], hub.motion.xy);
        if hit.body != GROUND {
            apply_traction(hub, hit, stress);
        }
    }
}

// Tells the host how soon the tile needs new rings, how fast it moves, and whose edges are due
// for a flip. The bits of floats that are not negative sort as the floats do.
fn report(hub: Hub, geometry: Geometry) {
    let params = batch.params;
    let velocity = hub.motion.zw;
    let ahead = select(hub.motion.xy - params.walls_low, params.walls_high - hub.motion.xy, velocity > vec2f(0.0));
    let to_walls = abs(velocity) / (max(ahead - RADIUS, vec2f(0.0)) + STALE_DRIFT);
    var urgency = max(geometry.urgency, max(to_walls.x, to_walls.y));
    let tangle = 1.0 - 1.0 / max(geometry.crowding * TANGLED, 1.0);
    urgency = max(urgency, tangle * sqrt(params.stiffness / params.least_mass));
    if HAS_OBSTACLES {
        let slack = max(found.nearest - RADIUS, 0.0) + 2.0 * STALE_DRIFT;
        urgency = max(urgency, (length(velocity) + params.obstacle_speed) / slack);
    }
    let start = batch.frame.first_report + hub.slot / TILE * REPORT_WORDS;
    atomicMax(&tallies[start], bitcast<u32>(urgency));
    atomicMax(&tallies[start + 1u], bitcast<u32>(length(velocity)));
    if geometry.is_suspect {
        atomicOr(&tallies[start + 2u + hub.slot % TILE / 32u], 1u << (hub.slot % 32u));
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
    let hub = Hub(slot, motions[slot], ring_of(slot));
    if HAS_OBSTACLES {
        find_contacts(hub.motion);
    }
    place_cuts(hub.motion.xy);
    let geometry = measure(hub);
    cell = pressurise(cell, geometry);
    cells[slot] = cell;
    if HAS_REPORTS && batch.frame.is_last != 0u {
        report(hub, geometry);
    }

    var stressed: Stressed;
    if HAS_STRESS || HAS_TENSION || HAS_BONDS {
        stressed = material_forces(hub, cell.pressure);
    }
    let force = geometry.force + geometry.gradient * cell.pressure + stressed.force;
    links[head_of(slot)] = Link(hub.ring.length | select(0u, CONTACT_BIT, found.count > 0u), force.x, force.y);
    if HAS_BODIES && found.count > 0u {
        push_bodies(hub, stressed.tensor - mat2x2f(cell.pressure, 0.0, 0.0, cell.pressure));
    }
}
