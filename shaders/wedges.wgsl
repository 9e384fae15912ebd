// Walking round a ring one triangle at a time, as in `src/solver/cpu/wedges.rs`.

// The cotangent that stands for "no triangle on this side".
const OPEN: f32 = 1e12;

struct Spoke {
    slot: u32,
    offset: vec2f,
    relative_velocity: vec2f,
    length_squared: f32,
}

// A spoke with the triangles on both sides of it. Its Voronoi face runs from −behind to ahead.
struct Side {
    previous: u32,
    spoke: Spoke,
    next: u32,
    behind: f32,
    ahead: f32,
}

struct Walk {
    first: Spoke,
    last: Spoke,
    previous: u32,
    spoke: Spoke,
    behind: f32,
}

// The particle of this invocation.
struct Neighbourhood {
    slot: u32,
    motion: vec4f,
    ring: Ring,
}

fn spoke_at(around: Neighbourhood, k: u32) -> Spoke {
    let slot = link_of(around.ring, k).slot;
    let relative = motions[slot] - around.motion;
    return Spoke(slot, relative.xy, relative.zw, dot(relative.xy, relative.xy));
}

// The cotangents facing `earlier` and facing `later` in their triangle, if it turns the right way.
fn cotangents(earlier: Spoke, later: Spoke) -> vec2f {
    let turn = cross2(earlier.offset, later.offset);
    let lengths = vec2f(later.length_squared, earlier.length_squared);
    let runs = lengths - dot(earlier.offset, later.offset);
    var open = vec2f(OPEN);
    if HAS_TENSION && batch.params.has_tension != 0u {
        // As `close_slivers`.
        open = select(open, -open, runs < vec2f(-COINCIDENT_SQUARED));
    }
    return select(open, runs * (1.0 / max(turn, 1.0 / OPEN)), turn > 1.0 / OPEN);
}

fn begin_walk(around: Neighbourhood) -> Walk {
    var walk: Walk;
    if around.ring.length > 0u {
        let first = spoke_at(around, 0u);
        let last = spoke_at(around, around.ring.length - 1u);
        walk = Walk(first, last, last.slot, first, cotangents(last, first).y);
    }
    return walk;
}

// The `k`-th side, after those before it. Each neighbour is read once.
fn next_side(walk: ptr<function, Walk>, around: Neighbourhood, k: u32) -> Side {
    var next = walk.first;
    if k + 2u < around.ring.length {
        next = spoke_at(around, k + 1u);
    } else if k + 2u == around.ring.length {
        next = walk.last;
    }
    let angles = cotangents(walk.spoke, next);
    let side = Side(walk.previous, walk.spoke, next.slot, walk.behind, angles.x);
    walk.previous = walk.spoke.slot;
    walk.spoke = next;
    walk.behind = angles.y;
    return side;
}
