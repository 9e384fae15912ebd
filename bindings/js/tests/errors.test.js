import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { init, World } from "vorofluid";
import { box, disc, pool, tank } from "./support.js";

test("loading must come first, and can be tried again after it fails", async () => {
  assert.throws(() => tank(), /await init\(\) first/);
  assert.throws(() => World.builtin("sloshing"), /await init\(\) first/);
  await assert.rejects(init(new URL("missing.wasm", import.meta.url)), /cannot load.*ENOENT/);
  await assert.rejects(init(new Uint8Array(8)), /cannot load/);
  const bytes = readFileSync(new URL(import.meta.resolve("vorofluid/vorofluid.wasm")));
  await Promise.all([init(bytes), init()]);
  assert.equal(tank().count, 0);
});

test("a world that cannot be made says why", () => {
  for (const [make, message] of [
    [() => new World(), /expected an object of settings/],
    [() => new World({}), /missing field `spacing`/],
    [() => new World({ spacing: "0.1" }), /spacing: invalid type: string/],
    [() => tank({ spacing: -1 }), /spacing must be from/],
    [() => tank({ gravty: [0, 0] }), /unknown field `gravty`.*`gravity`/],
    [() => World.builtin("dam-brake"), /nearest is "dam-break"/],
    [() => World.builtin(7), /must be a string/],
    [() => World.fromScene(undefined), /must be a string/],
    [() => World.fromScene("[world]\nspacing = 1\nwals = 2"), /line 3.*walls/],
    [() => World.fromSnapshot([1, 2]), /Uint8Array/],
    [() => World.fromSnapshot(pool().snapshot().slice(0, 500)), /snapshot/],
  ]) {
    assert.throws(make, message);
  }
});

test("a bad argument is named, and changes nothing", () => {
  const world = pool();
  const gone = world.addBody({ kind: "fixed", shape: disc(1, 1, 0.1) });
  world.removeBody(gone);
  const before = world.snapshot();
  const shape = disc(1, 1, 0.2);
  for (const [call, message] of [
    [() => world.step(), /seconds, not of type undefined/],
    [() => world.step(NaN), /not NaN/],
    [() => world.step(-1), /from 0 to 1 seconds/],
    [() => world.step(16.7), /from 0 to 1 seconds, not 16.7/],
    [() => world.fill(), /shape must be an object with one key/],
    [() => world.fill({ ...shape, material: "water" }), /shape must be an object with one key/],
    [() => world.fill({ square: 1 }), /fill.shape: unknown variant `square`.*`box`/],
    [() => world.fill({ box: [[0, 0], [1]] }), /fill.shape.box\[1\]: invalid length 1/],
    [() => world.fill(box(0, 0, undefined, 1)), /fill.shape.box\[1\]\[0\]/],
    [() => world.fill(disc(NaN, 1, 1)), /centre must be a number, not NaN/],
    [() => world.fill(disc(1, 1, Infinity)), /radius|finite/],
    [() => world.fill(disc(1, 1, 1n)), /radius cannot be a bigint/],
    [
      () =>
        world.fill({
          polygon: [
            [0, 0],
            [1, 1.5],
            [1, 0],
            [0, 1],
          ],
        }),
      /cross/,
    ],
    [() => world.fill(shape, { material: "lava" }), /no material "lava", only \["water"\]/],
    [() => world.fill(shape, "water"), /fill.matter: .*expected an object of settings/],
    [() => world.fill(shape, { colour: [255, 0, 0, 1] }), /colour must be/],
    [() => world.stir(box(0, 0, 1, 1), [1e30, 0]), /velocity/],
    [() => world.stir(shape, { x: 1, y: 0 }), /stir.velocity: .*array of length 2/],
    [() => (world.gravity = 9.8), /gravity: .*array of length 2/],
    [() => world.addMaterial({ name: "water" }), /name/],
    [() => world.addBody({ kind: "dynamic", shape }), /needs a density/],
    [() => world.addBody({ kind: "static", shape }), /addBody.kind: .*`fixed`/],
    [() => world.addEmitter({ position: [1, 1], width: 0, velocity: [1, 0] }), /width must be/],
    [() => world.body(gone), /that body no longer exists/],
    [() => world.body(-1), /body.id/],
    [() => world.removeEmitter(0), /that emitter no longer exists/],
  ]) {
    assert.throws(
      call,
      (error) => error instanceof Error && (assert.match(error.message, message) ?? true),
    );
  }
  assert.deepEqual(world.snapshot(), before);
});

test("a fill that is far too fine is refused at once", () => {
  assert.throws(() => new World({ spacing: 1e-3 }).fill(box(0, 0, 100, 100)), /particles|spacing/);
});

test("a freed world says so", () => {
  const world = tank();
  world.free();
  world.free();
  assert.throws(() => world.step(0.1), /has been freed/);
  assert.throws(() => world.positions(), /has been freed/);
});
