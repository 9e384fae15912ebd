// One particle against the obstacles around it, as in `src/solver/cpu/contacts.rs`.

// A piece near a particle, with its ends relative to that particle.
struct Hit {
    a: vec2f,
    b: vec2f,
    radius: f32,
    body: u32,
    flags: u32,
}

struct NearPieces {
    // The nearest pieces in range, from the nearest out.
    count: u32,
    pieces: array<u32, MAX_HITS>,
    distances: array<f32, MAX_HITS>,
    // A lower bound on the distance to any piece.
    nearest: f32,
    // Likewise for the pieces that are out of range, or had no room.
    unseen: f32,
}

struct Plane {
    // From the particle towards the plane; zero if there is none.
    normal: vec2f,
    distance: f32,
    body: u32,
    arm: vec2f,
    grip: f32,
    // The cosine of the contact angle.
    wetting: f32,
}

const NO_PLANE = Plane(vec2f(0.0), 1e9, GROUND, vec2f(0.0), 0.0, 0.0);

var<private> found: NearPieces;
// A wall for each axis, then the obstacles from the nearest out.
var<private> planes: array<Plane, MAX_CUTS>;

fn foot(a: vec2f, b: vec2f) -> f32 {
    return dot(a, a - b) / max(dot(a - b, a - b), 1e-12);
}

fn hit_on(piece: u32, position: vec2f) -> Hit {
    let body = nodes[piece].body;
    let pose = bodies[body].pose;
    let offset = pose.xy - position;
    return Hit(
        rotate(pose.zw, nodes[piece].a) + offset,
        rotate(pose.zw, nodes[piece].b) + offset,
        nodes[piece].radius,
        body,
        nodes[piece].flags,
    );
}

fn note_piece(piece: u32, distance: f32) {
    var carried = piece;
    var carried_distance = distance;
    var is_placed = false;
    // Copies, as FXC cannot write at a varying index into an array within a struct.
    var pieces = found.pieces;
    var distances = found.distances;
    for (var at = 0u; at < MAX_HITS; at++) {
        is_placed = is_placed || distance < found.distances[at];
        if is_placed {
            let displaced = found.pieces[at];
            let displaced_distance = found.distances[at];
            pieces[at] = carried;
            distances[at] = carried_distance;
            carried = displaced;
            carried_distance = displaced_distance;
        }
    }
    found.pieces = pieces;
    found.distances = distances;
    found.unseen = min(found.unseen, carried_distance);
    found.count = min(found.count + 1u, MAX_HITS);
}

// Most pieces pass nothing, and spare the look at the particle's material.
fn stops(flags: u32, slot: u32) -> bool {
    let passes = flags >> PASSES_SHIFT;
    return passes == 0u || (passes & tables.coefficients[matter[slot].material].layers) == 0u;
}

fn find_pieces(slot: u32, position: vec2f, range: f32) {
    found.nearest = LARGE;
    found.unseen = range;
    for (var at = 0u; at < MAX_HITS; at++) {
        found.distances[at] = LARGE;
    }
    var pruned_squared = LARGE;
    var at = 0u;
    while at < batch.frame.node_count {
        let gap = max(max(nodes[at].low - position, position - nodes[at].high), vec2f(0.0));
        if dot(gap, gap) >= range * range {
            pruned_squared = min(pruned_squared, dot(gap, gap));
            at = nodes[at].skip;
            continue;
        }
        if (nodes[at].flags & LEAF) != 0u && stops(nodes[at].flags, slot) {
            let hit = hit_on(at, position);
            let distance = length(mix(hit.a, hit.b, saturate(foot(hit.a, hit.b)))) - hit.radius;
            found.nearest = min(found.nearest, distance);
            if distance < range {
                note_piece(at, distance);
            }
        }
        at++;
    }
    expect_finished(at >= batch.frame.node_count);
    found.nearest = min(found.nearest, sqrt(pruned_squared));
}

// The plane for the part of `hit` that the planes so far leave in view, if any.
fn plane_of(hit: Hit, is_nearest: bool) -> Plane {
    var plane = NO_PLANE;
    var start = 0.0;
    var end = 1.0;
    for (var at = 0u; at < MAX_CUTS; at++) {
        let cut = planes[at];
        // A moving plane may be gone in a substep, so it hides no fixed piece.
        if cut.body == GROUND || hit.body != GROUND {
            let level = cut.distance - FLUSH + hit.radius;
            let at_a = level - dot(cut.normal, hit.a);
            let at_b = level - dot(cut.normal, hit.b);
            if (at_a <= 0.0 && at_b <= 0.0) || (cut.distance < 0.0 && cut.body == hit.body) {
                end = -1.0;
            } else if at_a < 0.0 {
                start = max(start, at_a / (at_a - at_b));
            } else if at_b < 0.0 {
                end = min(end, at_a / (at_a - at_b));
            }
        }
    }
    if start >= end {
        return plane;
    }
    // Where a segment runs on behind a cut, the corner is concave and its own line bounds it.
    let along = foot(hit.a, hit.b);
    let is_at_a = hit.radius > 0.0 || (along < 0.0 && start == 0.0);
    if is_at_a || (along > 1.0 && end == 1.0) {
        let corner = select(hit.b, hit.a, is_at_a);
        plane.normal = normalize_or(corner, vec2f(0.0, -1.0));
        plane.distance = length(corner) - hit.radius;
    } else {
        let left = normalize_or(perp(hit.b - hit.a), vec2f(0.0, 1.0));
        let is_inside = is_nearest && (hit.flags & FILLED) != 0u && along == saturate(along);
        plane.normal = select(-left, left, dot(left, hit.a) >= 0.0 || is_inside);
        plane.distance = dot(plane.normal, hit.a);
    }
    plane.body = hit.body;
    plane.grip = f32((hit.flags & GRIP) != 0u);
    plane.wetting = f32(bitcast<i32>(hit.flags << (20u - WETTING_SHIFT)) >> 20u) * (1.0 / WETTING_STEPS);
    return plane;
}

// Fills `found` and `planes`, and returns how far it has looked.
fn find_contacts(slot: u32, motion: vec4f) -> f32 {
    let params = batch.params;
    let position = motion.xy;
    let range = max(SKIN + 2.0 * (length(motion.zw) + params.obstacle_speed) * params.cycle_time, RADIUS);
    find_pieces(slot, position, range);
    for (var at = 0u; at < MAX_CUTS; at++) {
        planes[at] = NO_PLANE;
    }
    for (var axis = 0u; axis < WALL_CUTS; axis++) {
        let wall = nearer_wall(position, axis);
        if wall.z < range {
            planes[axis].normal = wall.xy;
            planes[axis].distance = wall.z;
        }
    }
    var count = WALL_CUTS;
    for (var rank = 0u; rank < found.count; rank++) {
        var plane = plane_of(hit_on(found.pieces[rank], position), rank == 0u);
        if plane.distance == NO_PLANE.distance {
            continue;
        }
        if count == MAX_CUTS {
            found.unseen = min(found.unseen, found.distances[rank]);
            break;
        }
        plane.arm = position + plane.normal * plane.distance - bodies[plane.body].pose.xy;
        planes[count] = plane;
        count++;
    }
    return range;
}
