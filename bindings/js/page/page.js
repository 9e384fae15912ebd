// Runs a built-in scene on a 2D canvas. `?scene=NAME` chooses the first.

import { init, World } from "vorofluid";

/** @import { Vector } from "vorofluid" */

/** A slow machine gets slow motion, rather than ever longer steps. */
const LONGEST_STEP = 1 / 30;
/** In spacings, and spacings a second. */
const BRUSH_RADIUS = 6;
const TOP_SPEED = 150;

const canvas = /** @type {HTMLCanvasElement} */ (document.querySelector("canvas"));
const menu = /** @type {HTMLSelectElement} */ (document.querySelector("select"));
const status = /** @type {HTMLElement} */ (document.querySelector("#status"));
const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));

await init().catch((error) => {
  status.textContent = error.message;
  throw error;
});
menu.append(...World.builtinNames().map((name) => new Option(name)));
menu.value = new URLSearchParams(location.search).get("scene") ?? "";
menu.value ||= "playground";

export let world = World.builtin(menu.value);
let view = world.view();
/** The pointer while it is down, and the brush that follows it, in metres.
 * @type {{ pointer: Vector, brush: Vector } | undefined} */
let drag;
let lastFrame = performance.now();

menu.onchange = () => {
  world.free();
  world = World.builtin(menu.value);
  view = world.view();
};
canvas.onpointerdown = (event) => {
  canvas.setPointerCapture(event.pointerId);
  drag = { pointer: toMetres(event), brush: toMetres(event) };
};
canvas.onpointermove = (event) => drag && (drag.pointer = toMetres(event));
canvas.onlostpointercapture = () => (drag = undefined);
requestAnimationFrame(frame);

/** @param {number} now In milliseconds. */
function frame(now) {
  const seconds = Math.max(0, Math.min((now - lastFrame) / 1000, LONGEST_STEP));
  lastFrame = now;
  if (drag && seconds > 0) drag.brush = stir(drag.brush, drag.pointer, seconds);
  world.step(seconds);
  draw();
  status.textContent = `${world.count} particles, ${world.time.toFixed(1)} s`;
  requestAnimationFrame(frame);
}

/**
 * Moves the brush towards the pointer, with what is under it, and returns where it gets to.
 * @param {Vector} brush
 * @param {Vector} pointer
 * @param {number} seconds
 * @returns {Vector}
 */
function stir(brush, pointer, seconds) {
  const [dx, dy] = [pointer[0] - brush[0], pointer[1] - brush[1]];
  const rate = Math.min(15, (TOP_SPEED * world.spacing) / Math.hypot(dx, dy));
  const radius = BRUSH_RADIUS * world.spacing;
  world.stir({ circle: { centre: brush, radius } }, [rate * dx, rate * dy]);
  return [brush[0] + rate * dx * seconds, brush[1] + rate * dy * seconds];
}

/** @returns {DOMMatrix} From metres to the canvas's CSS pixels. */
export function camera() {
  const [[left, bottom], [right, top]] = view;
  // A canvas squeezed to nothing would give a matrix with no inverse.
  const [width, height] = [canvas.clientWidth || 1, canvas.clientHeight || 1];
  const scale = Math.min(width / (right - left), height / (top - bottom));
  const centred = new DOMMatrix().translate(width / 2, height / 2).scale(scale, -scale);
  return centred.translate(-(left + right) / 2, -(bottom + top) / 2);
}

/**
 * @param {PointerEvent} event
 * @returns {Vector}
 */
function toMetres({ offsetX, offsetY }) {
  const { x, y } = camera().inverse().transformPoint({ x: offsetX, y: offsetY });
  return [x, y];
}

function draw() {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  pen.setTransform(new DOMMatrix().scale(devicePixelRatio).multiply(camera()));
  const [[left, bottom], [right, top]] = view;
  pen.fillStyle = "#1b2430";
  pen.fillRect(left, bottom, right - left, top - bottom);

  const [positions, colours, size] = [world.positions(), world.colours(), 1.2 * world.spacing];
  let lastColour = -1;
  for (let i = 0; i < positions.length / 2; i++) {
    const [red, green, blue] = [colours[4 * i], colours[4 * i + 1], colours[4 * i + 2]];
    const colour = ((255 * red) << 16) | ((255 * green) << 8) | (255 * blue);
    // Setting a style costs more than drawing a dot.
    if (colour !== lastColour) pen.fillStyle = `#${colour.toString(16).padStart(6, "0")}`;
    lastColour = colour;
    pen.fillRect(positions[2 * i] - size / 2, positions[2 * i + 1] - size / 2, size, size);
  }

  pen.lineWidth = world.spacing / 2;
  for (const { kind, outlines } of world.bodies()) {
    pen.fillStyle = pen.strokeStyle = kind === "dynamic" ? "#c98a45" : "#7d8794";
    for (const { corners, closed } of outlines) {
      pen.beginPath();
      for (const [x, y] of corners) pen.lineTo(x, y);
      if (closed) pen.fill();
      else pen.stroke();
    }
  }
}
