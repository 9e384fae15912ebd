// Times WebAssembly beside native code on one thread: node compare.js NATIVE_PROGRAM
// They take turns and count processor time, so other work on the machine matters little.

import { execFileSync } from "node:child_process";
import { init, World } from "vorofluid";

const SCENES = ["dam-break-20k", "playground"];
const STEPS = 60;
const TURNS = 3;

/**
 * @param {string} scene
 * @returns {number} Processor seconds.
 */
function timeWasm(scene) {
  const world = World.builtin(scene);
  const start = process.cpuUsage();
  for (let step = 0; step < STEPS; step++) world.step(1 / 60);
  const { user, system } = process.cpuUsage(start);
  world.free();
  return (user + system) / 1e6;
}

/**
 * @param {string} scene
 * @param {Record<string, string>} settings
 * @returns {[string, number]} The instruction set, and processor seconds.
 */
function timeNative(scene, settings) {
  const env = { ...process.env, ...settings };
  const output = execFileSync(process.argv[2], [scene, String(STEPS)], { env, encoding: "utf8" });
  const [seconds, adapter] = output.trim().split("\n");
  return [adapter, Number(seconds)];
}

await init();
/** SSE2 is as wide as WebAssembly's SIMD.
 * @type {Record<string, string>[]} */
const natives = process.arch === "x64" ? [{}, { VOROFLUID_SIMD: "sse2" }] : [{}];
console.log(`The least processor time of ${TURNS} turns, in ms for each of ${STEPS} steps`);
for (const scene of SCENES) {
  // This turn is not counted, as Node optimises the module while it runs.
  timeWasm(scene);
  let wasm = Infinity;
  /** @type {Map<string, number>} */
  const native = new Map();
  for (let turn = 0; turn < TURNS; turn++) {
    wasm = Math.min(wasm, timeWasm(scene));
    for (const [name, seconds] of natives.map((settings) => timeNative(scene, settings))) {
      native.set(name, Math.min(seconds, native.get(name) ?? Infinity));
    }
  }
  const perStep = (/** @type {number} */ seconds) => ((1000 * seconds) / STEPS).toFixed(1);
  console.log(`${scene}\n  WebAssembly, Node ${process.version}: ${perStep(wasm)}`);
  for (const [name, seconds] of native) {
    console.log(
      `  ${name}: ${perStep(seconds)} (WebAssembly takes ${(wasm / seconds).toFixed(1)}×)`,
    );
  }
}
