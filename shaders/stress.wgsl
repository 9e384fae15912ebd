// Viscosity and friction, as in `src/solver/cpu/stress.rs`: what every substep does with the
// stress. The cell pass has frozen the cell's shape, its slip cuts and its loads.

// The faces count every cut as one that grips. These two correct that for the slip cuts, from
// Σ length·n·n·n over them, as xxx, xxy, xyy and yyy.

fn slip_flow(slot: u32) -> mat2x2f {
    let slip = cells[in_array(SLIPS, slot)];
    let velocity = motions[slot].zw;
    let normal = slip.xyz * velocity.x + slip.yzw * velocity.y;
    return outer(velocity, slip.xy + slip.zw) - mat2x2f(normal.xy, normal.yz);
}

fn slip_force(slot: u32) -> vec2f {
    let slip = cells[in_array(SLIPS, slot)];
    let tensor = matter[slot].tensor;
    let parts = vec3f(tensor.x, tensor.y + tensor.z, tensor.w);
    let normal = vec2f(dot(slip.xyz, parts), dot(slip.yzw, parts));
    return normal - mat2x2f(tensor.xy, tensor.zw) * (slip.xy + slip.zw);
}

// Advances the stress by a substep of the velocity gradient `flow`. Returns the tensor that the
// faces pass on.
fn advance_stress(slot: u32, flow: mat2x2f, pressure: f32, is_slack: bool) -> mat2x2f {
    let own = tables.coefficients[matter[slot].material];
    let columns = cells[in_array(SHAPES, slot)];
    let shape = mat2x2f(columns.xy, columns.zw);
    // The core's load, the most load, and as 0 or 1 whether it is unheld and is active.
    let loads = motions[in_array(LOADS, slot)];

    // Take out the rotation, which an open cell would otherwise read as shear.
    let inverse_trace = 1.0 / max(shape[0].x + shape[1].y, 0.05);
    let spin = (flow[0].y - flow[1].x) * inverse_trace;
    let skew = 0.5 * (shape[0].y + shape[1].x) * loads.z;
    let stretch = 0.5 * (shape[0].x - shape[1].y) * loads.z;
    let shear_rate = vec2f(
        0.5 * (flow[0].x - flow[1].y) + spin * skew,
        0.5 * (flow[0].y + flow[1].x) - spin * stretch,
    );

    // The old stress turns with the material; its deviator turns twice as fast.
    let old = matter[slot].stress;
    let turn = normalize(vec2f(1.0, 2.0 * batch.params.dt * spin));
    var deviator = rotate(turn, vec2f(0.5 * (old.x - old.y), old.z)) * own.keep + shear_rate * own.gain;
    // Through the cofactors of `shape`, an open cell reads no swelling where there is none.
    let swelling = cross2(flow[0], shape[1]) + cross2(shape[0], flow[1]);
    let ratio = select(1.0, BULK_VISCOSITY, is_slack);
    var bulk = 0.5 * ((old.x + old.y) * own.keep + swelling * own.gain) * ratio / (own.keep * (ratio - 1.0) + 1.0);
    if own.kind != LIQUID {
        bulk = 0.0;
        let load = max(min(pressure + loads.x, loads.y), 0.0);
        deviator *= min(own.friction * load * inverseSqrt(max(dot(deviator, deviator), 1e-20)), 1.0);
    }
    deviator *= loads.w;
    matter[slot].stress = vec3f(bulk + deviator.x, bulk - deviator.x, deviator.y);

    // The counterpart of taking out the rotation, which keeps angular momentum.
    let couple = 2.0 * (deviator.y * stretch - deviator.x * skew) * inverse_trace;
    let cofactors = mat2x2f(-perp(shape[1]), perp(shape[0]));
    let tensor = mat2x2f(deviator.x, deviator.y - couple, deviator.y + couple, -deviator.x) + cofactors * bulk;
    matter[slot].tensor = vec4f(tensor[0], tensor[1]);
    return tensor;
}
