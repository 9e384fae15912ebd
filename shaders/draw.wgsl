// Drawing a world. `src/render` does the same on the CPU under the same names, and puts the
// constants of `look.rs` before this text. All lengths are in pixels, with y down.

// Whether the target encodes to sRGB itself, so that colours must be handed over as linear.
override IS_SRGB: bool;

struct Look {
    walls_low: vec2f,
    walls_high: vec2f,
    splat_radius: f32,
    splat_peak: f32,
    dot_radius: f32,
    gain: f32,
}

struct Frame {
    look: Look,
    size: vec2f,
    // Where a stored position of zero appears, and the pixels to one unit of it.
    origin: vec2f,
    zoom: f32,
    // Turn stored velocities and pressures into SI; zero for what the view does not show.
    speed_scale: f32,
    pressure_scale: f32,
}

@group(0) @binding(0) var<uniform> frame: Frame;
@group(0) @binding(1) var<storage> motions: array<vec4f>;
@group(0) @binding(2) var<storage> cells: array<vec4f>;
@group(1) @binding(0) var field_sums: texture_2d<f32>;
@group(1) @binding(1) var paint_sums: texture_2d<f32>;

fn to_clip(pixel: vec2f) -> vec4f {
    return vec4f((2.0 * pixel / frame.size - 1.0) * vec2f(1.0, -1.0), 0.0, 1.0);
}

// A corner of the unit square, in the order of a triangle strip.
fn corner_of(vertex: u32) -> vec2f {
    return vec2f(f32(vertex & 1u), f32(vertex >> 1u));
}

fn output(colour: vec3f, coverage: f32) -> vec4f {
    if IS_SRGB {
        let curved = pow((colour + 0.055) / 1.055, vec3f(2.4));
        return vec4f(select(curved, colour / 12.92, colour < vec3f(0.04045)), coverage);
    }
    return vec4f(colour, coverage);
}

// Particles.

struct Spot {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(linear) offset: vec2f,
    @location(1) @interpolate(flat) colour: vec4f,
}

fn spot(slot: u32, offset: vec2f, scale: f32, colour: vec4f) -> Spot {
    let centre = frame.origin + motions[slot].xy * vec2f(frame.zoom, -frame.zoom);
    return Spot(to_clip(centre + scale * offset), offset, colour);
}

// The particle's speed or pressure, as a share of the scene's highest.
fn reading(slot: u32) -> f32 {
    let speed = frame.speed_scale * length(motions[slot].zw);
    return frame.look.gain * (speed + frame.pressure_scale * cells[slot].w);
}

fn ramp(share: f32) -> vec3f {
    var stops = RAMP;
    let place = saturate(share) * f32(RAMP_STOPS - 1u);
    let below = min(u32(place), RAMP_STOPS - 2u);
    return mix(stops[below], stops[below + 1u], place - f32(below));
}

fn frothed(tint: vec4f, speed: f32) -> vec3f {
    let calm = max(1.0 - 2.5 * speed, 0.0);
    let deep = tint.rgb * (0.62 + 0.22 * tint.rgb);
    let froth = min(0.85 * speed, 1.0);
    return mix(mix(tint.rgb, deep, calm * tint.w), FOAM, 0.75 * froth * froth * tint.w);
}

@vertex
fn place_dot(@builtin(vertex_index) vertex: u32, @location(0) slot: u32) -> Spot {
    let offset = (2.0 * corner_of(vertex) - 1.0) * (frame.look.dot_radius + 0.5);
    return spot(slot, offset, 1.0, vec4f(ramp(reading(slot)), 1.0));
}

@fragment
fn fill_dot(in: Spot) -> @location(0) vec4f {
    return output(in.colour.rgb, saturate(frame.look.dot_radius + 0.5 - length(in.offset)));
}

@vertex
fn place_splat(
    @builtin(vertex_index) vertex: u32,
    @location(0) slot: u32,
    @location(1) tint: vec4f,
) -> Spot {
    let colour = vec4f(frothed(tint, reading(slot)), tint.w);
    return spot(slot, 2.0 * corner_of(vertex) - 1.0, frame.look.splat_radius, colour);
}

struct Sums {
    @location(0) field: vec4f,
    @location(1) paint: vec4f,
}

