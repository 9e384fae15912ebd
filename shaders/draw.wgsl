// Drawing a world. `src/render` does the same on the CPU under the same names, and puts the
// constants of `look.rs` before this text. All lengths are in pixels, with y down.

struct Frame {
    // These four are a `Look`.
    walls_low: vec2f,
    walls_high: vec2f,
    dot_radius: f32,
    gain: f32,
    size: vec2f,
    // Where a stored position of zero appears, and the pixels to one unit of it.
    origin: vec2f,
    zoom: f32,
    // Turn stored velocities and pressures into SI; zero for what the view does not show.
    speed_scale: f32,
    // WebGL wants a whole number of vectors.
    @size(16) pressure_scale: f32,
}

@group(0) @binding(0) var<uniform> frame: Frame;
@group(1) @binding(0) var picture: texture_2d<f32>;
@group(1) @binding(1) var<storage> motions: array<vec4f>;
@group(1) @binding(2) var<storage> cells: array<vec4f>;

fn to_clip(pixel: vec2f) -> vec4f {
    return vec4f((2.0 * pixel / frame.size - 1.0) * vec2f(1.0, -1.0), 0.0, 1.0);
}

// A corner of the unit square, in the order of a triangle strip.
fn corner_of(vertex: u32) -> vec2f {
    return vec2f(f32(vertex & 1u), f32(vertex >> 1u));
}

// Particles.

struct Spot {
    @builtin(position) position: vec4f,
    @location(0) offset: vec2f,
    @location(1) @interpolate(flat) colour: vec3f,
}

// The particle's speed or pressure, as a share of the scene's highest.
fn reading(velocity: vec2f, pressure: f32) -> f32 {
    return frame.gain * (frame.speed_scale * length(velocity) + frame.pressure_scale * pressure);
}

fn ramp(share: f32) -> vec3f {
    var stops = RAMP;
    let place = saturate(share) * f32(RAMP_STOPS - 1u);
    let below = min(u32(place), RAMP_STOPS - 2u);
    return mix(stops[below], stops[below + 1u], place - f32(below));
}

fn spot(vertex: u32, motion: vec4f, pressure: f32) -> Spot {
    let offset = (2.0 * corner_of(vertex) - 1.0) * (frame.dot_radius + 0.5);
    let centre = frame.origin + motion.xy * vec2f(frame.zoom, -frame.zoom);
    return Spot(to_clip(centre + offset), offset, ramp(reading(motion.zw, pressure)));
}

@vertex
fn place_dot(
    @builtin(vertex_index) vertex: u32,
    @location(0) motion: vec4f,
    @location(1) pressure: f32,
) -> Spot {
    return spot(vertex, motion, pressure);
}

@vertex
fn place_stored_dot(@builtin(vertex_index) vertex: u32, @location(0) slot: u32) -> Spot {
    return spot(vertex, motions[slot], cells[slot].w);
}

@fragment
fn fill_dot(in: Spot) -> @location(0) vec4f {
    return vec4f(in.colour, saturate(frame.dot_radius + 0.5 - length(in.offset)));
}

// The whole picture, which the scissor cuts to the walls for the air.

@vertex
fn place_all(@builtin(vertex_index) vertex: u32) -> @builtin(position) vec4f {
    return to_clip(corner_of(vertex) * frame.size);
}

@fragment
fn fill_air() -> @location(0) vec4f {
    return vec4f(AIR, 1.0);
}

// The surface's triangles.

struct Matter {
    @builtin(position) position: vec4f,
    @location(0) colour: vec3f,
}

@vertex
fn place_matter(@location(0) pixel: vec2f, @location(1) colour: vec3f) -> Matter {
    return Matter(to_clip(pixel), colour);
}

@fragment
fn fill_matter(in: Matter) -> @location(0) vec4f {
    return vec4f(saturate(in.colour), 1.0);
}

// Figures.

struct Figure {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat) side: vec4f,
    @location(1) @interpolate(flat) apex_and_radius: vec3f,
    @location(2) @interpolate(flat) colour: vec3f,
    // Its opacity, fade and hollow.
    @location(3) @interpolate(flat) style: vec3f,
}

// Covers a figure with a box along its first side.
@vertex
fn place_figure(
    @builtin(vertex_index) vertex: u32,
    @location(0) side: vec4f,
    @location(1) apex_and_radius: vec3f,
    @location(2) colour: vec3f,
    @location(3) style: vec3f,
) -> Figure {
    let span = length(side.zw - side.xy);
    let along = select(vec2f(1.0, 0.0), (side.zw - side.xy) / span, span > 1e-6);
    let axes = mat2x2f(along, vec2f(-along.y, along.x));
    let apex = (apex_and_radius.xy - side.xy) * axes;
    let reach = apex_and_radius.z + 0.5;
    let low = min(apex, vec2f(0.0)) - reach;
    let high = max(apex, vec2f(span, 0.0)) + reach;
    let corner = side.xy + axes * mix(low, high, corner_of(vertex));
    return Figure(to_clip(corner), side, apex_and_radius, colour, style);
}

fn perp_dot(a: vec2f, b: vec2f) -> f32 {
    return a.x * b.y - a.y * b.x;
}

fn share_along(a: vec2f, b: vec2f) -> f32 {
    return saturate(dot(a, a - b) / max(dot(a - b, a - b), 1e-12));
}

fn gap_to_side(a: vec2f, b: vec2f) -> f32 {
    return length(a + (b - a) * share_along(a, b));
}

@fragment
fn fill_figure(in: Figure) -> @location(0) vec4f {
    let a = in.side.xy - in.position.xy;
    let b = in.side.zw - in.position.xy;
    let c = in.apex_and_radius.xy - in.position.xy;
    let turns = vec3f(perp_dot(a, b - a), perp_dot(b, c - b), perp_dot(c, a - c));
    let is_inside = all(turns > vec3f(0.0)) || all(turns < vec3f(0.0));
    let gap = min(gap_to_side(a, b), min(gap_to_side(b, c), gap_to_side(c, a)));
    let radius = in.apex_and_radius.z;
    let within = saturate(vec2f(radius, HOLLOW * radius - 0.8) + 0.5 - gap);
    let shape = (within.x - in.style.z * within.y) * (1.0 - in.style.y * share_along(a, b));
    return vec4f(in.colour, in.style.x * select(shape, 1.0, is_inside));
}

// A finished picture, for a target that takes linear colours and encodes them to sRGB itself.

@fragment
fn fill_linear(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
    let colour = textureLoad(picture, vec2i(pixel.xy), 0).rgb;
    let curved = pow((colour + 0.055) / 1.055, vec3f(2.4));
    return vec4f(select(curved, colour / 12.92, colour < vec3f(0.04045)), 1.0);
}
