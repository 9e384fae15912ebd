// Stepping the world under WebGPU.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { GRAPHICS, launch } from "./browser.js";
import { Player } from "./player.js";
import { COLUMN, LAKE, centre } from "./scenes.js";

let site;
before(async () => (site = await launch(GRAPHICS.WebGPU)));
after(() => site.close());

/** Opens the column, paused, and returns its particles after 20 single steps. */
async function collapse(player) {
  await player.press("Space");
  await player.open("column.toml", COLUMN);
  await player.untilTitle(/^column/);
  await player.press(...Array(20).fill("."));
  // A dialog would stop the steps that are still due.
  await player.until("it has stopped", async () => {
    const before = await player.picture();
    await player.frames();
    return before.data.equals((await player.picture()).data);
  });
  return player.particles();
}

test("the shaders move water as the CPU does", async () => {
  const found = {};
  for (const backend of ["cpu", "gpu"]) {
    await Player.play(site, { query: `?scene=drops&backend=${backend}` }, async (player) => {
      found[backend] = await collapse(player);
      assert.equal((await player.dispatches()) > 100, backend === "gpu");
      assert.doesNotMatch(await player.notice(), /CPU/);
    });
  }
  const [cpu, gpu] = [centre(found.cpu), centre(found.gpu)];
  assert.ok(gpu[0] > 0.3 && Math.hypot(gpu[0] - cpu[0], gpu[1] - cpu[1]) < 0.01, `${gpu}; ${cpu}`);
  assert.notDeepEqual(found.gpu, found.cpu);
});

test("the page answers while a step awaits the GPU", () => {
  const prepare = () => {
    const map = GPUBuffer.prototype.mapAsync;
    GPUBuffer.prototype.mapAsync = function (...values) {
      return map.apply(this, values).then(() => globalThis.held);
    };
  };
  return Player.play(site, { query: "?scene=drops&backend=gpu", prepare }, async (player) => {
    await player.page.evaluate(() => void (globalThis.held = new Promise((it) => (used.go = it))));
    await player.until("it says so", async () => /Waiting for the GPU/.test(await player.message()));
    await player.page.keyboard.press("Space");
    await player.page.evaluate(() => used.go());
    await player.untilTitle(/paused/);
  });
});

test("a GPU that gives wrong results hands over to the CPU", () => {
  const prepare = () => (globalThis.isFaulty = true);
  return Player.play(site, { query: "?scene=drops&backend=gpu", prepare }, async (player) => {
    await player.untilNotice(/gives wrong results.*going on with the CPU/);
    assert.ok(centre(await collapse(player))[0] > 0.3);
  });
});

test("after a lost device, the shaders go on with a new one", () =>
  Player.play(site, { query: "?scene=drops&backend=gpu" }, async (player) => {
    await player.page.evaluate(() => used.devices[0].destroy());
    await player.until("there is another", () => player.page.evaluate(() => used.devices.length > 1));
    const before = await player.dispatches();
    assert.ok(centre(await collapse(player))[0] > 0.3);
    assert.ok((await player.dispatches()) > before + 100);
  }));

test("if every device is lost, the page goes over to WebGL2", () => {
  const prepare = () => setInterval(() => used.devices.at(-1)?.destroy(), 1);
  return Player.play(site, { query: "?scene=drops", prepare }, async (player) => {
    await player.page.waitForURL(/scene=drops&graphics=webgl/);
    await player.untilTitle(/^drops/);
    assert.deepEqual(await player.page.evaluate(() => used.contexts), ["webgl2"]);
  });
});

for (const isHardware of [true, false]) {
  test(`auto ${isHardware ? "takes a hardware" : "leaves a software"} GPU for a large world`, () => {
    const pose = () => Object.defineProperty(GPUAdapterInfo.prototype, "isFallbackAdapter", { value: false });
    return Player.play(site, { query: "?scene=drops", prepare: isHardware && pose }, async (player) => {
      await player.frames();
      assert.equal(await player.dispatches(), 0);
      await player.open("lake.toml", LAKE);
      await player.untilTitle(/^lake/);
      await player.frames();
      assert.equal((await player.dispatches()) > 0, isHardware);
    });
  });
}
