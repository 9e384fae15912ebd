import assert from "node:assert/strict";
import { test } from "node:test";
import { init, World } from "vorofluid";
import { assertNear, box, disc, pool, run, tank } from "./support.js";

await init();

const mean = (list, axis) =>
  list.reduce((sum, it, i) => sum + (i % 2 === axis ? it : 0), 0) / (list.length / 2);

test("a column of water collapses and levels out", () => {
  const world = tank();
  const count = world.fill(box(0, 0, 0.5, 0.8));
  assertNear([count, world.count], [160, 160], 10);
  run(world, 4);
  assertNear([world.time, world.spacing], [4, 0.05], 1e-6);
  assert.ok(world.positions() instanceof Float32Array);
  assert.equal(world.positions().length, 2 * count);
  assertNear([mean(world.positions(), 1)], [0.1], 0.03);
});

test("matter has its material, velocity, colour and lifetime", () => {
  const world = tank({ gravity: [0, 0] });
  world.addMaterial({ name: "jelly", kind: "solid", colour: [1, 0, 0, 1], stiffness: Infinity });
  const count = world.fill(disc(0.5, 1, 0.2), {
    material: "Jelly",
    velocity: new Float32Array([1, 0]),
  });
  world.fill(disc(1.5, 0.3, 0.1), { colour: [0, 1, 0, 0.5], lifetime: 0.1 });
  assert.deepEqual(
    [...world.colours().slice(0, 4), ...world.colours().slice(-4)],
    [1, 0, 0, 1, 0, 1, 0, 0.5],
  );
  run(world, 0.5);
  assert.equal(world.count, count);
  assertNear([mean(world.positions(), 0), mean(world.velocities(), 0)], [1, 1], 0.02);
  world.gravity = [0, 2];
  run(world, 0.25);
  assertNear([...world.gravity, mean(world.velocities(), 1)], [0, 2, 0.5], 0.01);
});

test("arrays stay whole when the module's memory grows", async () => {
  const { memory } = await (await import("../dist/engine.js")).default();
  const world = pool();
  const [positions, { triangles }, buffer] = [world.positions(), world.mesh(), memory.buffer];
  const before = [[...positions], [...triangles]];
  const large = new World({ spacing: 0.01 });
  large.fill(box(0, 0, 3, 3));
  assert.notEqual(memory.buffer, buffer);
  run(world, 0.1);
  assert.deepEqual([[...positions], [...triangles]], before);
  assert.equal(world.positions().length, positions.length);

  large.free();
  const size = memory.buffer.byteLength;
  for (let level = 0; level < 100; level++) World.builtin("sloshing").free();
  assert.equal(memory.buffer.byteLength, size);
});

test("a raft floats, and a stone sinks", () => {
  const world = pool();
  const raft = world.addBody({
    kind: "dynamic",
    shape: box(0.2, 0.5, 0.8, 0.6),
    density: 500,
    name: "raft",
  });
  const stone = world.addBody({ kind: "dynamic", shape: disc(1.5, 0.6, 0.1), density: 3000 });
  run(world, 3);
  const { position, mass, wettedShare, outlines, kind, name } = world.body(raft);
  assertNear([position[1], mass, world.body(stone).position[1]], [0.43, 30, 0.1], 0.05);
  assert.ok(wettedShare > 0.2 && wettedShare < 0.8);
  assert.deepEqual(
    [kind, name, outlines[0].corners.length, outlines[0].closed],
    ["dynamic", "raft", 4, true],
  );
  assert.deepEqual([world.findBody("raft"), world.findBody("boat")], [raft, null]);
  assert.deepEqual(world.bodiesIn(disc(...position, 0.01)), [raft]);
  world.removeBody(raft);
  assert.deepEqual(
    world.bodies().map((body) => body.id),
    [stone],
  );
});

