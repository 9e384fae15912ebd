// What must work with either kind of graphics.

import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import { PNG } from "pngjs";
import { GRAPHICS, launch } from "./browser.js";
import { PHONE, Player } from "./player.js";
import { COLUMN, DROP, centre, water } from "./scenes.js";

/** The part of the page that shows the world. */
const DESKTOP_CANVAS = [615, 500];
const PHONE_CANVAS = [390, 328];

for (const [graphics, context, query] of [
  ["WebGPU", "webgpu", "?scene=drops&backend=gpu"],
  ["WebGL2", "webgl2", "?scene=drops"],
]) {
  describe(graphics, () => {
    let site;
    before(async () => (site = await launch(GRAPHICS[graphics])));
    after(() => site.close());
    const play = (options, steps) => Player.play(site, { query, ...options }, steps);

    async function open(player, name, content) {
      await player.open(name, content);
      await player.untilTitle(new RegExp(`^${name}`));
      await player.frames();
    }

    test("a link names a scene, which runs and changes the picture", () =>
      play({ query: "?scene=Dam-Break" }, async (player) => {
        await player.untilTitle(/^dam-break - /);
        await player.press("Space", "Home");
        const first = water(await player.picture(), DESKTOP_CANVAS);
        assert.ok(first.count > 5000, `${first.count} pixels of water`);
        await player.press("Space");
        await player.until("the water has spread", async () => {
          return water(await player.picture(`${graphics}-desktop`), DESKTOP_CANVAS).x > first.x + 60;
        });
        assert.deepEqual([...new Set(await player.page.evaluate(() => used.contexts))], [context]);
      }));

    test("the mouse drags water", () =>
      play({}, async (player) => {
        await open(player, "drop.toml", DROP);
        const { x, y } = water(await player.picture(), DESKTOP_CANVAS);
        await player.press("8");
        await player.drag([x, y], [x + 280, y]);
        const [moved] = centre(await player.particles());
        assert.ok(moved > 1.1, `it is at ${moved} m`);
        assert.equal((await player.dispatches()) > 0, graphics === "WebGPU");
      }));

    test("on a phone, a finger picks a tool and drags water", () =>
      play({ device: { ...PHONE, deviceScaleFactor: 2 } }, async (player) => {
        await open(player, "drop.toml", DROP);
        const { x, y } = water(await player.picture(), PHONE_CANVAS);
        await player.tap(70, 437);
        await player.touch([[x, y], [x + 180, y]]);
        await player.picture(`${graphics}-phone`);
        const [moved] = centre(await player.particles());
        assert.ok(moved > 1.1, `it is at ${moved} m`);
      }));

    test("two fingers pan and zoom, and pour nothing", () =>
      play({ device: PHONE }, async (player) => {
        await open(player, "drop.toml", DROP);
        const look = async () => water(await player.picture(), PHONE_CANVAS);
        const first = await look();
        await player.touch([[100, 60], [200, 100]], [[160, 60], [260, 100]]);
        const { x, y, count } = await look();
        assert.ok(Math.hypot(x - first.x - 100, y - first.y - 40) < 5, `it is at ${x}, ${y}`);
        await player.touch([[x - 40, y], [x - 80, y]], [[x + 40, y], [x + 80, y]]);
        const growth = (await look()).count / count;
        assert.ok(growth > 3.4 && growth < 4.6, `its area has grown ${growth} times`);
        assert.match(await player.page.title(), /^drop.toml - /);
      }));

    test("every view draws a picture of its own", () =>
      play({}, async (player) => {
        await open(player, "column.toml", COLUMN);
        await player.press("Space");
        const pictures = new Set();
        for (let view = 0; view < 8; view++) {
          const picture = await player.picture(`${graphics}-view-${view}`);
          // The floor, where the water is, and not the legend.
          const floor = picture.data.subarray(4 * picture.width * 300, 4 * picture.width * 420);
          pictures.add(floor.toString("base64"));
          await player.press("v");
        }
        assert.equal(pictures.size, 8);
      }));

    test("a scene and a snapshot save, and open by the picker and by a drop", () =>
      play({}, async (player) => {
        await open(player, "column.toml", COLUMN);
        await player.press("Space");
        const [snapshot, scene] = [await player.save("snapshot"), await player.save("scene")];
        assert.deepEqual([snapshot.name, scene.name], ["column.snapshot", "column.toml"]);
        const saved = await player.particles();
        assert.ok(Math.abs(saved.length - 400) < 25, `${saved.length} particles`);

        await open(player, "drop.toml", DROP);
        await player.drop("kept.snapshot", snapshot.bytes);
        await player.untilTitle(/^kept.snapshot/);
        await player.click(400, 150);
        await player.untilTitle(/^kept.snapshot\*/);
        await player.press("r");
        await player.untilNotice(/^reset kept.snapshot/);
        assert.deepEqual(await player.particles(), saved);

        await open(player, "drop.toml", DROP);
        await open(player, "kept.toml", scene.bytes);
        assert.ok(Math.abs(centre(await player.particles())[0] - centre(saved)[0]) < 1e-4);
      }));

    test("a screenshot and a GIF are downloaded", () =>
      play({}, async (player) => {
        await open(player, "column.toml", COLUMN);
        const still = await player.download(() => player.press("p"));
        assert.equal(still.name, "column.png");
        assert.ok(water(PNG.sync.read(still.bytes), DESKTOP_CANVAS).count > 5000);
        await player.press("g");
        await player.frames(20);
        const { name, bytes } = await player.download(() => player.press("g"));
        const frames = await player.page.evaluate(async (bytes) => {
          const decoder = new ImageDecoder({ type: "image/gif", data: new Uint8Array(bytes) });
          await Promise.all([decoder.tracks.ready, decoder.completed]);
          return decoder.tracks.selectedTrack.frameCount;
        }, [...bytes]);
        assert.ok(name === "column.gif" && frames > 2, `${name} has ${frames} frames`);
      }));

    test("the gallery draws its scenes, and opens one under a link", () =>
      play({}, async (player) => {
        await player.press("b");
        await player.until("it shows water", async () => {
          return water(await player.picture(`${graphics}-gallery`), [900, 560]).count > 20_000;
        });
        await player.press(..."honey", "Enter");
        await player.untilTitle(/^honey/);
        assert.match(player.page.url(), /[?&]scene=honey/);
      }));
  });
}
