// The state that every pass shares. The host puts the constants of `src/solver/model.rs` and
// `src/solver/gpu/layout.rs` before this, and those that say what the world holds.

struct Params {
    walls_low: vec2f,
    walls_high: vec2f,
    gravity: vec2f,
    dt: f32,
    stiffness: f32,
    drag: f32,
    least_mass: f32,
    release: f32,
    recovery: f32,
    recovery_limit: f32,
    smoothing: f32,
    walls_grip: f32,
    obstacle_speed: f32,
    has_stress: u32,
    has_tension: u32,
    has_bonds: u32,
    radius: f32,
    @size(16) core: f32,
}

struct Frame {
    is_last: u32,
    slot_count: u32,
    node_count: u32,
    body_count: u32,
    // Where the tiles' rings start in `links`, and their reports in `counters`.
    first_link: u32,
    first_report: u32,
    impulse_unit: f32,
    padding: f32,
}

struct Coefficients {
    keep: f32,
    gain: f32,
    friction: f32,
    kind: u32,
    tension: f32,
    spring: f32,
    dashpot: f32,
    breaking_strain: f32,
}

struct Cell {
    rest_area: f32,
    mean_compression: f32,
    inverse_mass: f32,
    pressure: f32,
}

// A neighbour, and the force per unit of its pressure.
struct Link {
    slot: u32,
    x: f32,
    y: f32,
}

struct Matter {
    // xx, yy and xy.
    stress: vec3f,
    material: u32,
    // The stress as the neighbours feel it, by columns.
    tensor: vec4f,
    partners: array<u32, MAX_BONDS>,
    lengths: array<f32, MAX_BONDS>,
}

struct Node {
    low: vec2f,
    high: vec2f,
    a: vec2f,
    b: vec2f,
    radius: f32,
    body: u32,
    flags: u32,
    skip: u32,
}

struct Body {
    // The position, then the cosine and sine of the angle.
    pose: vec4f,
    velocity: vec2f,
    acceleration: vec2f,
    impulse: vec2f,
    angular_impulse: f32,
    spin: f32,
    angular_acceleration: f32,
    inverse_mass: f32,
    inverse_inertia: f32,
    turned: f32,
    extent: f32,
    // As the substep's cell pass saw it.
    earlier_pose: vec4f,
}

struct Batch {
    params: Params,
    frame: Frame,
}

struct Tables {
    coefficients: array<Coefficients, MAX_MATERIALS>,
    // A bit for each tile.
    awake: array<vec4u, AWAKE_ROWS>,
}

@group(0) @binding(0) var<uniform> uniforms: Batch;
@group(0) @binding(1) var<uniform> tables: Tables;
// Position, then velocity.
@group(0) @binding(2) var<storage, read_write> motions: array<vec4f>;
@group(0) @binding(3) var<storage, read_write> cells: array<Cell>;
@group(0) @binding(4) var<storage, read_write> links: array<Link>;
@group(0) @binding(5) var<storage, read_write> wide_faces: array<vec2f>;
@group(0) @binding(6) var<storage, read_write> matter: array<Matter>;
@group(0) @binding(7) var<storage, read_write> bodies: array<Body>;
// The fault flag, each body's reactions, then each tile's report.
@group(0) @binding(8) var<storage, read_write> counters: array<atomic<u32>>;
@group(0) @binding(9) var<storage, read> nodes: array<Node>;

// Each entry point copies `uniforms` here before it branches. After a branch, lavapipe would read
// them a lane at a time.
var<private> batch: Batch;

const LARGE: f32 = 1e30;

fn perp(v: vec2f) -> vec2f {
    return vec2f(-v.y, v.x);
}

fn cross2(a: vec2f, b: vec2f) -> f32 {
    return a.x * b.y - a.y * b.x;
}

fn rotate(rotation: vec2f, v: vec2f) -> vec2f {
    return rotation.x * v + rotation.y * perp(v);
}

fn normalize_or(v: vec2f, fallback: vec2f) -> vec2f {
    let squared = dot(v, v);
    return select(fallback, v * inverseSqrt(max(squared, 1e-30)), squared > 1e-30);
}

// The slot of an invocation whose y is the tile, or none if that is asleep.
fn awake_slot(id: vec3u) -> u32 {
    let is_awake = (tables.awake[id.y / 128u][id.y / 32u % 4u] >> (id.y % 32u) & 1u) != 0u;
    return select(batch.frame.slot_count, id.y * TILE + id.x, is_awake);
}

// Software drivers end a shader's loops early, in silence, after 65,535 rounds in all.
fn expect_finished(is_finished: bool) {
    if !is_finished {
        atomicStore(&counters[0], 1u);
    }
}

// A tile's rings are stored a row at a time, so that neighbouring invocations read neighbouring
// links. The first row holds the heads: a ring's length, and in place of a face the particle's
// own force. A ring too long for the other rows lies in the pool, and its first row says where.
struct Ring {
    start: u32,
    stride: u32,
    length: u32,
    has_contact: bool,
}

const CONTACT_BIT: u32 = 0x80000000u;

fn head_of(slot: u32) -> u32 {
    return batch.frame.first_link + slot / TILE * (TILE * RING_ROWS) + slot % TILE;
}

fn ring_of(slot: u32) -> Ring {
    let head = head_of(slot);
    let word = links[head].slot;
    var ring = Ring(head + TILE, TILE, word & ~CONTACT_BIT, word >= CONTACT_BIT);
    if ring.length >= RING_ROWS {
        ring.start = links[ring.start].slot;
        ring.stride = 1u;
    }
    return ring;
}

fn link_at(ring: Ring, k: u32) -> u32 {
    return ring.start + k * ring.stride;
}

fn velocity_at(body: u32, arm: vec2f) -> vec2f {
    return bodies[body].velocity + bodies[body].spin * perp(arm);
}
