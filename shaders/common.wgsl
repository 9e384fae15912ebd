// The state that every pass shares. The host puts the constants of `src/solver/model.rs` and
// `src/solver/gpu/layout.rs` before this, and those that say what the world holds.

struct Params {
    walls_low: vec2f,
    walls_high: vec2f,
    gravity: vec2f,
    dt: f32,
    stiffness: f32,
    cycle_time: f32,
    lead: f32,
    drag: f32,
    least_mass: f32,
    cut_mass: f32,
    core: f32,
    release: f32,
    smoothing: f32,
    relaxation: f32,
    compression: f32,
    shift_share: f32,
    interface_tension: f32,
    walls_grip: f32,
    obstacle_speed: f32,
    bond_steps: u32,
    has_stress: u32,
    has_tension: u32,
    has_wet_grains: u32,
    least_strain: f32,
    has_interfaces: u32,
    walls_wetting: f32,
    @size(12) field_nodes: u32,
}

struct Frame {
    // Set for a batch's last cell pass, for classifying sightings, and for every other step of the bonds.
    is_marked: u32,
    slot_count: u32,
    node_count: u32,
    body_count: u32,
    // Where the tiles' rings start in `links`, and their reports in `counters`.
    first_link: u32,
    first_report: u32,
    impulse_unit: f32,
    // The length of each of the arrays that share `motions` and `cells`.
    stride: u32,
    // Where the solids' slots are listed in `counters`.
    first_solid: u32,
    solid_count: u32,
    most_contacts: u32,
    // Where the classifier's results are in `counters`, and the sightings for each slot.
    first_verdict: u32,
    first_sighting: u32,
    sighting_words: u32,
    // The batch's length, and the most that a face's may be negative.
    span: f32,
    tolerance: f32,
    // A substep over that which the bodies' plan was made for.
    @size(16) plan_pace: f32,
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
    liquid_mass: f32,
    drag: f32,
    @size(8) layers: u32,
}

struct Matter {
    // xx, yy and xy.
    stress: vec3f,
    material: u32,
    // The stress as the neighbours feel it, by columns.
    tensor: vec4f,
    partners: array<u32, MAX_BONDS>,
    lengths: array<f32, MAX_BONDS>,
    vibration: vec2f,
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
    group: u32,
}

struct Batch {
    params: Params,
    frame: Frame,
}

struct Tables {
    coefficients: array<Coefficients, MAX_MATERIALS>,
}

@group(0) @binding(0) var<uniform> uniforms: Batch;
@group(0) @binding(1) var<uniform> tables: Tables;
// Positions and velocities, then the further arrays that `layout.rs` lists.
@group(0) @binding(2) var<storage, read_write> motions: array<vec4f>;
// Compression, mean compression, inverse mass and pressure; then further arrays likewise.
@group(0) @binding(3) var<storage, read_write> cells: array<vec4f>;
// Bindings 4 and 5 are the links, which `rings.wgsl` and `faces.wgsl` each declare in their own way.
@group(0) @binding(6) var<storage, read_write> matter: array<Matter>;
@group(0) @binding(7) var<storage, read_write> bodies: array<Body>;
// The fault flag, the number of contacts, each body's reactions, each awake tile's report, the
// classifier's verdicts and sightings, the solids and the constraints.
@group(0) @binding(8) var<storage, read_write> counters: array<atomic<u32>>;
// The boundary's tree, and then the fields.
@group(0) @binding(9) var<storage, read> nodes: array<Node>;

// Each entry point copies `uniforms` here before it branches. After a branch, lavapipe would read
// them a lane at a time.
var<private> batch: Batch;

const LARGE: f32 = 1e30;
const WALL_CUTS: u32 = MAX_CUTS - MAX_OBSTACLE_CUTS;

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

// `v`, shortened to `limit` if it is longer.
fn at_most(v: vec2f, limit: f32) -> vec2f {
    return v * min(limit * inverseSqrt(max(dot(v, v), 1e-20)), 1.0);
}

fn outer(left: vec2f, right: vec2f) -> mat2x2f {
    return mat2x2f(left * right.x, left * right.y);
}

// Where a slot's record is in one of the arrays that share a buffer.
fn in_array(which: u32, slot: u32) -> u32 {
    return which * batch.frame.stride + slot;
}

// As `Cell::is_enclosed`.
fn is_enclosed(mean_compression: f32) -> bool {
    return (bitcast<u32>(mean_compression) & 1u) != 0u;
}

// The slot of an invocation whose `rank` is its tile's among those that are awake.
fn awake_slot(rank: u32, place: u32) -> u32 {
    return u32(cells[in_array(CELL_ARRAYS, rank / 4u)][rank % 4u]) * TILE + place;
}

// Software drivers end a shader's loops early, in silence, after 65,535 rounds in all.
fn expect_finished(is_finished: bool) {
    if !is_finished {
        atomicMax(&counters[0], LOOP_CUT_SHORT);
    }
}

fn velocity_at(body: u32, arm: vec2f) -> vec2f {
    return bodies[body].velocity + bodies[body].spin * perp(arm);
}

// The normal of the nearer wall along an axis, and the distance to it.
fn nearer_wall(position: vec2f, axis: u32) -> vec3f {
    let to_low = position[axis] - batch.params.walls_low[axis];
    let to_high = batch.params.walls_high[axis] - position[axis];
    let direction = vec2f(f32(axis == 0u), f32(axis == 1u));
    return vec3f(select(-direction, direction, to_low >= to_high), min(to_low, to_high));
}
