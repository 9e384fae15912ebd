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

fn cut_pull(cut: Cut) -> vec2f {
    let inner = sqrt(max(BAND_RADIUS * BAND_RADIUS - cut.distance * cut.distance, 0.0));
    return cut.normal * (BAND_WEIGHT * beyond(cut.face, inner));
}

// From 0 to 1, how far the air has reached the `ends` of a face that is `distance` from its particle.
fn openness(distance: f32, ends: vec2f) -> vec2f {
    let radii = min(sqrt(ends * ends + distance * distance), vec2f(RADIUS));
    return max(radii - max(distance, OUTLINE_RADIUS), vec2f(0.0)) * (1.0 / (RADIUS - OUTLINE_RADIUS));
}

// That of the liquid's own outline, where the two above are an interface's.
fn outline_pull(face: Face) -> vec2f {
    let half = 0.5 * dot(face.offset, face.offset) * face.inverse_d;
    let outward = openness(half, face.ends * half) * sign(face.ends);
    return face.offset * ((outward.y - outward.x) * face.inverse_d);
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
        let face = face_of(side, is_alike);
        total += select(face_pull(face), outline_pull(face), way == BY_MATERIAL);
        is_behind_alike = is_alike;
        is_alike = is_ahead_alike;
    }
    expect_finished(k == around.ring.length);
    if is_cut {
        close_cuts();
        for (var at = 0u; at < CUTS; at++) {
            total += select(cut_pull(cuts[at]), vec2f(0.0), way == BY_MATERIAL);
        }
    }
    return total;
}

// The force of the liquid's own `tension`, and of that between liquids of different densities.
fn tension_force(around: Neighbourhood, geometry: Geometry, tension: f32, at_interface: f32) -> vec2f {
    let weights = vec3f(tension, at_interface, -at_interface);
    // Where all the neighbours are alike, the pull is that of the cell as it was measured.
    let alike = select(weights, vec3f(0.0), geometry.is_unlike);
    var force = geometry.outline_pull * alike.x + geometry.pull * (alike.y + alike.z);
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
