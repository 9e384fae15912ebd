// The pull of walls and bodies on a liquid that has surface tension, as in
// `src/solver/cpu/adhesion.rs`.

// The cuts' faces as the liquid's own outline leaves them.
var<private> wet_faces: array<vec2f, CUTS>;

fn keep_wet_faces() {
    for (var at = 0u; at < CUTS; at++) {
        wet_faces[at] = cuts[at].face;
    }
}

// Also gives the bodies the reaction. `number` is the particle's contact's, if it has one.
fn adhesion_force(tension: f32, number: u32) -> vec2f {
    var force: vec2f;
    for (var at = 0u; at < CUTS; at++) {
        let cosine = select(planes[at].wetting, batch.params.walls_wetting, at < WALL_CUTS);
        let sine = sqrt(max(1.0 - cosine * cosine, 0.0));
        let open = openness(cuts[at].distance, wet_faces[at]);
        let outward = open * sign(wet_faces[at]);
        let shares = vec2f((outward.y - outward.x) * sine, (open.y - open.x) * cosine);
        let adhesion = rotate(cuts[at].normal, shares) * tension;
        force += adhesion;
        if HAS_BODIES && planes[at].body != GROUND {
            let held = cut_in(in_array(MOTION_ARRAYS, number * CONTACT_VECTORS), at - WALL_CUTS) + 1u;
            motions[held] -= vec4f(0.0, 0.0, adhesion);
        }
    }
    return force;
}
