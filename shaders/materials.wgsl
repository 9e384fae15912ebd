// Bonds, surface tension and stress, as in the files of those names in `src/solver/cpu`.

// The bonds' force on the particle, and how many it has left. Both ends of a bond compute the
// same length, so they break it in the same substep.
fn bond_pull(around: Neighbourhood, own: Coefficients) -> vec3f {
    var total: vec3f;
    for (var k = 0u; k < MAX_BONDS; k++) {
        let rest = matter[around.slot].lengths[k];
        if rest > 0.0 {
            let relative = motions[matter[around.slot].partners[k]] - around.motion;
            let d_squared = dot(relative.xy, relative.xy);
            let inverse_d = inverseSqrt(max(d_squared, COINCIDENT_SQUARED));
            let stretch = d_squared * inverse_d - rest;
            if abs(stretch) <= rest * own.breaking_strain {
                let rate = dot(relative.zw, relative.xy) * inverse_d;
                total += vec3f(relative.xy * ((own.spring * stretch + own.dashpot * rate) * inverse_d), 1.0);
            } else {
                matter[around.slot].lengths[k] = 0.0;
            }
        }
    }
    return total;
}

// How much of `ends` is outside `−inner..inner`.
fn beyond(ends: vec2f, inner: f32) -> f32 {
    let outside = ends - clamp(ends, vec2f(-inner), vec2f(inner));
    return outside.y - outside.x;
}

// The pull per unit of σ. Other materials count as outside, and walls as mirrors.
fn surface_pull(around: Neighbourhood, material: u32) -> vec2f {
    var pull: vec2f;
    open_cuts(WIDE_RADIUS);
    var walk = begin_walk(around);
    var k = 0u;
    for (; k < around.ring.length; k++) {
        var side = next_side(&walk, around, k);
        side.behind = select(OPEN, side.behind, matter[side.previous].material == material);
        side.ahead = select(OPEN, side.ahead, matter[side.next].material == material);
        let face = face_of(side, matter[side.spoke.slot].material == material, WIDE_RADIUS);
        pull += face.offset * (0.5 * beyond(face.ends, chord_of(face.inverse_d, BAND_RADIUS)));
    }
    expect_finished(k == around.ring.length);
    if is_cut {
        close_cuts();
        for (var at = 0u; at < CUTS; at++) {
            let cut = cuts[at];
            let inner = sqrt(max(BAND_RADIUS * BAND_RADIUS - cut.distance * cut.distance, 0.0));
            pull += cut.normal * beyond(cut.face, inner);
        }
    }
    return pull * BAND_WEIGHT;
}

fn outer(left: vec2f, right: vec2f) -> mat2x2f {
    return mat2x2f(left * right.x, left * right.y);
}

// All of `v` at a no-slip cut, and its normal part at a slip one.
fn transmitted(v: vec2f, cut: Cut) -> vec2f {
    return v * cut.grip + cut.normal * (dot(v, cut.normal) * (1.0 - cut.grip));
}

struct Stressed {
    tensor: mat2x2f,
    force: vec2f,
}

