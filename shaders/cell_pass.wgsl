// The pass that starts each cycle: everything that reads the neighbours' positions, and the first
// substep's pressures.

// Tells the host how soon the tile needs new rings. The bits of floats that are not negative sort
// as the floats do.
fn report(rank: u32, around: Neighbourhood, geometry: Geometry, pressure: f32) {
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
        drift_rate = max(drift_rate, length(velocity) / slack);
    }
    atomicMax(&counters[batch.frame.first_report + rank], bitcast<u32>(drift_rate));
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
fn freeze_stress(around: Neighbourhood, geometry: Geometry, own: Coefficients, pressure: f32) {
    let params = batch.params;
    var shape = geometry.shape;
    let wet = geometry.wet;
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
    let core_load = geometry.squeeze * (0.25 * params.core);
    let excess = select(LARGE, pressure - wet.x / max(wet.y, 0.01), own.kind == GRANULAR && wet.y > 0.01);
    cells[in_array(SHAPES, around.slot)] = vec4f(shape[0], shape[1]);
    cells[in_array(SLIPS, around.slot)] = slip;
    motions[in_array(LOADS, around.slot)] = vec4f(core_load, excess + core_load, f32(is_unheld), f32(is_active));
}

// Whether the air reaches an open cell, as in `src/solver/cpu/surface.rs`.
fn is_in_air(around: Neighbourhood, free_arc: f32, may_pull: bool, mean: f32) -> bool {
    var is_sealed = may_pull && is_enclosed(mean) && free_arc < TORN_ARC;
    for (var k = 0u; k < around.ring.length && is_sealed && free_arc > SURFACE_ARC; k++) {
        let link = link_of(around.ring, k);
        is_sealed = is_enclosed(cells[link.slot].y) || all(link.face == vec2f(0.0));
    }
    return free_arc > SURFACE_ARC && !is_sealed;
}

// Draws the compression toward `aim`, which was measured. `may_drop` is for a cell that has no
// liquid round it to hold it.
fn relaxed(before: f32, aim: f32, may_drop: bool) -> f32 {
    let params = batch.params;
    let compression = select(before, min(max(before, min(aim, max(before, 0.0))), aim), may_drop);
    let most_rise = max(OVERLOAD * params.compression - compression, 0.0);
    return compression + min(clamp(aim - compression, -MOST_GAP, MOST_GAP) * params.relaxation, most_rise);
}

// The most stretch that makes suction in a cell that may pull.
fn suction_held(compression: f32, is_sucked: bool) -> f32 {
    let suction = SUCTION * batch.params.compression;
    return select(clamp(compression + CAVITATION * suction, 0.0, suction), suction, is_sucked);
}

@compute @workgroup_size(WORKGROUP)
fn cell_pass(@builtin(workgroup_id) group: vec3u, @builtin(global_invocation_id) id: vec3u) {
    batch = uniforms;
    let params = batch.params;
    let slot = awake_slot(group.y, id.x);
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
        report(group.y, around, geometry, cell.w);
    }

    var own: Coefficients;
    if HAS_STRESS || HAS_TENSION || HAS_BONDS {
        own = tables.coefficients[matter[slot].material];
    }
    if is_cut {
        damp_at_cuts(around.motion.zw, geometry.strain);
    }
    if HAS_STRESS {
        freeze_stress(around, geometry, own, cell.w);
    }
    let is_solid = own.kind == SOLID;
    let leads = !is_solid && geometry.free_arc < ALONE_ARC;
    var weight = params.gravity * select(0.0, 1.0 / cell.z, cell.z > 0.0);
    var force = geometry.force;
    if HAS_FIELDS {
        let of_fields = field_forces(around.motion, cell.z, geometry.free_arc, leads);
        weight += of_fields.weight;
        force += of_fields.weight + of_fields.drag;
    }
    var contact = 0u;
    if HAS_OBSTACLES && found.count > 0u {
        contact = freeze_contact(around, weight, cell.y * params.stiffness);
    }
    var may_pull = own.kind == LIQUID;
    if is_cut {
        add_weight(weight, cell.y * params.stiffness);
        for (var at = 0u; at < CUTS; at++) {
            force -= rotate(cuts[at].normal, vec2f(cuts[at].normal_force, cuts[at].tangent_force));
            may_pull &= planes[at].body == GROUND || (planes[at].wetting > 0.0 && own.tension > 0.0);
        }
    }
    // Grains and solids count as having no density.
    let has_interface = HAS_INTERFACES && geometry.is_unlike[BY_MASS];
    if HAS_TENSION {
        force += tension_force(around, geometry, own.tension, select(0.0, params.interface_tension, has_interface));
        if is_cut && own.tension > 0.0 {
            force += adhesion_force(own.tension, contact);
        }
    }

    let is_surface = is_in_air(around, geometry.free_arc, may_pull, cell.y);
    let is_sucked = may_pull && !is_surface && cell.y < 0.0;
    if is_sucked && geometry.free_arc > SURFACE_ARC {
        let suction = min(-CAVITY_SUCTION * cell.y, SUCTION * params.compression);
        force += (geometry.gradient + geometry.their_faces) * (suction * params.stiffness);
    }
    let centring = min(geometry.face_speed * CENTRING * params.cycle_time, MOST_CENTRING * params.shift_share);
    let shift = geometry.moment * select(centring / max(geometry.area, 0.1), 0.0, is_surface || has_interface);
    motions[in_array(STEPS, slot)] = vec4f(shift.x, step_limit, shift.y, f32(contact));
    cells[in_array(STARTS, slot)] = around.motion;

    let has_contact = found.count > 0u;
    let flow = whole_flow(slot, geometry.flow, has_contact);
    let measured = 1.0 + SURFACE_ALLOWANCE * clamp(geometry.free_arc, 0.0, FLAT_ARC) - max(geometry.area, 0.0);
    let aim = measured + (flow[0].x + flow[1].y) * select(0.0, params.lead, leads);
    let most = min(MOST_COUPLING, MOST_RINGING * params.least_mass / (params.dt * params.dt * params.stiffness));
    let share = most / max(geometry.coupling, most);
    let compression = relaxed(compressed(cell.x, flow, share), aim, is_surface || is_solid);
    let response = Response(share, select(0.0, -suction_held(compression, is_sucked), may_pull && !is_surface));
    // Shifting closes the gap that is left.
    cells[in_array(FITS, slot)] = vec4f(geometry.strain, aim - compression);
    // The neighbours are still reading this cell, so the force pass puts the new one in its place.
    let squeezed = vec4f(compression, select(cell.y, max(cell.y, 0.0), is_surface), cell.zw);
    cells[in_array(FIRST_CELLS, slot)] = pressurise(slot, squeezed, !is_surface, flow, response, has_contact);

    let bits = select(0u, CONTACT_BIT, has_contact) | select(0u, SOLID_BIT, is_solid) | select(0u, LEAD_BIT, leads);
    let head = vec2u(around.ring.length | bits, around.ring.rest);
    links[place_of(slot, HEAD)] = head;
    links[place_of(slot, HELD)] = bitcast<vec2u>(force);
    own_faces[place_of(slot, HEAD)] = head;
    own_faces[place_of(slot, HELD)] = bitcast<vec2u>(vec2f(response.share, response.least));
}
