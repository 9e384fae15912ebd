import assert from "node:assert/strict";
import { World } from "vorofluid";

export const box = (left, bottom, right, top) => ({
  box: [
    [left, bottom],
    [right, top],
  ],
});
export const disc = (x, y, radius) => ({ circle: { centre: [x, y], radius } });
export const tank = (settings) =>
  new World({ spacing: 0.05, walls: box(0, 0, 2, 2).box, ...settings });

export function pool() {
  const world = tank();
  world.fill(box(0, 0, 2, 0.4));
  return world;
}

export function run(world, seconds) {
  for (let step = 0; step < Math.round(60 * seconds); step++) world.step(1 / 60);
}

export function assertNear(found, wanted, within) {
  const isNear = wanted.every((value, i) => Math.abs(found[i] - value) <= within);
  assert.ok(isNear, `${found} is not near ${wanted}`);
}
