import assert from "node:assert/strict";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { open } from "./browser.js";

const folder = fileURLToPath(new URL("..", import.meta.url));

test("the page runs a scene, and a drag lifts water", async (t) => {
  const { page, printed } = await open(t, folder, "/page/?scene=sloshing");
  const shown = await page.evaluateHandle(() => import("./page.js"));
  const wait = async (seconds) => {
    const until = seconds + (await shown.evaluate((it) => it.world.time));
    await page.waitForFunction(([it, until]) => it.world.time >= until, [shown, until]);
  };
  const heights = () => shown.evaluate((it) => [...it.world.positions()].filter((_, i) => i % 2));
  const corner = await page.locator("canvas").boundingBox();
  const toPixels = (x, y) =>
    shown.evaluate((it, at) => it.camera().transformPoint(at).toJSON(), { x, y });
  /** How many blue pixels the canvas has above a height in metres. */
  const blueAbove = async (height) =>
    page.locator("canvas").evaluate(
      (canvas, rows) => {
        const pen = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
        pen.drawImage(canvas, 0, 0);
        const { data } = pen.getImageData(0, 0, canvas.width, rows);
        return data.filter((red, i) => i % 4 === 0 && data[i + 2] > red + 60).length;
      },
      (await toPixels(0, height)).y,
    );

  await wait(0.3);
  const [[left, bottom], [right]] = await shown.evaluate((it) => it.world.view());
  const surface = Math.max(...(await heights()));
  const high = 1.15 * surface;
  assert.ok((await blueAbove(bottom)) > 20_000);
  assert.equal(await blueAbove(high), 0);

  const point = async (height) => {
    const { x, y } = await toPixels((left + right) / 2, height);
    await page.mouse.move(corner.x + x, corner.y + y);
  };
  await point(0.7 * surface);
  await page.mouse.down();
  await point(1.3 * surface);
  await wait(0.3);
  assert.ok((await heights()).filter((height) => height > high).length > 20);
  assert.ok((await blueAbove(high)) > 500);
  await page.mouse.up();

  await page.selectOption("select", "playground");
  await wait(0.1);
  const before = await page.locator("canvas").screenshot();
  await wait(1);
  assert.ok(await shown.evaluate((it) => it.world.findBody("wheel") !== null));
  assert.notDeepEqual(await page.locator("canvas").screenshot(), before);
  assert.match(await page.textContent("#status"), /^\d+ particles/);
  assert.deepEqual(printed, []);
});
