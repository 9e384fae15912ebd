// How rings and their frozen faces lie in memory.
//
// There are two lists of the same shape. In `links` a face is the force for each unit of the
// neighbour's pressure, and in `own_faces` it is the growth for each unit of its velocity. A link
// is two words: the slot in the low 12 bits of both, and the face in fixed point in the rest.
//
// Each slot has `RING_PLACES` places in a list, stored two to a row of its tile so that
// neighbouring invocations read neighbouring vectors:
//
//     0       a link to the particle itself
//     1 to 7  the ring's first links, then links with no face
//     8       the head: the ring's length with the bits below, and where its rest is in the pool
//     9       two floats that are held through the cycle

const HEAD: u32 = ROW_LINKS + 1u;
const HELD: u32 = HEAD + 1u;

const CONTACT_BIT: u32 = 0x80000000u;
const SOLID_BIT: u32 = 0x40000000u;
// The position runs ahead of the velocity.
const LEAD_BIT: u32 = 0x20000000u;
const LENGTH_BITS: u32 = 0x1fffffffu;

// Twenty bits then reach ±8, and a face is under 3.8. One step is a position's rounding at 128
// spacings from the origin.
const FACE_STEPS: f32 = 65536.0;
const MOST_FACE_STEPS: i32 = 0x7ffff;

struct Link {
    slot: u32,
    face: vec2f,
}

fn in_steps(face: vec2f) -> vec2i {
    return vec2i(round(face * FACE_STEPS));
}

fn pack_link(slot: u32, steps: vec2i) -> vec2u {
    let face = clamp(steps, vec2i(-MOST_FACE_STEPS), vec2i(MOST_FACE_STEPS));
    return (bitcast<vec2u>(face) << vec2u(12u)) | vec2u(slot & 0xfffu, slot >> 12u);
}

fn unpack_link(words: vec2u) -> Link {
    let slot = (words.x & 0xfffu) | ((words.y & 0xfffu) << 12u);
    return Link(slot, vec2f(bitcast<vec2i>(words) >> vec2u(12u)) * (1.0 / FACE_STEPS));
}

// Where a slot's `row`-th pair of places is, counted in pairs.
fn pair_of(slot: u32, row: u32) -> u32 {
    return batch.frame.first_link / 2u + (slot / TILE * (RING_PLACES / 2u) + row) * TILE + slot % TILE;
}
