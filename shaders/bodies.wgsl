// Between the pressure pass and the force pass: the rigid bodies take the particles' reactions and move.

fn pushed(index: u32) -> Body {
    var body = bodies[index];
    let taken = take_reactions(index);
    body.impulse += taken.xy;
    body.angular_impulse += taken.z;
    body.velocity += taken.xy * body.inverse_mass;
    body.spin += taken.z * body.inverse_inertia;
    return body;
}

@compute @workgroup_size(WORKGROUP)
fn advance_bodies(@builtin(global_invocation_id) id: vec3u) {
    batch = uniforms;
    if id.x == GROUND || id.x >= batch.frame.body_count {
        return;
    }
    let dt = batch.params.dt;
    var body = pushed(id.x);
    body.velocity += body.acceleration * dt;
    body.spin += body.angular_acceleration * dt;
    let angle = body.spin * dt;
    body.turned += angle;
    // The tangent's series: `sin` and `cos` are too coarse for angles this small.
    let turn = vec2f(1.0, angle + angle * angle * angle / 3.0);
    body.pose = vec4f(body.pose.xy + body.velocity * dt, normalize(rotate(turn, body.pose.zw)));
    bodies[id.x] = body;
}

// Ends a batch with the reactions of its last force pass.
@compute @workgroup_size(WORKGROUP)
fn finish_bodies(@builtin(global_invocation_id) id: vec3u) {
    batch = uniforms;
    if id.x != GROUND && id.x < batch.frame.body_count {
        bodies[id.x] = pushed(id.x);
    }
}
