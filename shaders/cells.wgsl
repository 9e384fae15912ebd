// The area of a particle's cell and its gradient, as in `src/solver/cpu/cells.rs`.

const PI: f32 = 3.14159265;

struct Geometry {
    area: f32,
    free_arc: f32,
    gradient: vec2f,
    // The part of the velocity gradient that crosses the faces.
    flow: mat2x2f,
    // The area times the offset to the centroid.
    moment: vec2f,
    // The core repulsion.
    force: vec2f,
    // The sum of the faces that the neighbours' pressures act on.
    their_faces: vec2f,
    coupling: f32,
    face_speed: f32,
    strain: vec3f,
    drift_rate: f32,
    crowding: f32,
    // Whether any neighbour differs in each of the ways of `tension.wgsl`, and the pulls if none does.
    is_unlike: vec3<bool>,
    pull: vec2f,
    outline_pull: vec2f,
    // For the stress: Σ offset·face, the core's overlaps, and the liquid neighbours' pressures,
    // weighted by their faces, with the weights' sum.
    shape: mat2x2f,
    squeeze: f32,
    wet: vec2f,
}

// Sums faces into an area: the angles under them add up as a product of complex numbers.
struct Sweep {
    triangles: f32,
    direction: vec2f,
    half_turns: f32,
}

// The face between a particle and a neighbour.
struct Face {
    offset: vec2f,
    inverse_d: f32,
    has_face: bool,
    // Along the bisector, in half offsets.
    ends: vec2f,
}

fn add_face(sweep: ptr<function, Sweep>, d_squared: f32, ends: vec2f) {
    let span = ends.y - ends.x;
    sweep.triangles += 0.25 * d_squared * span;
    let turned = rotate(vec2f(ends.x * ends.y + 1.0, span), sweep.direction);
    if (turned.y < 0.0) != (sweep.direction.y < 0.0) {
        sweep.half_turns += select(1.0, -1.0, span < 0.0);
    }
    sweep.direction = turned * (1.0 / max(abs(turned.x), abs(turned.y)));
}

// `atan2` may be thousands of ulps out, which would show as pressure.
fn upper_angle(point: vec2f) -> f32 {
    let run = abs(point.x);
    let ratio = min(run, point.y) / max(run, point.y);
    let r = ratio * ratio;
    // Abramowitz and Stegun 4.4.49.
    let tail = ((0.0028662257 * r - 0.016165737) * r + 0.042909615) * r - 0.07528964;
    let series = (((tail * r + 0.10656264) * r - 0.142089) * r + 0.19993551) * r - 0.33333147;
    let small = (series * r + 1.0) * ratio;
    let angle = select(small, 0.5 * PI - small, point.y > run);
    return select(angle, PI - angle, point.x < 0.0);
}

fn free_arc_of(sweep: Sweep) -> f32 {
    let rest = upper_angle(select(sweep.direction, -sweep.direction, sweep.direction.y < 0.0));
    return (2.0 - sweep.half_turns) * PI - rest;
}

fn core_force(overlap: f32, approach: f32) -> f32 {
    return max(overlap, 0.0) * saturate(approach * batch.params.release + 1.0) * batch.params.core;
}

// What a face adds to the cell's first moment: its triangle's, less that of the disc's sector.
fn moment_of(offset: vec2f, ends: vec2f) -> vec2f {
    let scale = dot(offset, offset) / 24.0;
    return rotate(vec2f(scale - RADIUS * RADIUS / 6.0, 0.5 * scale * (ends.x + ends.y)), offset) * (ends.y - ends.x);
}

// Half of the bisector's chord in a disc of `radius`, in half offsets.
fn chord_of(inverse_d: f32, radius: f32) -> f32 {
    return sqrt(max(4.0 * radius * radius * inverse_d * inverse_d - 1.0, 0.0));
}

// This also narrows the cuts' own faces.
fn face_of(side: Side, is_link: bool) -> Face {
    let inverse_d = inverseSqrt(max(side.spoke.length_squared, 1e-20));
    let has_face = is_link && side.spoke.length_squared > COINCIDENT_SQUARED;
    let span = clip(side.spoke, has_face, select(0.0, chord_of(inverse_d, RADIUS), has_face));
    return Face(side.spoke.offset, inverse_d, has_face, clamp(vec2f(-side.behind, side.ahead), span.xx, span.yy));
}

// How moving a particle changes its own area, and then its neighbour's.
fn gradients(face: Face) -> vec4f {
    let length_over_d = 0.5 * (face.ends.y - face.ends.x);
    let lever = clamp(0.25 * (face.ends.x + face.ends.y), -MAX_LEVER, MAX_LEVER) * length_over_d;
    let normal_part = face.offset * (-0.5 * length_over_d);
    let tangent_part = perp(face.offset) * lever;
    return vec4f(normal_part + tangent_part, normal_part - tangent_part);
}

