// Between the pressure pass and the force pass: the rigid bodies take the particles' reactions and move.

// Where each field of a `Constraint` in `src/solver/constraints.rs` is among its words.
const JACOBIANS: u32 = 2u;
const MASS: u32 = 8u;
const SPEED: u32 = 9u;
const GAIN: u32 = 10u;
const LEAST: u32 = 11u;
const MOST: u32 = 12u;
const IMPULSE: u32 = 13u;
const FLAGS: u32 = 14u;
const SOFTNESS: u32 = 15u;
const MEMORY: u32 = 16u;
const STRETCH: u32 = 17u;
const CONSTRAINT_WORDS: u32 = 18u;

fn pushed(index: u32) -> Body {
    var body = bodies[index];
    let taken = take_reactions(index);
    body.impulse += taken.xy;
    body.angular_impulse += taken.z;
    body.velocity += taken.xy * body.inverse_mass;
    body.spin += taken.z * body.inverse_inertia;
    return body;
}

fn kick(index: u32) {
    var body = pushed(index);
    body.velocity += body.acceleration * batch.params.dt;
    body.spin += body.angular_acceleration * batch.params.dt;
    bodies[index] = body;
}

fn drift(index: u32) {
    let body = bodies[index];
    let angle = body.spin * batch.params.dt;
    bodies[index].turned += angle;
    // The tangent's series: `sin` and `cos` are too coarse for angles this small.
    let turn = vec2f(1.0, angle + angle * angle * angle / 3.0);
    bodies[index].pose = vec4f(body.pose.xy + body.velocity * batch.params.dt, normalize(rotate(turn, body.pose.zw)));
}

fn word(at: u32) -> u32 {
    return atomicLoad(&counters[at]);
}

fn number(at: u32) -> f32 {
    return bitcast<f32>(word(at));
}

fn jacobian(constraint: u32, end: u32) -> vec3f {
    let at = constraint + JACOBIANS + 3u * end;
    return vec3f(number(at), number(at + 1u), number(at + 2u));
}

fn speed_of(constraint: u32, end: u32) -> f32 {
    let index = word(constraint + end);
    return dot(jacobian(constraint, end), vec3f(bodies[index].velocity, bodies[index].spin));
}

fn push(constraint: u32, impulse: f32) {
    for (var end = 0u; end < 2u; end++) {
        let index = word(constraint + end);
        if index != GROUND {
            let along = jacobian(constraint, end) * impulse;
            bodies[index].velocity += along.xy * bodies[index].inverse_mass;
            bodies[index].spin += along.z * bodies[index].inverse_inertia;
        }
    }
}

fn solve(constraint: u32) {
    let pace = batch.frame.plan_pace;
    let speed = number(constraint + SPEED) + number(constraint + GAIN) * pace;
    let before = number(constraint + IMPULSE);
    let stretch = number(constraint + STRETCH);
    let lack = speed - speed_of(constraint, 0u) - speed_of(constraint, 1u);
    let wanted = before + number(constraint + MASS) * (lack - number(constraint + SOFTNESS) * (before - stretch));
    let impulse = clamp(wanted, number(constraint + LEAST) * pace, number(constraint + MOST) * pace);
    push(constraint, impulse - before);
    atomicStore(&counters[constraint + SPEED], bitcast<u32>(speed));
    atomicStore(&counters[constraint + IMPULSE], bitcast<u32>(impulse));
    atomicStore(&counters[constraint + STRETCH], bitcast<u32>(stretch + number(constraint + MEMORY) * (impulse - stretch)));
}

// Moves the bodies of the group whose constraints start at the word `first`.
fn advance_group(first: u32) {
    var last = first;
    for (var flags = 0u; (flags & ENDS_GROUP) == 0u; last += CONSTRAINT_WORDS) {
        flags = word(last + FLAGS);
        for (var end = 0u; end < 2u; end++) {
            if (flags & (NAMES_FIRST << end)) != 0u {
                kick(word(last + end));
            }
        }
        push(last, number(last + IMPULSE));
    }
    for (var at = first; at < last; at += CONSTRAINT_WORDS) {
        solve(at);
    }
    for (var at = first; at < last; at += CONSTRAINT_WORDS) {
        for (var end = 0u; end < 2u; end++) {
            if (word(at + FLAGS) & (NAMES_FIRST << end)) != 0u {
                drift(word(at + end));
            }
        }
    }
}

@compute @workgroup_size(WORKGROUP)
fn advance_bodies(@builtin(global_invocation_id) id: vec3u) {
    batch = uniforms;
    if id.x == GROUND || id.x >= batch.frame.body_count {
        return;
    }
    let group = bodies[id.x].group;
    if group == 0u {
        kick(id.x);
        drift(id.x);
    } else if group != FOLLOWER {
        // The constraints follow the list of solids.
        advance_group(batch.frame.first_solid + batch.frame.solid_count + (group - 1u) * CONSTRAINT_WORDS);
    }
}

// Ends a batch with the reactions of its last force pass.
@compute @workgroup_size(WORKGROUP)
fn finish_bodies(@builtin(global_invocation_id) id: vec3u) {
    batch = uniforms;
    if id.x != GROUND && id.x < batch.frame.body_count {
        bodies[id.x] = pushed(id.x);
    }
}
