// Surface tension, as in `src/solver/cpu/tension.rs`.

// What makes two particles alike: their material, their mass as liquids, or being liquid at all.
const BY_MATERIAL: u32 = 0u;
const BY_MASS: u32 = 1u;
const BY_KIND: u32 = 2u;

// One for each of those ways.
fn keys_of(slot: u32) -> vec3u {
    let material = matter[slot].material;
    let mass = bitcast<u32>(tables.coefficients[material].liquid_mass);
    return vec3u(material, mass, min(mass, 1u));
}

fn key_of(slot: u32, way: u32) -> u32 {
    let keys = keys_of(slot);
    return select(select(keys.z, keys.y, way == BY_MASS), keys.x, way == BY_MATERIAL);
}

// How much of `ends` is outside `−inner..inner`.
fn beyond(ends: vec2f, inner: f32) -> f32 {
    let outside = ends - clamp(ends, vec2f(-inner), vec2f(inner));
    return outside.y - outside.x;
}

fn face_pull(face: Face) -> vec2f {
    return face.offset * (0.5 * BAND_WEIGHT * beyond(face.ends, chord_of(face.inverse_d, BAND_RADIUS)));
}

// The length of a cut's face that lies in the band.
fn in_band(cut: Cut) -> f32 {
    return beyond(cut.face, sqrt(max(BAND_RADIUS * BAND_RADIUS - cut.distance * cut.distance, 0.0)));
}

fn cut_pull(cut: Cut) -> vec2f {
    return cut.normal * (BAND_WEIGHT * in_band(cut));
}

// The pull per unit of σ. Neighbours that are not alike count as outside, and walls as mirrors.
fn pull(around: Neighbourhood, way: u32) -> vec2f {
    var total: vec2f;
    open_cuts();
    var walk = begin_walk(around);
    let own = key_of(around.slot, way);
    var is_behind_alike = key_of(walk.previous, way) == own;
    var is_alike = key_of(walk.spoke.slot, way) == own;
    var k = 0u;
    for (; k < around.ring.length; k++) {
        var side = next_side(&walk, around, k);
        let is_ahead_alike = key_of(side.next, way) == own;
        side.behind = select(OPEN, side.behind, is_behind_alike);
        side.ahead = select(OPEN, side.ahead, is_ahead_alike);
        total += face_pull(face_of(side, is_alike));
        is_behind_alike = is_alike;
        is_alike = is_ahead_alike;
    }
    expect_finished(k == around.ring.length);
    if is_cut {
        close_cuts();
        for (var at = 0u; at < CUTS; at++) {
            total += cut_pull(cuts[at]);
        }
    }
    return total;
}

// The force of the liquid's own `tension`, and of that between liquids of different densities.
fn tension_force(around: Neighbourhood, geometry: Geometry, tension: f32, at_interface: f32) -> vec2f {
    let weights = vec3f(tension, at_interface, -at_interface);
    // Where all the neighbours are alike, the pull is that of the cell as it was measured.
    var force = geometry.pull * dot(select(weights, vec3f(0.0), geometry.is_unlike), vec3f(1.0));
    let walks = select(vec3u(0u), vec3u(1u, 2u, 4u), geometry.is_unlike & (weights != vec3f(0.0)));
    keep_wet_faces();
    // One loop, so that the shader holds one copy of `pull`.
    for (var left = walks.x | walks.y | walks.z; left != 0u; left &= left - 1u) {
        let way = firstTrailingBit(left);
        force += weights[way] * pull(around, way);
        if way == BY_MATERIAL {
            keep_wet_faces();
        }
    }
    return force;
}
