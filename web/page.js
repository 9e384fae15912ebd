// The page round the sandbox: its address, title, messages and files. The Rust side of this is
// src/bin/vorofluid/sandbox/window/browser/page.rs.

const MAX_FILE_MIB = 256;
/** A frame that awaits the GPU for longer than this says so. */
const PATIENCE_MS = 1000;
/** With Ctrl or Cmd, these are the sandbox's, and other characters are the browser's. */
const OWN_SHORTCUTS = "acosvxyz";

const surface = /** @type {HTMLCanvasElement} */ (document.querySelector("canvas"));
const picker = /** @type {HTMLInputElement} */ (document.querySelector("input"));
const message = /** @type {HTMLElement} */ (document.querySelector("#message"));
const spoken = /** @type {HTMLElement} */ (document.querySelector("#notice"));

/** @typedef {{name: string, bytes: Uint8Array, problem?: string}} ReadFile */
/** @type {ReadFile | undefined} */
let readFile;
/** Pending while a WebGL context is lost. @type {Promise<unknown> | undefined} */
let restoration;
let hasLostContext = false;
let hasFailed = false;
let hasEdits = false;
let isFileOver = false;
let waitTimer = 0;
/** @type {{builtin: string | undefined} | undefined} */
let shown;

export const canvas = () => surface;
export const userAgent = () => navigator.userAgent;

/** A parameter of the page's address. @param {string} name */
export const parameter = (name) => new URLSearchParams(location.search).get(name) ?? undefined;

/** Resolves when the browser wants a frame, which it does not in a hidden tab. */
export async function nextFrame() {
  clearTimeout(waitTimer);
  if (shown && !restoration) say(isFileOver ? "Drop it to open it." : "");
  do {
    await restoration;
    await new Promise(requestAnimationFrame);
  } while (restoration);
  waitTimer = setTimeout(() => say("Waiting for the GPU…"), PATIENCE_MS);
}

/** Whether a WebGL context was lost and restored since the last call. wgpu does not notice. */
export function takeContextLoss() {
  const wasLost = hasLostContext;
  hasLostContext = false;
  return wasLost;
}

/**
 * Brings the page up to date after a frame.
 * @param {string} title
 * @param {string | undefined} builtin The scene's name, if a link can name it.
 * @param {boolean} isEdited Whether leaving would lose anything.
 * @param {string} notice
 */
export function show(title, builtin, isEdited, notice) {
  if (document.title !== title) document.title = title;
  if (spoken.textContent !== notice) spoken.textContent = notice;
  if (shown && shown.builtin !== builtin) {
    const address = new URL(location.href);
    if (builtin) address.searchParams.set("scene", builtin);
    else address.searchParams.delete("scene");
    history.replaceState(null, "", address);
  }
  shown = { builtin };
  hasEdits = isEdited;
}

/** Says why the sandbox cannot go on. Only the first cause is kept. @param {string} cause */
export function fail(cause) {
  say(`The sandbox cannot run: ${cause}`);
  message.classList.add("failure");
  hasFailed = true;
  hasEdits = false;
}

/**
 * Like `fail`, but after WebGPU it tries WebGL2. That needs a new page, as a canvas keeps its kind.
 * @param {string} cause
 * @param {boolean} mayReload
 */
export function failGraphics(cause, mayReload) {
  const wasWebGpu = !surface.getContext("webgl2") && !surface.getContext("2d");
  const canRetry = wasWebGpu && parameter("graphics") !== "webgl";
  if (canRetry && mayReload) {
    const address = new URL(location.href);
    address.searchParams.set("graphics", "webgl");
    location.replace(address);
  } else {
    fail(canRetry ? `${cause}; try it with ?graphics=webgl in the address` : cause);
  }
}

/** @param {string} text */
function say(text) {
  if (!hasFailed && message.textContent !== text) message.textContent = text;
}

/** Shows the file picker. What is picked comes from `takeFile`. */
export function pickFile() {
  // Otherwise picking the same file again would be no change.
  picker.value = "";
  picker.click();
}

/** The file that was last picked or dropped, once it has been read. */
export function takeFile() {
  const file = readFile;
  readFile = undefined;
  return file;
}

/** @param {File | undefined} file */
async function read(file) {
  if (!file) return;
  try {
    if (file.size > MAX_FILE_MIB * 2 ** 20) {
      throw new Error(`it is larger than the limit of ${MAX_FILE_MIB} MiB`);
    }
    readFile = { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
  } catch (error) {
    const problem = error instanceof Error ? error.message : String(error);
    readFile = { name: file.name, bytes: new Uint8Array(), problem };
  }
  surface.focus();
}

/** @param {string} name @param {Uint8Array<ArrayBuffer>} bytes */
export function download(name, bytes) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  // The browser may ask where to save it before it reads the content.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

picker.addEventListener("change", () => read(picker.files?.[0]));
addEventListener("dragover", (event) => {
  event.preventDefault();
  isFileOver = event.dataTransfer?.types.includes("Files") ?? false;
});
addEventListener("dragleave", () => (isFileOver = false));
addEventListener("drop", (event) => {
  event.preventDefault();
  isFileOver = false;
  read(event.dataTransfer?.files[0]);
});

addEventListener("beforeunload", (event) => {
  if (hasEdits) event.preventDefault();
});

// winit would swallow every key, those for reloading, the address bar and going back included.
addEventListener(
  "keydown",
  (event) => {
    const { key, altKey } = event;
    // Ctrl with Alt is AltGr, which types characters.
    const isShortcut = (event.ctrlKey || event.metaKey) && !altKey && key.length === 1;
    const isBrowsers = isShortcut
      ? !OWN_SHORTCUTS.includes(key.toLowerCase()) && !isOwnByPosition(event)
      : /^F([2-9]|1\d)$/.test(key) || (altKey && key.startsWith("Arrow"));
    if (isBrowsers) event.stopPropagation();
  },
  { capture: true },
);

/** A keyboard with no Latin letters has its shortcuts by position. @param {KeyboardEvent} event */
function isOwnByPosition({ key, code }) {
  const isLatin = /^[ -~]$/.test(key);
  return !isLatin && code.startsWith("Key") && OWN_SHORTCUTS.includes(code.slice(3).toLowerCase());
}

surface.addEventListener("webglcontextlost", (event) => {
  // This asks the browser to restore it.
  event.preventDefault();
  hasLostContext = true;
  say("Waiting for the browser to restart its graphics…");
  restoration = new Promise((resolve) => {
    surface.addEventListener("webglcontextrestored", resolve, { once: true });
  }).then(() => (restoration = undefined));
});
