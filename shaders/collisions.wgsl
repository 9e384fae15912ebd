// Keeping a particle on its side of its cuts, as `Contact::collide` does on the CPU.

// `motion` is a step of `dt` seconds from `position`, and the velocity. Returns them less whatever
// would carry the particle through a cut.
fn collide(contact: u32, position: vec2f, motion: vec4f, inverse_mass: f32, dt: f32) -> vec4f {
    var step = motion.xy;
    var velocity = motion.zw;
    let head = motions[contact];
    var planes: array<vec4f, MAX_CUTS>;
    var levers: array<f32, MAX_CUTS>;
    var retreats: array<f32, MAX_CUTS>;
    var softness: array<f32, MAX_CUTS>;
    var stopped: array<f32, MAX_CUTS>;
    for (var at = 0u; at < MAX_CUTS; at++) {
        planes[at] = vec4f(0.0, 0.0, 1e9, 0.0);
        if at < WALL_CUTS {
            planes[at] = vec4f(nearer_wall(position, at), 0.0);
        } else if at - WALL_CUTS < u32(head.y) {
            planes[at] = motions[cut_in(contact, at - WALL_CUTS)];
            if HAS_BODIES {
                let body = u32(planes[at].w);
                let arm = motions[cut_in(contact, at - WALL_CUTS) + 1u].xy;
                retreats[at] = dot(velocity_at(body, arm), planes[at].xy);
                levers[at] = cross2(arm, planes[at].xy);
                let give = bodies[body].inverse_mass + levers[at] * levers[at] * bodies[body].inverse_inertia;
                softness[at] = IMPACTS * bodies[body].extent * give / inverse_mass;
            }
        }
    }
    for (var sweep = 0u; sweep < 3u; sweep++) {
        for (var at = 0u; at < MAX_CUTS; at++) {
            let normal = planes[at].xy;
            let room = planes[at].z - SKIN;
            // An overlap moves the particle out without leaving it any speed.
            step -= normal * max(dot(step, normal) - retreats[at] * dt - room, 0.0);
            let excess = max(dot(velocity, normal) - retreats[at] - max(room, 0.0) / dt, 0.0);
            let taken = excess / (1.0 + softness[at]);
            velocity -= normal * taken;
            stopped[at] += taken;
        }
    }
    // In a sharp wedge the sweeps above need not settle; fixed pieces hold regardless.
    step = at_most(step, max(head.x - 0.5 * SKIN, 0.0));
    motions[contact] = vec4f(head.x - length(step), head.yzw);
    for (var at = 0u; at < MAX_CUTS; at++) {
        let advance = dot(step, planes[at].xy);
        let room = max(planes[at].z - 0.5 * SKIN, 0.0);
        if u32(planes[at].w) == GROUND && advance > room {
            step *= room / advance;
        }
    }
    for (var at = WALL_CUTS; at < MAX_CUTS; at++) {
        let plane = planes[at];
        if at - WALL_CUTS < u32(head.y) {
            let distance = plane.z + retreats[at] * dt - dot(step, plane.xy);
            motions[cut_in(contact, at - WALL_CUTS)] = vec4f(plane.xy, distance, plane.w);
        }
        if HAS_BODIES && u32(plane.w) != GROUND && stopped[at] > 0.0 {
            react(u32(plane.w), vec3f(plane.xy, levers[at]) * (stopped[at] / inverse_mass));
        }
    }
    return vec4f(step, velocity);
}