// Advances the particle's stress, and stores its wide faces for the force pass.
fn advance_stress(around: Neighbourhood, own: Coefficients, pressure: f32, is_active: bool) -> Stressed {
    // `flow` is the velocity gradient. `shape` is the same sum over offsets: the identity, less
    // what the free surface leaves out.
    var flow: mat2x2f;
    var shape: mat2x2f;
    var weight_sum: vec2f;
    var squeeze = 0.0;
    open_cuts(WIDE_RADIUS);
    var walk = begin_walk(around);
    var k = 0u;
    for (; k < around.ring.length; k++) {
        let side = next_side(&walk, around, k);
        let face = face_of(side, true, WIDE_RADIUS);
        let slopes = gradients(face);
        squeeze += max(CORE * face.inverse_d - 1.0, 0.0) * side.spoke.length_squared;
        wide_faces[link_at(around.ring, k)] = slopes.zw;
        flow -= outer(side.spoke.relative_velocity, slopes.xy);
        shape -= outer(side.spoke.offset, slopes.xy);
        weight_sum -= slopes.xy;
    }
    expect_finished(k == around.ring.length);
    if is_cut {
        close_cuts();
        for (var at = 0u; at < CUTS; at++) {
            let cut = cuts[at];
            let weight = cut.normal * (cut.face.y - cut.face.x);
            flow += outer(transmitted(cut.velocity - around.motion.zw, cut), weight);
            shape += outer(cut.normal * cut.distance, weight);
        }
    }

    // Take out the rotation, which an open cell would otherwise read as shear.
    let inverse_trace = 1.0 / max(shape[0].x + shape[1].y, 0.05);
    let spin = (flow[0].y - flow[1].x) * inverse_trace;
    let skew = 0.5 * (shape[0].y + shape[1].x);
    let stretch = 0.5 * (shape[0].x - shape[1].y);
    let shear_rate = vec2f(
        0.5 * (flow[0].x - flow[1].y) + spin * skew,
        0.5 * (flow[0].y + flow[1].x) - spin * stretch,
    );

    // The old stress turns with the material; its deviator turns twice as fast.
    let old = matter[around.slot].stress;
    let turn = normalize(vec2f(1.0, 2.0 * batch.params.dt * spin));
    var deviator = rotate(turn, vec2f(0.5 * (old.x - old.y), old.z)) * own.keep + shear_rate * own.gain;
    // Through the cofactors of `shape`, an open cell reads no swelling where there is none.
    let swelling = cross2(flow[0], shape[1]) + cross2(shape[0], flow[1]);
    let slower = BULK_VISCOSITY / (own.keep * (BULK_VISCOSITY - 1.0) + 1.0);
    var bulk = 0.5 * ((old.x + old.y) * own.keep + swelling * own.gain) * slower;
    if own.kind != LIQUID {
        bulk = 0.0;
        // Near the surface it is the core repulsion that carries the weight.
        let load = pressure + squeeze * (0.25 * batch.params.core);
        deviator *= min(own.friction * load * inverseSqrt(max(dot(deviator, deviator), 1e-20)), 1.0);
    }
    deviator *= f32(is_active);
    matter[around.slot].stress = vec3f(bulk + deviator.x, bulk - deviator.x, deviator.y);

    // The counterpart of taking out the rotation, which keeps angular momentum.
    let couple = 2.0 * (deviator.y * stretch - deviator.x * skew) * inverse_trace;
    let cofactors = mat2x2f(-perp(shape[1]), perp(shape[0]));
    let tensor = mat2x2f(deviator.x, deviator.y - couple, deviator.y + couple, -deviator.x) + cofactors * bulk;
    matter[around.slot].tensor = vec4f(tensor[0], tensor[1]);
    var force = tensor * weight_sum;
    if is_cut {
        for (var at = 0u; at < CUTS; at++) {
            let cut = cuts[at];
            force += transmitted(tensor * (cut.normal * (cut.face.y - cut.face.x)), cut);
            // A lone grain has no stress, and would roll for ever.
            let limit = select(own.friction * cut.normal_force * cut.grip, 0.0, own.kind == LIQUID);
            let slide = cross2(cut.normal, around.motion.zw - cut.velocity);
            let tangent_force = clamp(slide * (MOST_BRAKING * batch.params.least_mass / batch.params.dt), -limit, limit);
            cuts[at].tangent_force += tangent_force;
            force -= perp(cut.normal) * tangent_force;
        }
    }
    return Stressed(tensor, force);
}

fn material_forces(around: Neighbourhood, pressure: f32) -> Stressed {
    let material = matter[around.slot].material;
    let own = tables.coefficients[material];
    var total: Stressed;
    var bonds: vec3f;
    if HAS_BONDS && own.kind == SOLID {
        bonds = bond_pull(around, own);
    }
    if HAS_STRESS {
        // A solid's bonds carry its shear. Friction is for where it touches a boundary, and debris.
        var is_active = bonds.z < 2.0;
        for (var at = 0u; at < CUTS; at++) {
            is_active |= cuts[at].face.y > cuts[at].face.x;
        }
        total = advance_stress(around, own, pressure, is_active);
    }
    if HAS_TENSION && own.tension > 0.0 {
        total.force += own.tension * surface_pull(around, material);
    }
    total.force += bonds.xy;
    return total;
}
