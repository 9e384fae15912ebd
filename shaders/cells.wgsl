// The area of a particle's cell and its gradient, as in `src/solver/cpu/cells.rs`.

const PI: f32 = 3.14159265;

struct Geometry {
    area: f32,
    gradient: vec2f,
    // Artificial viscosity and core repulsion.
    force: vec2f,
    drift_rate: f32,
    crowding: f32,
    is_suspect: bool,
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

fn swept_area(sweep: Sweep) -> f32 {
    let rest = upper_angle(select(sweep.direction, -sweep.direction, sweep.direction.y < 0.0));
    let free_angle = (2.0 - sweep.half_turns) * PI - rest;
    return 0.5 * (RADIUS * RADIUS * free_angle + sweep.triangles);
}

fn contact_force(overlap: f32, face_length: f32, approach: f32) -> f32 {
    let params = batch.params;
    let closing = max(approach, 0.0);
    let viscous = (QUADRATIC_VISCOSITY * params.least_mass * closing + params.drag) * closing * max(face_length, 0.0);
    let hold = saturate(approach * params.release + 1.0);
    return max(overlap, 0.0) * hold * params.core + viscous;
}

// Half of the bisector's chord in a disc of `radius`, in half offsets.
fn chord_of(inverse_d: f32, radius: f32) -> f32 {
    return sqrt(max(4.0 * radius * radius * inverse_d * inverse_d - 1.0, 0.0));
}

// For cells cut to a disc of `radius`. This also narrows the cuts' own faces.
fn face_of(side: Side, is_link: bool, radius: f32) -> Face {
    let inverse_d = inverseSqrt(max(side.spoke.length_squared, 1e-20));
    let has_face = is_link && side.spoke.length_squared > COINCIDENT_SQUARED;
    let span = clip(side.spoke, has_face, select(0.0, chord_of(inverse_d, radius), has_face));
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

// Measures the cell, and stores each face's coefficient for the force pass.
fn measure(around: Neighbourhood) -> Geometry {
    var geometry: Geometry;
    var sweep = Sweep(0.0, vec2f(1.0, 0.0), 0.0);
    open_cuts(RADIUS);
    var walk = begin_walk(around);
    var k = 0u;
    if around.ring.length > 0u { loop {
        let side = next_side(&walk, around, k);
        let face = face_of(side, true, RADIUS);
        let d_squared = side.spoke.length_squared;
        add_face(&sweep, d_squared, face.ends);
        geometry.crowding = max(geometry.crowding, select(0.0, face.inverse_d, face.has_face));

        let slopes = gradients(face);
        geometry.gradient += slopes.xy;
        links[link_at(around.ring, k)].x = slopes.z;
        links[link_at(around.ring, k)].y = slopes.w;

        // The overlap and the length are both over d, which turns the offset into the normal.
        let approach = -dot(side.spoke.relative_velocity, face.offset) * face.inverse_d;
        let length_over_d = 0.5 * (face.ends.y - face.ends.x);
        let overlap = min(CORE * face.inverse_d - 1.0, MAX_OVERLAP);
        geometry.force -= face.offset * contact_force(overlap, length_over_d, approach);

        if HAS_REPORTS && batch.frame.is_last != 0u {
            let is_near = face.has_face && d_squared < 4.0 * REACH * REACH;
            geometry.is_suspect |= is_near && side.ahead + side.behind < -2.0 * OVERDUE;
            let slack = max(d_squared * face.inverse_d - REACH, 0.0) + STALE_DRIFT;
            geometry.drift_rate = max(geometry.drift_rate, length(side.spoke.relative_velocity) / slack);
        }
        k++;
        continuing { break if k == around.ring.length; }
    } }
    expect_finished(k == around.ring.length);

    // A cut acts as the particle's mirror image would, but does not move with it.
    if is_cut {
        close_cuts();
        for (var at = 0u; at < CUTS; at++) {
            let cut = cuts[at];
            add_face(&sweep, 4.0 * cut.distance * cut.distance, cut.face / cut.distance);
            let face_length = cut.face.y - cut.face.x;
            geometry.gradient -= cut.normal * face_length;
            let approach = 2.0 * dot(around.motion.zw - cut.velocity, cut.normal);
            cuts[at].normal_force = contact_force(CORE - 2.0 * cut.distance, face_length, approach);
            let slide = cross2(cut.normal, around.motion.zw - cut.velocity);
            let braking = min(abs(slide) * face_length * WALL_DRAG, MOST_BRAKING / batch.params.dt);
            cuts[at].tangent_force = slide * braking * cut.grip * batch.params.least_mass;
            geometry.force -= rotate(cut.normal, vec2f(cuts[at].normal_force, cuts[at].tangent_force));
        }
    }
    geometry.area = swept_area(sweep);
    return geometry;
}

fn pressurise(cell: Cell, geometry: Geometry) -> Cell {
    let params = batch.params;
    let area = max(geometry.area, 0.0);
    let grown = cell.rest_area + (1.0 - cell.rest_area) * params.recovery;
    var rest = max(min(grown, area + params.recovery_limit), cell.rest_area);
    // A close pair's areas swing wildly as it turns, so they give way instead of kicking.
    if cell.rest_area < 0.0 || geometry.crowding > 1.0 / CROWDED {
        rest = max(min(abs(cell.rest_area), area + max(cell.mean_compression, 0.0)), MIN_REST_AREA);
    }
    let compression = max(rest - area, 0.0);
    let excess = compression - cell.mean_compression;
    let mean = cell.mean_compression + excess * params.smoothing;
    let pressure = max(compression + SOUND_DAMPING * excess, 0.0) * params.stiffness;
    return Cell(rest, select(0.0, mean, abs(mean) > 1e-12), cell.inverse_mass, pressure);
}
