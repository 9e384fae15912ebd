// Loads the WebAssembly module, in a page, a worker or Node.

import instantiate from "./engine.js";

interface NodeProcess {
  getBuiltinModule?(name: "node:fs/promises"): { readFile(url: URL): Promise<Uint8Array> };
}

type Source = URL | string | ArrayBuffer | Uint8Array;

let loading: Promise<void> | undefined;
let isLoaded = false;

/**
 * Loads the engine. Await it before making a world. Later calls do nothing.
 *
 * @param source The address or the bytes of the `.wasm` file, if it is not beside this script.
 */
export function init(source?: Source): Promise<void> {
  loading ??= load(source ?? new URL("./engine_bg.wasm", import.meta.url)).catch((cause) => {
    loading = undefined;
    throw new Error(`cannot load vorofluid's WebAssembly: ${cause}`, { cause });
  });
  return loading;
}

async function load(source: Source): Promise<void> {
  // Node cannot fetch a file, and an import of its modules would trouble bundlers.
  const node = (globalThis as { process?: NodeProcess }).process;
  const files = node?.getBuiltinModule?.("node:fs/promises");
  const address = typeof source === "string" || source instanceof URL ? String(source) : "";
  const isFile = files && address.startsWith("file:");
  await instantiate({ module_or_path: isFile ? files.readFile(new URL(address)) : source });
  isLoaded = true;
}

export function requireLoaded(): void {
  if (!isLoaded) throw new Error("the engine is not loaded: await init() first");
}
