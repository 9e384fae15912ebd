// A page with the sandbox in it, used as a person would: by keys, mouse, fingers and files.

import assert from "node:assert/strict";
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { PNG } from "pngjs";

const PATIENCE_MS = 120_000;
const PICTURES = new URL("../../target/web-pictures/", import.meta.url);
/** What Chromium says of its own set-up, and of the screenshots. */
const BROWSERS_OWN = /^No available adapters\.$|GPU stall due to ReadPixels/;

export const DESKTOP = { viewport: { width: 900, height: 560 } };
export const PHONE = { viewport: { width: 390, height: 700 }, hasTouch: true, isMobile: true };

/** Counts what the page asks of the GPU. With `globalThis.isFaulty`, dispatches are dropped. */
function spy() {
  const used = (globalThis.used = { contexts: [], devices: [], dispatches: 0, frames: 0 });
  const wrap = (type, name, replacement) => {
    const original = globalThis[type]?.prototype[name];
    if (!original) return;
    globalThis[type].prototype[name] = function (...values) {
      return replacement(() => original.apply(this, values), values, this);
    };
  };
  wrap("HTMLCanvasElement", "getContext", (call, [kind], canvas) => {
    if (canvas.isConnected) used.contexts.push(kind);
    return call();
  });
  wrap("GPUAdapter", "requestDevice", async (call) => {
    used.devices.push(await call());
    return used.devices.at(-1);
  });
  wrap("GPUComputePassEncoder", "dispatchWorkgroups", (call) => {
    used.dispatches += 1;
    if (!globalThis.isFaulty) call();
  });
  const request = globalThis.requestAnimationFrame;
  globalThis.requestAnimationFrame = (callback) => {
    used.frames += 1;
    return request(callback);
  };
}

export class Player {
  complaints = [];

  /** Plays in a new page, whose console must stay clean. `prepare` runs in it before the sandbox. */
  static async play(site, { query = "", device = DESKTOP, prepare }, play) {
    const [player, context] = [new Player(), await site.browser.newContext(device)];
    const page = (player.page = await context.newPage());
    page.setDefaultTimeout(PATIENCE_MS);
    // Playwright starts to intercept the picker only a while after it has a listener.
    page.on("filechooser", () => {});
    page.on("pageerror", (error) => player.complaints.push(String(error)));
    page.on("console", (it) => BROWSERS_OWN.test(it.text()) || player.complaints.push(it.text()));
    try {
      await page.addInitScript(spy);
      if (prepare) await page.addInitScript(prepare);
      await page.goto(site.address + query);
      await player.until("it starts", async () => !/^Loading|^Waiting/.test(await player.message()));
      await play(player);
      assert.deepEqual(player.complaints, []);
    } finally {
      await context.close();
    }
  }

  message = () => this.page.locator("#message").textContent();
  notice = () => this.page.locator("#notice").textContent();
  dispatches = () => this.page.evaluate(() => used.dispatches);

  async until(what, holds) {
    const deadline = Date.now() + PATIENCE_MS;
    while (!(await holds())) {
      const message = await this.message();
      const isHopeless = message.includes("cannot run") && !(await holds());
      if (isHopeless || Date.now() > deadline) {
        const state = [await this.page.title(), message, await this.notice(), ...this.complaints];
        assert.fail(`gave up waiting until ${what}: ${state.join(" | ")}`);
      }
      await sleep(50);
    }
  }

  untilTitle = (it) => this.until(`the title is ${it}`, async () => it.test(await this.page.title()));
  untilNotice = (it) => this.until(`the notice is ${it}`, async () => it.test(await this.notice()));

  /** Lets the sandbox make some frames, however slow they are. */
  async frames(count = 8) {
    const sofar = () => this.page.evaluate(() => used.frames);
    const enough = (await sofar()) + count;
    await this.until("frames pass", async () => (await sofar()) >= enough);
    await sleep(150);
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
    await this.frames();
  }

  async click(x, y) {
    await this.page.mouse.click(x, y);
    await this.frames();
  }

  async tap(x, y) {
    await this.page.touchscreen.tap(x, y);
    await this.frames();
  }

  async drag(from, to) {
    await this.page.mouse.move(...from);
    await this.page.mouse.down();
    for (const point of stroke(from, to)) {
      await this.frames(2);
      await this.page.mouse.move(...point);
    }
    await this.frames();
    await this.page.mouse.up();
    await this.frames();
  }

  /** Drags a finger along each `[from, to]`, all at once. */
  async touch(...paths) {
    const session = await this.page.context().newCDPSession(this.page);
    const send = (type, points) => {
      const touchPoints = points.map(([x, y], id) => ({ x, y, id }));
      return session.send("Input.dispatchTouchEvent", { type, touchPoints });
    };
    const strokes = paths.map(([from, to]) => stroke(from, to));
    await send("touchStart", paths.map(([from]) => from));
    await this.frames();
    for (const step of strokes[0].keys()) {
      await send("touchMove", strokes.map((points) => points[step]));
      await this.frames(2);
    }
    await this.frames();
    await send("touchEnd", []);
    await this.frames();
  }

  /** Picks a file of this content. */
  async open(name, content) {
    const chooser = this.page.waitForEvent("filechooser");
    await this.press("Control+o");
    await (await chooser).setFiles({ name, mimeType: "", buffer: Buffer.from(content) });
  }

  async drop(name, content) {
    const drop = ([name, bytes]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
      const event = new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true });
      document.querySelector("canvas").dispatchEvent(event);
    };
    await this.page.evaluate(drop, [name, [...Buffer.from(content)]]);
  }

  /** The file that `action` downloads. */
  async download(action) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
    return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
  }

  /** Saves a "scene" or a "snapshot". The dialog is in the middle of the page. */
  async save(kind) {
    const { width, height } = this.page.viewportSize();
    await this.press("Control+s");
    return this.download(() => this.click(width / 2 - (kind === "scene" ? 88 : 0), height / 2 + 34));
  }

  /** Each particle as `[x, y, vx, vy]`, from a saved scene. */
  async particles() {
    const lists = (await this.save("scene")).bytes.toString().matchAll(/^particles = \[(.*?)^\]/gms);
    const rows = [...lists].flatMap(([, list]) => list.match(/\[[^\]]*\]/g));
    return rows.map((row) => JSON.parse(row));
  }

  /** A screenshot. One with a name is kept in `target/web-pictures`. */
  async picture(name) {
    const bytes = await this.page.screenshot({ scale: "css" });
    if (name) {
      await mkdir(PICTURES, { recursive: true });
      await writeFile(new URL(`${name}.png`, PICTURES), bytes);
    }
    return PNG.sync.read(bytes);
  }
}

function stroke([x, y], [toX, toY]) {
  return [1, 2, 3, 4, 5].map((step) => [x + ((toX - x) * step) / 5, y + ((toY - y) * step) / 5]);
}