test("bodies are placed, pushed and swept", () => {
  const world = tank({ gravity: [0, 0] });
  const crate = world.addBody({ kind: "dynamic", shape: box(0, 0, 0.2, 0.2), density: 500 });
  const paddle = world.addBody({
    kind: "kinematic",
    shape: {
      polyline: [
        [1, 0],
        [1, 0.4],
      ],
    },
  });
  world.placeBody(crate, [0.5, 1], 0.5);
  world.setBodyVelocity(crate, [1, 0], 1);
  world.applyBodyImpulse(crate, [0, 20]);
  world.moveBody(paddle, [1.2, 0.2], 0);
  world.step(0.25);
  const { position, velocity, angle, spin } = world.body(crate);
  assertNear([...position, ...velocity, angle, spin], [0.75, 1.25, 1, 1, 0.75, 1], 0.01);
  assertNear(world.body(paddle).position, [1.2, 0.2], 1e-4);
  assert.equal(world.body(paddle).outlines[0].closed, false);
});

test("an emitter pours width times speed, and a drain takes it away", () => {
  const world = tank();
  const jet = { position: [1, 1.5], width: 0.2, velocity: [0, -1] };
  const tap = world.addEmitter(jet);
  run(world, 1);
  assertNear([world.count], [80], 8);
  world.setEmitter(tap, { ...jet, velocity: [0, 0] });
  const drain = world.addDrain(box(0, 0, 2, 0.3));
  run(world, 2);
  assert.equal(world.count, 0);
  world.removeEmitter(tap);
  world.removeDrain(drain);
  world.fill(box(0, 0, 2, 0.2));
  run(world, 0.1);
  assertNear([world.count], [160], 20);
});

test("a page can stir, blast, erase and dig", () => {
  const world = pool();
  const [air, left] = [box(0, 0.6, 2, 2), box(0, 0, 1, 2)];
  for (let frame = 0; frame < 15; frame++) {
    world.stir(disc(0.5, 0.35 + frame / 30, 0.2), [0, 2]);
    world.step(1 / 60);
  }
  assert.ok(world.countParticles(air) > 10);
  assert.equal(world.countParticles(left), world.removeParticles(left));
  assert.equal(world.countParticles(left), 0);
  world.explode([1.5, 0], 0.5, 6);
  assert.ok(mean(world.velocities(), 1) > 0.3);

  world.addBody({ kind: "fixed", shape: box(0, 1.5, 2, 2), carvable: true });
  assertNear([world.carve({ capsule: { from: [1, 1], to: [1, 3], radius: 0.1 } })], [0.1], 0.01);
});

test("the mesh has the water's area", () => {
  const { positions: at, colours, triangles } = pool().mesh();
  let area = 0;
  for (let i = 0; i < triangles.length; i += 3) {
    const [a, b, c] = triangles.slice(i, i + 3).map((vertex) => 2 * vertex);
    area +=
      ((at[b] - at[a]) * (at[c + 1] - at[a + 1]) - (at[c] - at[a]) * (at[b + 1] - at[a + 1])) / 2;
  }
  assertNear([area], [0.8], 0.05);
  assert.equal(colours.length, 2 * at.length);
});

test("every built-in scene runs", () => {
  assert.ok(World.builtinNames().includes("dam-break"));
  for (const name of World.builtinNames()) {
    const world = World.builtin(name);
    run(world, 0.05);
    const [low, high] = world.view();
    assert.ok(world.positions().every(Number.isFinite) && low[0] < high[0], name);
    world.free();
  }
});

test("a scene's text makes a world", () => {
  const world = World.fromScene(`
    view = [[0, 0], [3, 2]]
    world = { spacing = 0.1 }
    fill = [{ box = [[0, 0], [1, 1]] }]`);
  assertNear([world.count], [100], 10);
  assert.deepEqual(world.view(), [
    [0, 0],
    [3, 2],
  ]);
});

test("a snapshot goes on to the bit", () => {
  const world = World.builtin("floating");
  run(world, 0.1);
  const copy = World.fromSnapshot(world.snapshot());
  run(world, 0.1);
  run(copy, 0.1);
  assert.deepEqual([copy.positions(), copy.bodies()], [world.positions(), world.bodies()]);
});
