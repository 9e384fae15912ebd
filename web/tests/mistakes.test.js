// Wrong links, wrong files and missing graphics.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { GRAPHICS, launch } from "./browser.js";
import { Player } from "./player.js";
import { DROP, water } from "./scenes.js";

let site;
before(async () => (site = await launch(GRAPHICS.WebGL2)));
after(() => site.close());

const query = "?scene=drops";

test("a wrong link says what is wrong, and opens the playground", () =>
  Player.play(site, { query: "?scene=hony&backend=quantum" }, async (player) => {
    await player.untilNotice(/"hony" is not built in.*honey.*backend must be auto or cpu or gpu/s);
    assert.match(await player.page.title(), /^playground/);
  }));

test("with no WebGPU, a link that asks for the shaders gets the CPU", () =>
  Player.play(site, { query: `${query}&backend=gpu` }, (player) =>
    player.untilNotice(/needs WebGPU; going on with the CPU/),
  ));

test("a wrong file is refused by name, and the world stays", () =>
  Player.play(site, { query }, async (player) => {
    const { bytes } = await player.save("snapshot");
    await player.drop("typo.toml", DROP.replace("spacing", "spcing"));
    await player.untilNotice(/^typo.toml, line 3.*spacing/);
    await player.drop("photo.jpg", [0xff, 0xd8, 0xff, 0xe0, 0]);
    await player.untilNotice(/^photo.jpg is neither a snapshot nor a scene/);
    await player.open("half.snapshot", bytes.subarray(0, bytes.length / 2));
    await player.untilNotice(/^half.snapshot: /);
    assert.match(await player.page.title(), /^drops/);
  }));

test("leaving asks first if there are unsaved edits", () =>
  Player.play(site, { query }, async (player) => {
    await player.click(300, 150);
    await player.untilTitle(/^drops\*/);
    const asked = player.page.waitForEvent("dialog");
    await player.page.close({ runBeforeUnload: true });
    assert.equal((await asked).type(), "beforeunload");
    await (await asked).dismiss();
  }));

test("a lost WebGL context comes back with the world in it", () =>
  Player.play(site, { query }, async (player) => {
    await player.press("Space");
    const before = water(await player.picture(), [615, 500]);
    await player.page.evaluate(() => {
      const context = document.querySelector("canvas").getContext("webgl2");
      (globalThis.loser = context.getExtension("WEBGL_lose_context")).loseContext();
    });
    await player.until("it says so", async () => /restart its graphics/.test(await player.message()));
    await player.page.evaluate(() => loser.restoreContext());
    await player.untilNotice(/restarted the graphics/);
    await player.frames();
    assert.ok(before.count > 500);
    assert.deepEqual(water(await player.picture(), [615, 500]), before);
    // The browser remarks on the loss itself.
    player.complaints = player.complaints.filter((line) => !line.startsWith("WebGL: "));
  }));

test("with no graphics, the page says so", async (t) => {
  const bare = await launch(GRAPHICS.neither);
  t.after(bare.close);
  await Player.play(bare, {}, async (player) => {
    assert.match(await player.message(), /neither WebGPU nor WebGL2/);
  });
});
