// The links one at a time, for the passes that walk round a ring or write it.

@group(0) @binding(4) var<storage, read_write> links: array<vec2u>;
@group(0) @binding(5) var<storage, read_write> own_faces: array<vec2u>;

struct Ring {
    slot: u32,
    length: u32,
    // Where the links beyond the rows start.
    rest: u32,
    has_contact: bool,
}

fn place_of(slot: u32, place: u32) -> u32 {
    return 2u * pair_of(slot, place / 2u) + place % 2u;
}

fn ring_of(slot: u32) -> Ring {
    let head = links[place_of(slot, HEAD)];
    return Ring(slot, head.x & LENGTH_BITS, head.y, (head.x & CONTACT_BIT) != 0u);
}

fn link_at(ring: Ring, k: u32) -> u32 {
    return select(ring.rest + k - ROW_LINKS, place_of(ring.slot, k + 1u), k < ROW_LINKS);
}

fn link_of(ring: Ring, k: u32) -> Link {
    return unpack_link(links[link_at(ring, k)]);
}