// Measures the cell, freezes its faces, and fits its strain rate.
fn measure(around: Neighbourhood) -> Geometry {
    var geometry: Geometry;
    var sweep = Sweep(0.0, vec2f(1.0, 0.0), 0.0);
    var fit: StrainFit;
    open_cuts();
    var walk = begin_walk(around);
    // The sums of the faces as they are stored, in `links` and in `own_faces`.
    var stored: vec4i;
    let own_keys = keys_of(around.slot);
    var k = 0u;
    for (; k < around.ring.length; k++) {
        let side = next_side(&walk, around, k);
        let face = face_of(side, true);
        let d_squared = side.spoke.length_squared;
        add_face(&sweep, d_squared, face.ends);
        geometry.crowding = max(geometry.crowding, select(0.0, face.inverse_d, face.has_face));

        let slopes = gradients(face);
        geometry.gradient += slopes.xy;
        let steps = vec4i(in_steps(slopes.zw), in_steps(-slopes.xy));
        links[link_at(around.ring, k)] = pack_link(side.spoke.slot, steps.xy);
        own_faces[link_at(around.ring, k)] = pack_link(side.spoke.slot, steps.zw);
        stored += steps;
        geometry.flow -= outer(side.spoke.relative_velocity, slopes.xy);
        geometry.their_faces += slopes.zw;
        geometry.coupling += dot(slopes.xy, slopes.xy);
        geometry.moment += moment_of(face.offset, face.ends);

        let closing = -dot(side.spoke.relative_velocity, face.offset);
        let approach = closing * face.inverse_d;
        let aspect = 0.5 * max(face.ends.y - face.ends.x, 0.0);
        add_to_fit(&fit, face.offset, closing, select(0.0, aspect * face.inverse_d * face.inverse_d, face.has_face));
        geometry.face_speed = max(geometry.face_speed, select(0.0, abs(approach), aspect > 0.0));
        // The overlap is over d, which turns the offset into the normal.
        let overlap = select(0.0, min(CORE * face.inverse_d - 1.0, MAX_OVERLAP), face.has_face);
        geometry.force -= rotate(vec2f(1.0, CORE_TILT), face.offset) * core_force(overlap, approach);

        if HAS_STRESS {
            geometry.shape -= outer(face.offset, slopes.xy);
            geometry.squeeze += max(CORE * sqrt(d_squared) - d_squared, 0.0);
        }
        if HAS_TENSION || HAS_INTERFACES {
            geometry.is_unlike |= keys_of(side.spoke.slot) != own_keys;
            geometry.pull += face_pull(face);
            geometry.outline_pull += outline_pull(face);
        }
        if HAS_WET_GRAINS && tables.coefficients[matter[side.spoke.slot].material].kind == LIQUID {
            geometry.wet += vec2f(cells[side.spoke.slot].w, 1.0) * length(slopes.xy);
        }
        if HAS_REPORTS && batch.frame.is_marked != 0u {
            let slack = max(d_squared * face.inverse_d - TOUCHING, 0.0) + PAIR_DRIFT;
            geometry.drift_rate = max(geometry.drift_rate, length(side.spoke.relative_velocity) / slack);
        }
    }
    expect_finished(k == around.ring.length);

    // A cut acts as the particle's mirror image would, but does not move with it.
    var cut_faces: vec2f;
    if is_cut {
        close_cuts();
        for (var at = 0u; at < CUTS; at++) {
            let cut = cuts[at];
            let image = cut.normal * (2.0 * cut.distance);
            let d_squared = 4.0 * cut.distance * cut.distance;
            let ends = cut.face / cut.distance;
            add_face(&sweep, d_squared, ends);
            geometry.moment += moment_of(image, ends);
            geometry.pull += cut_pull(cut);
            cut_faces -= cut.normal * (cut.face.y - cut.face.x);
            let approach = 2.0 * dot(around.motion.zw - cut.velocity, cut.normal);
            add_to_fit(&fit, image, 2.0 * approach * cut.distance, 0.25 * (ends.y - ends.x) / d_squared);
            geometry.face_speed = max(geometry.face_speed, select(0.0, abs(approach), ends.y > ends.x));
            let share = batch.params.cut_mass / batch.params.least_mass;
            cuts[at].normal_force = core_force(CUT_CORE - 2.0 * cut.distance, approach) * share;
        }
    }
    geometry.gradient += cut_faces;
    geometry.flow += outer(around.motion.zw, cut_faces);
    // The link to itself takes up the others' rounding, so that an even pressure makes no force
    // and an even velocity no compression.
    let own = place_of(around.slot, 0u);
    links[own] = pack_link(around.slot, in_steps(geometry.gradient + geometry.their_faces) - stored.xy);
    own_faces[own] = pack_link(around.slot, in_steps(cut_faces) - stored.zw);
    geometry.free_arc = free_arc_of(sweep);
    geometry.area = 0.5 * (RADIUS * RADIUS * geometry.free_arc + sweep.triangles);
    geometry.coupling += dot(geometry.gradient, geometry.gradient);
    geometry.strain = solve_fit(fit, geometry.free_arc);
    return geometry;
}

// Adds the viscosity on noise, and the drag of no-slip boundaries, to the cuts' forces.
fn damp_at_cuts(velocity: vec2f, strain: vec3f) {
    let params = batch.params;
    let share = params.cut_mass / (params.least_mass * params.cycle_time);
    for (var at = 0u; at < CUTS; at++) {
        let cut = cuts[at];
        let face_length = cut.face.y - cut.face.x;
        let distance = 2.0 * cut.distance;
        let approach = 2.0 * dot(velocity - cut.velocity, cut.normal);
        let excess = approach - dot(strain, terms(cut.normal)) * distance;
        let impulse = damping(params.drag, face_length / distance, approach * distance, excess * distance);
        cuts[at].normal_force += impulse * excess * share;
        let slide = cross2(cut.normal, velocity - cut.velocity);
        let braking = min(abs(slide) * face_length * WALL_DRAG, MOST_BRAKING / params.cycle_time);
        cuts[at].tangent_force = slide * braking * cut.grip * params.cut_mass;
    }
}