@fragment
fn splat(in: Spot) -> Sums {
    let nearness = max(1.0 - dot(in.offset, in.offset), 0.0);
    let weight = nearness * nearness;
    return Sums(
        frame.look.splat_peak * vec4f(weight, -4.0 * nearness * in.offset, weight * in.colour.w),
        vec4f(in.colour.rgb, 1.0) * (weight * weight * weight),
    );
}

// The space between the walls.

@vertex
fn place_room(@builtin(vertex_index) vertex: u32) -> @builtin(position) vec4f {
    let corner = select(frame.look.walls_low, frame.look.walls_high, corner_of(vertex) > vec2f(0.5));
    return to_clip(clamp(floor(corner + 0.5), vec2f(0.0), frame.size));
}

@fragment
fn fill_air() -> @location(0) vec4f {
    return output(AIR, 1.0);
}

fn share_within_walls(pixel: vec2f) -> f32 {
    let look = frame.look;
    let gap = min(pixel - look.walls_low, look.walls_high - pixel) / look.splat_radius;
    let overlap = saturate(1.0 - gap);
    let shares = 1.0 - 0.25 * overlap * overlap * (1.0 + overlap);
    return shares.x * shares.y;
}

@fragment
fn shade(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
    let paint = textureLoad(paint_sums, vec2i(pixel.xy), 0);
    if paint.w <= 1e-4 {
        return output(AIR, 1.0);
    }
    let field = textureLoad(field_sums, vec2i(pixel.xy), 0);
    let share = share_within_walls(pixel.xy);
    let level = field.x / share;
    let steepness = max(length(field.yz), 1e-4);
    let depth = (level - SURFACE) * frame.look.splat_radius * share / steepness;
    let rim = saturate((RIM - level) / (RIM - SURFACE));
    let upward = field.z / steepness;
    let colour = paint.rgb / paint.w;
    let wet = mix(colour, FOAM, rim * rim * (0.36 + 0.3 * upward));
    let dry = colour * (1.0 + rim * (0.2 * upward - 0.1));
    let lit = min(mix(dry, wet, field.w / max(field.x, 1e-6)), vec3f(1.0));
    return output(mix(AIR, lit, saturate(depth + 0.5)), 1.0);
}

// Figures.

struct Figure {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat) side: vec4f,
    @location(1) @interpolate(flat) apex_and_radius: vec3f,
    @location(2) @interpolate(flat) colour: vec3f,
}

// Covers a figure with a box along its first side.
@vertex
fn place_figure(
    @builtin(vertex_index) vertex: u32,
    @location(0) side: vec4f,
    @location(1) apex_and_radius: vec3f,
    @location(2) colour: vec3f,
) -> Figure {
    let span = length(side.zw - side.xy);
    let along = select(vec2f(1.0, 0.0), (side.zw - side.xy) / span, span > 1e-6);
    let axes = mat2x2f(along, vec2f(-along.y, along.x));
    let apex = (apex_and_radius.xy - side.xy) * axes;
    let reach = apex_and_radius.z + 0.5;
    let low = min(apex, vec2f(0.0)) - reach;
    let high = max(apex, vec2f(span, 0.0)) + reach;
    let corner = side.xy + axes * mix(low, high, corner_of(vertex));
    return Figure(to_clip(corner), side, apex_and_radius, colour);
}

fn perp_dot(a: vec2f, b: vec2f) -> f32 {
    return a.x * b.y - a.y * b.x;
}

fn gap_to_side(a: vec2f, b: vec2f) -> f32 {
    let side = b - a;
    return length(a - side * clamp(dot(a, side) / max(dot(side, side), 1e-12), -1.0, 0.0));
}

@fragment
fn fill_figure(in: Figure) -> @location(0) vec4f {
    let a = in.side.xy - in.position.xy;
    let b = in.side.zw - in.position.xy;
    let c = in.apex_and_radius.xy - in.position.xy;
    let turns = vec3f(perp_dot(a, b - a), perp_dot(b, c - b), perp_dot(c, a - c));
    let is_inside = all(turns > vec3f(0.0)) || all(turns < vec3f(0.0));
    let gap = min(gap_to_side(a, b), min(gap_to_side(b, c), gap_to_side(c, a)));
    return output(in.colour, select(saturate(in.apex_and_radius.z + 0.5 - gap), 1.0, is_inside));
}
