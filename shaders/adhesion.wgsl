// The pull of walls and bodies on a liquid that has surface tension, as in
// `src/solver/cpu/adhesion.rs`.

// The cuts' faces as the liquid's own outline leaves them.
var<private> wet_faces: array<vec2f, CUTS>;

fn keep_wet_faces() {
    for (var at = 0u; at < CUTS; at++) {
        wet_faces[at] = cuts[at].face;
    }
}

// The gradient of the length that a cell wets on `cut`.
fn spreading(cut: Cut) -> vec2f {
    let inner = max(cut.distance, BAND_RADIUS);
    let ends = max(sqrt(cut.face * cut.face + cut.distance * cut.distance), vec2f(inner));
    let towards = in_band(cut) * cut.distance * 2.0 / (inner + max(ends.x, ends.y));
    return rotate(cut.normal, vec2f(towards, ends.y - ends.x)) / (RADIUS - BAND_RADIUS);
}

// Also gives the bodies the reaction, and that of the outline's own pull. `number` is the particle's
// contact's, if it has one.
fn adhesion_force(tension: f32, number: u32) -> vec2f {
    var force: vec2f;
    for (var at = 0u; at < CUTS; at++) {
        var cut = cuts[at];
        cut.face = wet_faces[at];
        let cosine = select(planes[at].wetting, batch.params.walls_wetting, at < WALL_CUTS);
        let adhesion = spreading(cut) * (cosine * tension);
        force += adhesion;
        if HAS_BODIES && planes[at].body != GROUND {
            let held = cut_in(in_array(MOTION_ARRAYS, number * CONTACT_VECTORS), at - WALL_CUTS) + 1u;
            motions[held] -= vec4f(0.0, 0.0, adhesion + cut_pull(cut) * tension);
        }
    }
    return force;
}
