// No call of the library may hang a tab. The calls are in library.rs.

import assert from "node:assert/strict";
import { test } from "node:test";
import { GRAPHICS, launch } from "./browser.js";

const EXPECTED = [
  /^auto: cpu, 1 steps, ok$/,
  /^gpu: cpu, 1 steps, .*`Backend::device`/,
  /^step: gpu, 0 steps, .*cannot wait.*`World::start_step`/,
  /^collect: gpu, 0 steps, .*cannot wait/,
  /^await: gpu, 1 steps, ok$/,
  /^edit and resume: gpu, 2 steps, ok$/,
  /^lose: gpu, 2 steps, .*the device was lost/,
  /^go on: cpu, 3 steps, ok$/,
];

test("what would wait for the GPU is an error, and the world goes on", { timeout: 240_000 }, async (t) => {
  const site = await launch(GRAPHICS.WebGPU, "web-library");
  t.after(site.close);
  const page = await site.browser.newPage();
  await page.goto(`${site.address}browser-calls.js`);
  const lines = await page.evaluate(async () => {
    const module = await import(location.href);
    await module.default();
    return module.outcomes();
  });
  assert.equal(lines.length, EXPECTED.length);
  lines.forEach((line, index) => assert.match(line, EXPECTED[index]));
});
