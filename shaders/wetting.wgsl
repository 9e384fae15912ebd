// The part of a body's true outline that a particle wets, as in `src/solver/cpu/bodies.rs`.

// The span of a segment along `perp(normal)`. For a circle it is in tangents of half the angle.
fn wetted_span(around: Neighbourhood, hit: Hit, normal: vec2f) -> vec2f {
    let near = dot(normal, hit.a) - hit.radius;
    let far = near + 2.0 * hit.radius;
    let is_circle = hit.radius > 0.0;
    let chord = sqrt(max(RADIUS * RADIUS - near * near, 0.0));
    var span = vec2f(-chord, chord);
    if is_circle {
        span *= inverseSqrt(max(far * far - RADIUS * RADIUS, 1e-3));
    } else {
        let ends = vec2f(cross2(normal, hit.a), cross2(normal, hit.b));
        let corners = select(ends, ends.yx, ends.x > ends.y);
        span = select(span, corners, vec2(corners.x > -chord - CORNER_SNAP, corners.y < chord + CORNER_SNAP));
    }
    var k = 0u;
    for (; k < around.ring.length; k++) {
        let spoke = spoke_at(around, k);
        let ahead = dot(spoke.offset, normal);
        let aside = cross2(normal, spoke.offset);
        let limit = 0.5 * spoke.length_squared - near * ahead;
        let discriminant = hit.radius * hit.radius * aside * aside - limit * (0.5 * spoke.length_squared - far * ahead);
        if is_circle && discriminant > 0.0 {
            let root = select(-sqrt(discriminant), sqrt(discriminant), aside >= 0.0);
            span = narrowed(span, safe_inverse(hit.radius * aside + root), limit);
        } else if is_circle && limit < 0.0 {
            span = vec2f(0.0);
        } else if !is_circle && spoke.length_squared > 0.0 && ahead < near {
            span = narrowed(span, safe_inverse(aside), limit);
        }
    }
    expect_finished(k == around.ring.length);
    return select(vec2f(0.0), span, chord > 0.0 && span.y > span.x);
}

fn chord_to(half: f32, radius: f32) -> vec2f {
    return vec2f(2.0 * half, -2.0 * half * half) * (radius / (1.0 + half * half));
}

// The stretch as its length times its normal, and then its middle relative to the particle.
fn wetted_stretch(around: Neighbourhood, hit: Hit) -> vec4f {
    let is_circle = hit.radius > 0.0;
    var normal = normalize_or(select(perp(hit.b - hit.a), hit.a, is_circle), vec2f(0.0));
    if dot(normal, hit.a) < 0.0 {
        normal *= select(0.0, -1.0, (hit.flags & FILLED) == 0u);
    }
    let span = wetted_span(around, hit, normal);
    var force = normal * (span.y - span.x);
    var middle = rotate(normal, vec2f(dot(normal, hit.a), 0.5 * (span.x + span.y)));
    if is_circle {
        force = rotate(normal, chord_to(span.y, hit.radius) - chord_to(span.x, hit.radius));
        middle = hit.a - normalize_or(force, vec2f(0.0)) * (hit.radius + dot(force, force) / (24.0 * hit.radius));
    }
    return vec4f(force, middle);
}
