// The planes with which walls and obstacles cut a cell, as in `src/solver/cpu/cuts.rs`. Every
// loop over them has a constant count, so that it unrolls and they stay in registers.

struct Cut {
    // From the particle towards the plane.
    normal: vec2f,
    distance: f32,
    velocity: vec2f,
    grip: f32,
    // The cell's face on the plane, measured along the normal's left-hand perpendicular.
    face: vec2f,
    normal_force: f32,
    tangent_force: f32,
}

const CUTS: u32 = WALL_CUTS + u32(HAS_OBSTACLES) * MAX_OBSTACLE_CUTS;

var<private> cuts: array<Cut, CUTS>;
// False for most particles, which then skip all of this.
var<private> is_cut: bool;

fn place_cuts(position: vec2f) {
    for (var at = 0u; at < CUTS; at++) {
        cuts[at].distance = NO_CUT;
        if at < WALL_CUTS {
            let wall = nearer_wall(position, at);
            if wall.z < RADIUS {
                cuts[at].normal = wall.xy;
                cuts[at].distance = max(wall.z, SKIN);
                cuts[at].grip = batch.params.walls_grip;
                is_cut = true;
            }
        } else if planes[at].distance != NO_PLANE.distance {
            cuts[at].normal = planes[at].normal;
            cuts[at].distance = max(planes[at].distance, SKIN);
            cuts[at].velocity = velocity_at(planes[at].body, planes[at].arm);
            cuts[at].grip = planes[at].grip;
            is_cut = true;
        }
    }
}

// The part of the interval `span` where `s / inverse_slope ≤ limit`.
fn narrowed(span: vec2f, inverse_slope: f32, limit: f32) -> vec2f {
    let bound = limit * inverse_slope;
    return select(vec2f(max(span.x, bound), span.y), vec2f(span.x, min(span.y, bound)), inverse_slope > 0.0);
}

fn safe_inverse(slope: f32) -> f32 {
    return 1.0 / select(max(slope, 1e-9), min(slope, -1e-9), slope < 0.0);
}

// Gives each cut the chord of the disc as its face, for the neighbours to narrow.
fn open_cuts() {
    for (var at = 0u; at < CUTS; at++) {
        let half = sqrt(max(RADIUS * RADIUS - cuts[at].distance * cuts[at].distance, 0.0));
        cuts[at].face = vec2f(-half, half);
    }
}

// Clips a neighbour's bisector and the cuts against each other. Returns the part of the bisector
// that may be face, in half offsets.
fn clip(spoke: Spoke, has_face: bool, chord: f32) -> vec2f {
    var span = vec2f(-chord, chord);
    if is_cut && has_face {
        for (var at = 0u; at < CUTS; at++) {
            let cut = cuts[at];
            let inverse_slope = safe_inverse(cross2(spoke.offset, cut.normal));
            let depth = dot(cut.normal, spoke.offset);
            span = narrowed(span, inverse_slope, 2.0 * cut.distance - depth);
            let limit = 0.5 * spoke.length_squared - cut.distance * depth;
            cuts[at].face = narrowed(cut.face, -inverse_slope, limit);
        }
    }
    let least = min(span.x, chord);
    return vec2f(least, max(span.y, least));
}

// Clips the cuts against one another, which finishes their faces.
fn close_cuts() {
    for (var at = 0u; at < CUTS; at++) {
        var cut = cuts[at];
        for (var other = 0u; other < CUTS; other++) {
            if other != at {
                let normal = cuts[other].normal;
                let limit = cuts[other].distance - cut.distance * dot(cut.normal, normal)
                    + select(TIE, -TIE, other < at);
                cut.face = narrowed(cut.face, safe_inverse(cross2(cut.normal, normal)), limit);
            }
        }
        let low = min(cut.face.x, NO_CUT);
        cuts[at].face = vec2f(low, max(cut.face.y, low));
    }
}

// Adds to each cut's force what gravity adds to the pressure between the particle and the face.
fn add_weight(weight: vec2f, pressure: f32) {
    for (var at = 0u; at < CUTS; at++) {
        let cut = cuts[at];
        let most = abs(pressure) / cut.distance;
        let rise = clamp(dot(weight, cut.normal), -most, most) * (cut.face.y - cut.face.x);
        cuts[at].normal_force += rise * cut.distance;
        cuts[at].tangent_force += rise * 0.5 * (cut.face.x + cut.face.y);
    }
}
