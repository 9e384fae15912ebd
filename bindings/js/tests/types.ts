// `tsc` checks this against the built types. It is never run.

import { type BodyId, type Shape, World } from "vorofluid";

const world = new World({ spacing: 0.05 });
const shape: Shape = { circle: { centre: [0, 0], radius: 1 } };
const body: BodyId = world.addBody({ kind: "dynamic", shape, density: 500 });
world.positions() satisfies Float32Array;
world.placeBody(body, world.body(body).position, 0);

// @ts-expect-error A dynamic body needs a density.
world.addBody({ kind: "dynamic", shape });
// @ts-expect-error A fixed one has no velocity.
world.addBody({ kind: "fixed", shape, velocity: [1, 0] });
// @ts-expect-error A body's id is not an emitter's.
world.removeEmitter(body);
// @ts-expect-error A vector has two numbers.
world.explode([1], 1, 1);
// @ts-expect-error A body's state is a copy, so setting it would do nothing.
world.body(body).angle = 1;
