// Spreading the host's changes from one packed list to their places. The list takes the place of
// `nodes`, and its first word is the number of changes.

@group(0) @binding(9) var<storage, read> uploads: array<u32>;

// Lists too long for one row of workgroups have several.
fn change_of(id: vec3u) -> u32 {
    return id.y * TILE + id.x;
}

fn four_at(at: u32) -> vec4f {
    return bitcast<vec4f>(vec4u(uploads[at], uploads[at + 1u], uploads[at + 2u], uploads[at + 3u]));
}

// A change is a slot, its material, motion, cell, stress and bonds.
@compute @workgroup_size(WORKGROUP)
fn edit(@builtin(global_invocation_id) id: vec3u) {
    if change_of(id) >= uploads[0] {
        return;
    }
    let at = 1u + change_of(id) * EDIT_WORDS;
    let slot = uploads[at];
    matter[slot].material = uploads[at + 1u];
    motions[slot] = four_at(at + 2u);
    cells[slot] = four_at(at + 6u);
    matter[slot].stress = four_at(at + 10u).xyz;
    for (var k = 0u; k < MAX_BONDS; k++) {
        matter[slot].partners[k] = uploads[at + 14u + k];
        matter[slot].lengths[k] = bitcast<f32>(uploads[at + 14u + MAX_BONDS + k]);
    }
    matter[slot].vibration = four_at(at + EDIT_WORDS - 4u).zw;
}

// A change is where to find a slot, its ring's length, its place in the pool and its links.
@compute @workgroup_size(WORKGROUP)
fn relink(@builtin(global_invocation_id) id: vec3u) {
    batch = uniforms;
    if change_of(id) >= uploads[0] {
        return;
    }
    var at = uploads[1u + change_of(id)];
    let ring = Ring(uploads[at], uploads[at + 1u], uploads[at + 2u], false);
    links[place_of(ring.slot, HEAD)] = vec2u(ring.length, ring.rest);
    at += 3u;
    var k = 0u;
    for (; k < ring.length; k++) {
        links[link_at(ring, k)] = pack_link(uploads[at + k], vec2i(0));
    }
    expect_finished(k == ring.length);
    for (; k < ROW_LINKS; k++) {
        links[link_at(ring, k)] = pack_link(ring.slot, vec2i(0));
        own_faces[link_at(ring, k)] = pack_link(ring.slot, vec2i(0));
    }
}
