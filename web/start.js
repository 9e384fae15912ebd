// Loads the sandbox, and says so on the page if it cannot run.

import "./emulation.js";
import { fail } from "./page.js";
import init from "./vorofluid.js";

/** A trap, such as running out of memory, leaves the module unusable. @param {unknown} error */
function failOnTrap(error) {
  if (error instanceof WebAssembly.RuntimeError) fail(`${error.message}; it may be out of memory`);
}
addEventListener("error", (event) => failOnTrap(event.error));
addEventListener("unhandledrejection", (event) => failOnTrap(event.reason));

try {
  await init();
} catch (error) {
  const isTooOld = typeof WebAssembly !== "object" || error instanceof WebAssembly.CompileError;
  fail(isTooOld ? `it needs a browser that has WebAssembly with SIMD (${error})` : String(error));
}
