// A substep of a cell's compression and stress, as in `src/solver/cpu/pressure_pass.rs`. The cell
// pass takes a cycle's first, and the pressure pass the others.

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

// How a cell answers the flow through a cycle.
struct Response {
    // The share of a change of area that becomes compression.
    share: f32,
    // The least compression that makes pressure.
    least: f32,
}

// Completes the velocity gradient from the part that crosses the faces.
fn whole_flow(slot: u32, across_faces: mat2x2f, has_contact: bool) -> mat2x2f {
    var flow = across_faces;
    if HAS_STRESS {
        flow += slip_flow(slot);
    }
    if HAS_BODIES && has_contact {
        flow += boundary_flow(contact_of(slot));
    }
    return flow;
}

fn compressed(compression: f32, flow: mat2x2f, share: f32) -> f32 {
    return clamp(compression - (flow[0].x + flow[1].y) * share * batch.params.dt, -MOST_STRETCH, MOST_COMPRESSION);
}

// Gives `cell`, whose compression is new already, its pressure and its new mean. Also advances the
// stress and pushes the bodies.
fn pressurise(slot: u32, cell: vec4f, is_sealed: bool, flow: mat2x2f, response: Response, has_contact: bool) -> vec4f {
    let params = batch.params;
    let excess = max(cell.x, response.least) - cell.y;
    let damped = cell.x + SOUND_DAMPING * excess - RATE_DAMPING * params.dt * (flow[0].x + flow[1].y) * response.share;
    let pressure = max(damped, response.least) * params.stiffness;
    var stress: mat2x2f;
    if HAS_STRESS {
        stress = advance_stress(slot, flow, pressure, damped <= response.least);
    }
    if HAS_BODIES && has_contact {
        push_bodies(contact_of(slot), pressure, stress);
    }
    var mean = cell.y + excess * params.smoothing;
    mean = select(LEAST_COMPRESSION, mean, abs(mean) > LEAST_COMPRESSION);
    let flagged = bitcast<f32>((bitcast<u32>(mean) & ~1u) | u32(is_sealed));
    return vec4f(select(0.0, cell.x, abs(cell.x) > LEAST_COMPRESSION), flagged, cell.z, pressure);
}
