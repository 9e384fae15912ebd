// The links two at a time, for the substeps. A pass declares its list as `faces`, and says in
// `add_link` what to do with each link, and with that to the particle itself.

struct Head {
    // The ring's length and bits.
    word: u32,
    held: vec2f,
}

// The rows are read with no test of the ring's length, so that no load waits for another.
fn add_links(slot: u32) -> Head {
    let head = faces[pair_of(slot, HEAD / 2u)];
    for (var row = 0u; row < HEAD / 2u; row++) {
        let pair = faces[pair_of(slot, row)];
        add_link(unpack_link(pair.xy), row == 0u);
        add_link(unpack_link(pair.zw), false);
    }
    // A driver that would cut this loop short has been caught in the cell pass.
    let end = head.y + max(head.x & LENGTH_BITS, ROW_LINKS) - ROW_LINKS;
    for (var at = head.y; at < end; at++) {
        let pair = faces[at / 2u];
        add_link(unpack_link(select(pair.xy, pair.zw, at % 2u == 1u)), false);
    }
    return Head(head.x, bitcast<vec2f>(head.zw));
}
