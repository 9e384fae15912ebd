// The pass that starts each cycle: everything that reads the neighbours' positions.

// Tells the host how soon the tile needs new rings, how fast it moves, and whose edges are due
// for a flip. The bits of floats that are not negative sort as the floats do.
fn report(around: Neighbourhood, geometry: Geometry, pressure: f32) {
    let params = batch.params;
    let velocity = around.motion.zw;
    let ahead = select(around.motion.xy - params.walls_low, params.walls_high - around.motion.xy, velocity > vec2f(0.0));
    let to_walls = abs(velocity) / (max(ahead - RADIUS, vec2f(0.0)) + STALE_DRIFT);
    var drift_rate = max(geometry.drift_rate, max(to_walls.x, to_walls.y));
    let tangle = 1.0 - 1.0 / max(geometry.crowding * TANGLED, 1.0);
    drift_rate = max(drift_rate, tangle * sqrt(params.stiffness / params.least_mass));
    let overload = max(pressure - OVERLOAD * params.compression * params.stiffness, 0.0);
    drift_rate = max(drift_rate, sqrt(overload / params.least_mass));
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

// Stores the particle's obstacle cuts for the cycle, and returns their number in the pool.
fn freeze_contact(around: Neighbourhood, weight: vec2f, pressure: f32) -> u32 {
    var buoyancy: array<vec2f, MAX_CUTS>;
    var wetted: array<vec3f, MAX_CUTS>;
    for (var rank = 0u; rank < found.count && HAS_BODIES; rank++) {
        let hit = hit_on(found.pieces[rank], around.motion.xy);
        if hit.body != GROUND && found.distances[rank] < RADIUS {
            var stretch = wetted_stretch(around, hit);
            for (var at = WALL_CUTS; at < CUTS; at++) {
                if planes[at].body == hit.body {
                    let arm = around.motion.xy + stretch.zw - bodies[hit.body].pose.xy;
                    wetted[at] += vec3f(stretch.xy, cross2(arm, stretch.xy));
                    buoyancy[at] += stretch.xy * clamp(dot(weight, stretch.zw), -abs(pressure), abs(pressure));
                    stretch = vec4f(0.0);
                }
            }
        }
    }
    let number = atomicAdd(&counters[CONTACT_COUNT], 1u);
    if number >= batch.frame.most_contacts {
        atomicMax(&counters[0], TOO_MANY_CONTACTS);
        return 0u;
    }
    let contact = in_array(MOTION_ARRAYS, number * CONTACT_VECTORS);
    var count = 0u;
    for (var at = WALL_CUTS; at < CUTS; at++) {
        let plane = planes[at];
        let cut = cuts[at];
        let start = cut_in(contact, at - WALL_CUTS);
        if plane.distance != NO_PLANE.distance {
            count++;
            motions[start] = vec4f(plane.normal, plane.distance, f32(plane.body));
            if HAS_BODIES {
                let force = rotate(plane.normal, vec2f(cut.normal_force, cut.tangent_force));
                motions[start + 1u] = vec4f(plane.arm, force + buoyancy[at]);
                motions[start + 2u] = vec4f(wetted[at], (cut.face.y - cut.face.x) * (2.0 * plane.grip - 1.0));
            }
        }
    }
    motions[contact] = vec4f(found.unseen, f32(count), 0.0, 0.0);
    return number;
}

// Freezes what the stress needs of the cell, and adds friction to the cuts' forces.
fn freeze_stress(around: Neighbourhood, own: Coefficients, pressure: f32) {
    let params = batch.params;
    var shape: mat2x2f;
    var squeeze = 0.0;
    // The liquid neighbours' pressures, weighted by their faces, and the weights' sum.
    var wet: vec2f;
    var k = 0u;
    for (; k < around.ring.length; k++) {
        let spoke = spoke_at(around, k);
        let face = own_faces[link_at(around.ring, k)];
        shape -= outer(spoke.offset, face);
        squeeze += max(CORE * sqrt(spoke.length_squared) - spoke.length_squared, 0.0);
        if HAS_WET_GRAINS && tables.coefficients[matter[spoke.slot].material].kind == LIQUID {
            wet += vec2f(cells[spoke.slot].w, 1.0) * length(face);
        }
    }
    expect_finished(k == around.ring.length);

    // A solid's bonds carry its shear. Friction is for where it touches a boundary, and for debris.
    var bonds = 0u;
    for (var bond = 0u; bond < MAX_BONDS && HAS_BONDS; bond++) {
        bonds += u32(own.kind == SOLID && matter[around.slot].lengths[bond] > 0.0);
    }
    var is_active = bonds < 2u;
    var is_unheld = true;
    var slip: vec4f;
    for (var at = 0u; at < CUTS; at++) {
        let cut = cuts[at];
        let face_length = cut.face.y - cut.face.x;
        is_active |= face_length > 0.0;
        is_unheld &= face_length * cut.grip <= 0.0;
        shape += outer(cut.normal * cut.distance, cut.normal * face_length);
        slip += cut.normal.xxyy * cut.normal.xxyy * cut.normal.xyxy * (face_length * (1.0 - cut.grip));
        // A lone grain has no stress, and would roll for ever.
        let limit = select(own.friction * max(cut.normal_force, 0.0) * cut.grip, 0.0, own.kind == LIQUID);
        let slide = cross2(cut.normal, around.motion.zw - cut.velocity);
        cuts[at].tangent_force += clamp(slide * (MOST_BRAKING * params.cut_mass / params.cycle_time), -limit, limit);
    }
    let core_load = squeeze * (0.25 * params.core);
    let excess = select(LARGE, pressure - wet.x / max(wet.y, 0.01), own.kind == GRANULAR && wet.y > 0.01);
    cells[in_array(SHAPES, around.slot)] = vec4f(shape[0], shape[1]);
    cells[in_array(SLIPS, around.slot)] = slip;
    motions[in_array(LOADS, around.slot)] = vec4f(core_load, excess + core_load, f32(is_unheld), f32(is_active));
}

// Whether the air reaches an open cell, as in `src/solver/cpu/surface.rs`.
fn is_in_air(around: Neighbourhood, free_arc: f32, may_pull: bool, mean: f32) -> bool {
    var is_sealed = may_pull && is_enclosed(mean) && free_arc < TORN_ARC;
    for (var k = 0u; k < around.ring.length && is_sealed && free_arc > SURFACE_ARC; k++) {
        let link = links[link_at(around.ring, k)];
        is_sealed = is_enclosed(cells[link.slot].y) || link.x * link.x + link.y * link.y == 0.0;
    }
    return free_arc > SURFACE_ARC && !is_sealed;
}

@compute @workgroup_size(WORKGROUP)
fn cell_pass(@builtin(global_invocation_id) id: vec3u) {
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
    let around = Neighbourhood(slot, motions[slot], ring_of(slot));
    var step_limit = LARGE;
    if HAS_OBSTACLES {
        let range = find_contacts(slot, around.motion);
        step_limit = (range - SKIN - params.obstacle_speed * params.cycle_time) * (params.dt / params.cycle_time);
    }
    place_cuts(around.motion.xy);
    let geometry = measure(around);
    if HAS_REPORTS && batch.frame.is_marked != 0u {
        report(around, geometry, cell.w);
    }

    var own: Coefficients;
    if HAS_STRESS || HAS_TENSION || HAS_BONDS {
        own = tables.coefficients[matter[slot].material];
    }
    if is_cut {
        damp_at_cuts(around.motion.zw, geometry.strain);
    }
    if HAS_STRESS {
        freeze_stress(around, own, cell.w);
    }
    let weight = params.gravity * select(0.0, 1.0 / cell.z, cell.z > 0.0);
    var contact = 0u;
    if HAS_OBSTACLES && found.count > 0u {
        contact = freeze_contact(around, weight, cell.y * params.stiffness);
    }
    var force = geometry.force;
    var may_pull = own.kind == LIQUID;
    if is_cut {
        add_weight(weight, cell.y * params.stiffness);
        for (var at = 0u; at < CUTS; at++) {
            force -= rotate(cuts[at].normal, vec2f(cuts[at].normal_force, cuts[at].tangent_force));
            may_pull &= planes[at].body == GROUND;
        }
    }
    let has_interface = HAS_INTERFACES && is_at_interface(around);
    if HAS_TENSION {
        force += tension_force(around, own.tension, select(0.0, params.interface_tension, has_interface));
    }

    let is_surface = is_in_air(around, geometry.free_arc, may_pull, cell.y);
    let is_sucked = may_pull && !is_surface && cell.y < 0.0;
    if is_sucked && geometry.free_arc > SURFACE_ARC {
        let suction = min(-CAVITY_SUCTION * cell.y, SUCTION * params.compression);
        force += (geometry.gradient + geometry.their_faces) * (suction * params.stiffness);
    }
    links[head_of(slot)] = Link(around.ring.length | select(0u, CONTACT_BIT, found.count > 0u), force.x, force.y);
    own_faces[head_of(slot)] = geometry.gradient;

    let is_solid = own.kind == SOLID;
    let lead = select(params.lead, 0.0, is_solid || geometry.free_arc >= ALONE_ARC);
    let flags = u32(is_surface) * AT_SURFACE + u32(is_sucked) * IS_SUCKED + u32(may_pull) * MAY_PULL + u32(is_solid) * IS_SOLID;
    motions[in_array(STEPS, slot)] = vec4f(lead, step_limit, f32(flags), f32(contact));
    let measured = 1.0 + SURFACE_ALLOWANCE * clamp(geometry.free_arc, 0.0, FLAT_ARC) - max(geometry.area, 0.0);
    cells[in_array(FITS, slot)] = vec4f(geometry.strain, measured);
    cells[in_array(RESPONSES, slot)] = vec4f(MOST_COUPLING / max(geometry.coupling, MOST_COUPLING), 0.0, 0.0, 0.0);
    let centring = min(geometry.face_speed * CENTRING * params.cycle_time, MOST_CENTRING * params.shift_share);
    let shift = geometry.moment * select(centring / max(geometry.area, 0.1), 0.0, is_surface || has_interface);
    cells[in_array(SHIFTS, slot)] = vec4f(shift, 0.0, 0.0);
}
