// web/dist on a local port, and a headless Chromium to look at it.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { basename, extname } from "node:path";
import { chromium } from "playwright-core";

const TYPES = {
  ".html": "text/html",
  ".css": "text/css",
  ".js": "text/javascript",
  ".wasm": "application/wasm",
};

export async function startBrowser() {
  const server = createServer(async (request, response) => {
    const name = basename(request.url) || "index.html";
    const body = await readFile(new URL(`../dist/${name}`, import.meta.url)).catch(() => undefined);
    response.writeHead(body ? 200 : 404, { "content-type": TYPES[extname(name)] ?? "text/plain" }).end(body);
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
  const close = () => browser.close().then(() => server.close());
  return { browser, close, home: `http://127.0.0.1:${server.address().port}/` };
}

/** The text of the latest entry, once it has been answered. */
export async function latest(page) {
  await page.waitForSelector("#transcript[aria-busy=false]");
  return (await page.locator("article:last-child pre").allTextContents()).slice(1).join("\n");
}

export async function ask(page, text) {
  await page.fill("#query", text);
  await page.keyboard.press("Enter");
  return latest(page);
}

/** Reloads from inside the page. A reload from outside can overtake the page's last change of its address. */
export async function reload(page) {
  await Promise.all([page.waitForEvent("load"), page.evaluate(() => setTimeout(() => location.reload()))]);
}
