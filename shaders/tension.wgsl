// Surface tension, as in `src/solver/cpu/tension.rs`.

// What makes two particles alike: their material, their mass as liquids, or being liquid at all.
const BY_MATERIAL: u32 = 0u;
const BY_MASS: u32 = 1u;
const BY_KIND: u32 = 2u;

fn key_of(slot: u32, way: u32) -> u32 {
    let material = matter[slot].material;
    let mass = bitcast<u32>(tables.coefficients[material].liquid_mass);
    return select(select(min(mass, 1u), mass, way == BY_MASS), material, way == BY_MATERIAL);
}

// How much of `ends` is outside `−inner..inner`.
fn beyond(ends: vec2f, inner: f32) -> f32 {
    let outside = ends - clamp(ends, vec2f(-inner), vec2f(inner));
    return outside.y - outside.x;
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
        total += face.offset * (0.5 * beyond(face.ends, chord_of(face.inverse_d, BAND_RADIUS)));
        is_behind_alike = is_alike;
        is_alike = is_ahead_alike;
    }
    expect_finished(k == around.ring.length);
    if is_cut {
        close_cuts();
        for (var at = 0u; at < CUTS; at++) {
            let cut = cuts[at];
            let inner = sqrt(max(BAND_RADIUS * BAND_RADIUS - cut.distance * cut.distance, 0.0));
            total += cut.normal * beyond(cut.face, inner);
        }
    }
    return total * BAND_WEIGHT;
}

// The force of the liquid's own `tension`, and of that between liquids of different densities.
fn tension_force(around: Neighbourhood, tension: f32, at_interface: f32) -> vec2f {
    // One loop, so that the shader holds one copy of `pull`.
    let weights = vec3f(tension, at_interface, -at_interface);
    var force: vec2f;
    let end = select(BY_MASS, BY_KIND + 1u, at_interface > 0.0);
    for (var way = select(BY_MASS, BY_MATERIAL, tension > 0.0); way < end; way++) {
        force += weights[way] * pull(around, way);
    }
    return force;
}
