// The manual's samples, in a project that has only the packed tarball.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { open } from "./browser.js";

const folder = fileURLToPath(new URL("..", import.meta.url));
const project = mkdtempSync(join(tmpdir(), "vorofluid-"));
after(() => rmSync(project, { recursive: true }));
const run = (program, ...words) => execFileSync(program, words, { cwd: project, encoding: "utf8" });

writeFileSync(join(project, "package.json"), '{ "type": "module" }');
const tarball = run("npm", "pack", "--silent", folder).trim();
run("npm", "install", "--offline", "--no-audit", "--no-fund", `./${tarball}`);

const manual = readFileSync(join(folder, "../../docs/javascript.md"), "utf8");
const samples = (language) =>
  [...manual.matchAll(new RegExp("```" + language + "\\r?\\n(.*?)```", "gs"))].map((it) => it[1]);

test("the scripts run in Node as one program, print what they say, and pass tsc", () => {
  const program = samples("js").join("\n");
  const said = [...program.matchAll(/console\.log.*\/\/ (.*)/g)].map((it) => it[1].trim());
  assert.ok(said.length >= 3);
  writeFileSync(join(project, "manual.js"), program);
  assert.deepEqual(run(process.execPath, "manual.js").trim().split("\n"), said);

  writeFileSync(join(project, "manual.ts"), program);
  const tsc = join(folder, "node_modules/.bin/tsc");
  assert.equal(run(tsc, "--strict", "--noEmit", "--module", "nodenext", "manual.ts"), "");
});

test("the page draws in Chromium", async (t) => {
  writeFileSync(join(project, "index.html"), samples("html")[0]);
  const { page, printed } = await open(t, project, "/");
  // The water starts at the left, and has to flow to reach the right.
  await page.waitForFunction(() => {
    const pen = new OffscreenCanvas(600, 300).getContext("2d");
    pen.drawImage(document.querySelector("canvas"), 0, 0);
    return pen.getImageData(500, 250, 100, 50).data.some((value) => value > 0);
  });
  assert.deepEqual(printed, []);
});
