// Force fields, as in `src/solver/fields.rs`. Their list follows the boundary's tree in `nodes`,
// where `body` holds a field's kind, `flags` its falloff and `skip` the number of its sides.

struct FieldForces {
    weight: vec2f,
    // Of the wind.
    drag: vec2f,
}

// Whether a ray from `point` crosses a side of an area.
fn crosses_side(side: u32, point: vec2f) -> bool {
    let a = nodes[side].a - point;
    let b = nodes[side].b - point;
    let radius = nodes[side].radius;
    let is_crossed = ((a.y > 0.0) != (b.y > 0.0)) && ((cross2(a, b) > 0.0) == (b.y > 0.0));
    return select(is_crossed, dot(a, a) < radius * radius, radius > 0.0);
}

fn field_covers(field: u32, point: vec2f) -> bool {
    let is_near = all(point >= nodes[field].low) && all(point <= nodes[field].high);
    let sides = select(0u, nodes[field].skip, is_near);
    var is_inside = is_near && sides == 0u;
    var k = 0u;
    for (; k < sides; k++) {
        is_inside = is_inside != crosses_side(field + 1u + k, point);
    }
    expect_finished(k == sides);
    return is_inside;
}

fn field_at(field: u32, point: vec2f) -> vec2f {
    let offset = point - nodes[field].a;
    let distance = length(offset);
    let ratio = distance / nodes[field].radius;
    let inverse = 1.0 / max(ratio, 1.0);
    let falloff = nodes[field].flags;
    var share = select(1.0, max(1.0 - ratio, 0.0), falloff == LINEAR);
    share = select(share, min(ratio, inverse), falloff == INVERSE);
    share = select(share, min(ratio, inverse * inverse), falloff == INVERSE_SQUARE);
    let full = nodes[field].b;
    return share * select(full, rotate(offset / max(distance, FIELD_CORE), full), nodes[field].body == POLAR);
}

// On a particle whose position `leads` its velocity, or does not.
fn field_forces(motion: vec4f, inverse_mass: f32, free_arc: f32, leads: bool) -> FieldForces {
    let point = motion.xy + motion.zw * select(batch.params.lead, 0.0, leads);
    var acceleration: vec2f;
    var wind: vec2f;
    var exposure = 0.0;
    let end = batch.frame.node_count + batch.params.field_nodes;
    var at = batch.frame.node_count;
    while at < end {
        if field_covers(at, point) {
            let value = field_at(at, point);
            if nodes[at].body == WIND {
                wind += value;
                exposure = select(0.0, free_arc, free_arc > SURFACE_ARC);
            } else {
                acceleration += value;
            }
        }
        at += 1u + nodes[at].skip;
    }
    expect_finished(at >= end);
    let airspeed = wind - motion.zw;
    let rate = exposure * (AIR_DRAG * PARTICLE_WIDTH / (2.0 * PI)) * length(airspeed);
    let drag = rate / (1.0 + rate * max(inverse_mass, 0.0) * batch.params.cycle_time);
    return FieldForces(acceleration * select(0.0, 1.0 / inverse_mass, inverse_mass > 0.0), airspeed * drag);
}
