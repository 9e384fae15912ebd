import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { chromium } from "playwright-core";
import sirv from "sirv";

/** Serves a folder, and opens a path of it in headless Chromium until the test ends. */
export async function open(test, folder, path) {
  const server = createServer(sirv(folder, { dev: true })).listen(0, "127.0.0.1");
  test.after(() => server.close());
  await once(server, "listening");
  const onPath = () =>
    execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM || onPath(),
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking"],
  });
  test.after(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 800, height: 600 } });
  page.setDefaultTimeout(180_000);
  const printed = [];
  page.on("console", (message) => printed.push(message.text()));
  page.on("pageerror", (error) => printed.push(String(error)));
  await page.goto(`http://127.0.0.1:${server.address().port}${path}`);
  return { page, printed };
}
