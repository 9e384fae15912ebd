// Headless Chromium, and a server on this machine for what `scripts/web` has built.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { basename, extname } from "node:path";
import { chromium } from "playwright-core";

/** The site is not at the root, as on most hosts. */
const FOLDER = "/some/folder/";
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".wasm": "application/wasm" };

/** SwiftShader stands in for a GPU, so the results do not depend on the machine's. */
const WEBGL = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"];
export const GRAPHICS = {
  WebGPU: [
    ...WEBGL,
    "--enable-unsafe-webgpu",
    "--enable-features=Vulkan",
    "--use-vulkan=swiftshader",
    "--use-webgpu-adapter=swiftshader",
  ],
  WebGL2: WEBGL,
  neither: ["--disable-3d-apis"],
};

async function answer(site, request, response) {
  const { pathname } = new URL(request.url, "http://localhost");
  const name = pathname === FOLDER ? "index.html" : basename(pathname);
  const content = await readFile(new URL(name, site)).catch(() => undefined);
  if (!content || !pathname.startsWith(FOLDER)) return response.writeHead(404).end();
  response.writeHead(200, { "content-type": TYPES[extname(name)] }).end(content);
}

/** Starts a browser with `flags`, and serves `folder` of the target folder. */
export async function launch(flags, folder = "web") {
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM,
    args: ["--disable-quic", ...flags],
  });
  const site = new URL(`../../target/${folder}/`, import.meta.url);
  const server = createServer((request, response) => answer(site, request, response));
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const close = async () => {
    await browser.close();
    server.close();
  };
  return { browser, address: `http://127.0.0.1:${server.address().port}${FOLDER}`, close };
}
