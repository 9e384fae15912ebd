// The pass that starts each substep but a cycle's first.

@group(0) @binding(5) var<storage, read_write> faces: array<vec4u>;

var<private> across_faces: mat2x2f;

fn add_link(link: Link, is_own: bool) {
    across_faces += outer(vec2f(motions[link.slot].z, motions[link.slot].w), link.face);
}

@compute @workgroup_size(WORKGROUP)
fn pressure_pass(@builtin(workgroup_id) group: vec3u, @builtin(global_invocation_id) id: vec3u) {
    batch = uniforms;
    let slot = awake_slot(group.y, id.x);
    let cell = cells[slot];
    if cell.z == 0.0 {
        return;
    }
    let head = add_links(slot);
    let has_contact = (head.word & CONTACT_BIT) != 0u;
    let response = Response(head.held.x, head.held.y);
    let flow = whole_flow(slot, across_faces, has_contact);
    let squeezed = vec4f(compressed(cell.x, flow, response.share), cell.yzw);
    cells[slot] = pressurise(slot, squeezed, is_enclosed(cell.y), flow, response, has_contact);
}
