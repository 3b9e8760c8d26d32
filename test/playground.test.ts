import { execFileSync, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer, request } from "node:http";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { deflateRawSync } from "node:zlib";
import { Rolldown } from "tsdown";
import { afterAll, afterEach, beforeEach, describe, expect, test } from "vitest";
import { launchBrowser, startServer } from "./browser.ts";

const [server, browser] = await Promise.all([startServer(), launchBrowser()]);
const scratch = mkdtempSync(join(tmpdir(), "kantor-site-"));
afterAll(async () => {
  server.stop();
  await browser?.close();
  rmSync(scratch, { recursive: true });
});

describe("the server", () => {
  async function status(path, options = {}) {
    const [response] = await once(request(server.address, { path, ...options }).end(), "response");
    return response.resume().statusCode;
  }

  test("offers its own assets and nothing else", async () => {
    expect(server.address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    expect(await Promise.all(["/", "/worker.js?v=1"].map((path) => status(path)))).toEqual([200, 200]);
    for (const path of ["/../cli.js", "/%2e%2e/cli.js", "/package.json", "/constructor", "//index.html"])
      expect(await status(path)).toBe(404);
    expect(await status("/", { method: "POST" })).toBe(405);
    expect(await status("/", { headers: { host: "elsewhere.invalid" } })).toBe(403);
  });

  test("names a port that is taken, and writes over no other site", () => {
    writeFileSync(join(scratch, "index.html"), "mine");
    const refusal = (...words) => spawnSync(process.execPath, ["dist/cli.js", "serve", ...words], { encoding: "utf8" });
    expect(refusal("--port", new URL(server.address).port)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/in use/),
    });
    expect(refusal("--to", scratch)).toMatchObject({ status: 2, stderr: expect.stringMatching(/exists already/) });
    expect(readFileSync(join(scratch, "index.html"), "utf8")).toBe("mine");
  });
});

const OSCILLATOR = `problem: eigen
let: { spring: 4 }
domain: { x: [-inf, inf] }
equation:
  potential: spring x^2
levels: 2
`;
/** A link of format 1. */
const linkTo = (text, name = "own.yaml", files = []) =>
  `#1.${deflateRawSync(JSON.stringify({ name, text, files })).toString("base64url")}`;

// Without Chromium these are skipped. `.ci/run` installs it.
describe.skipIf(!browser)("the page", () => {
  let page, faults;
  beforeEach(async () => {
    page = await (await browser.newContext()).newPage();
    faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (sent) => /^(blob:|data:|http:\/\/127\.0\.0\.1:)/.test(sent.url()) || faults.push(sent.url()));
  });
  afterEach(async () => {
    await page.context().close();
    expect(faults).toEqual([]);
  });

  const sees = (selector, pattern) =>
    expect.poll(() => page.textContent(selector), { timeout: 60_000 }).toMatch(pattern);
  async function saved(selector) {
    const [download] = await Promise.all([page.waitForEvent("download"), page.click(selector)]);
    return [download.suggestedFilename(), readFileSync(await download.path(), "utf8")];
  }
  async function drop(...files) {
    const dataTransfer = await page.evaluateHandle(
      (list) => {
        const transfer = new globalThis.DataTransfer();
        for (const [name, bytes] of list) transfer.items.add(new File([Uint8Array.from(bytes)], name));
        return transfer;
      },
      files.map(([name, content]) => [name, [...Buffer.from(content)]]),
    );
    await page.dispatchEvent(".cm-content", "drop", { dataTransfer });
  }

  test("solves an example, draws its figures and opens another, without isolation", async () => {
    await page.goto(server.address);
    await sees("#status", /^Solved/);
    expect(await page.evaluate("[crossOriginIsolated, figure.naturalWidth > 100]")).toEqual([false, true]);
    await page.click("#tabs button:nth-child(2)");
    await expect
      .poll(() => page.getAttribute("#figure", "alt"))
      .toBe(await page.textContent("#tabs [aria-pressed=true]"));
    await page.selectOption("#gallery", "problems/hydrogen.yaml");
    await sees("#table", /-0\.12500000/);
    await page.setViewportSize({ width: 360, height: 700 });
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
  });

  test("follows a slider, keeps the problem in its link, and saves what it shows", async () => {
    await page.goto(server.address + linkTo(OSCILLATOR));
    await sees("#table", /6\.00000000/);
    await page.getByLabel("spring").fill("6.2");
    const level = 3 * Math.sqrt(6.2);
    await sees("#table", new RegExp(level.toFixed(12).slice(0, 9)));
    await page.click("#share");
    await sees("#notice", /holds the problem/);
    await page.reload();
    await sees("#status", /^Solved/);
    expect(await saved("#save")).toEqual(["own.yaml", OSCILLATOR.replace("4", "6.2")]);
    expect(JSON.parse((await saved("[data-format='.json']"))[1]).values[1]).toBeCloseTo(level, 9);
    expect(await saved("[data-format='.svg']")).toEqual(["own.svg", expect.stringMatching(/^<svg/)]);
    expect((await saved("[data-format='.html']"))[1]).toContain("spring: 6.2");
  });

  test("marks an error on its line, completes keys, and recovers", async () => {
    await page.goto(server.address + linkTo(OSCILLATOR.replace("spring x^2", "sprung x^2")));
    await sees("#status", /^Line 5: .*sprung.*spring/s);
    await sees(".cm-lintRange-error", /potential/);
    await page.click(".cm-content");
    await page.keyboard.press("Control+a");
    await page.keyboard.insertText(OSCILLATOR);
    await sees("#status", /^Solved/);
    expect(await page.locator(".cm-lintRange-error").count()).toBe(0);
    await page.keyboard.type("tol");
    await sees(".cm-tooltip-autocomplete", /^tolerance/);
  });

  test("takes a problem in UTF-16, then its table, and carries both in the link", async () => {
    await page.goto(server.address + linkTo(OSCILLATOR));
    await sees("#status", /^Solved/);
    const text =
      "problem: eigen\r\ndomain: { x: [-9, 9] }\r\nequation: { potential: { table: well.csv } }\r\nlevels: 2";
    await drop(["tabled.yaml", Buffer.from(`\ufeff${text}`, "utf16le")]);
    await sees("#status", /well\.csv is not here/);
    await drop(["well.csv", Array.from({ length: 19 }, (_, k) => `${k - 9},${(k - 9) ** 2}`).join("\n")]);
    await sees("#table", /3\.0000000/);
    await page.click("#share");
    await sees("#notice", /holds the problem/);
    await page.reload();
    await sees("#table", /3\.0000000/);
  });

  test("stays responsive in a long solve, which can be cancelled", async () => {
    await page.goto(server.address + linkTo(`${OSCILLATOR}sweep: { spring: { from: 1, to: 2, points: 90000 } }`));
    await sees("#status", /point \d+ of 90000/);
    await page.click("#cancel");
    await sees("#status", /^Cancelled/);
    await page.selectOption("#gallery", "problems/coupled-channels.yaml");
    await sees("#table", /2\.50000000/);
  });

  test("shows users' text as text, and names a broken link", async () => {
    const markup = "<img src=x onerror=alert(1)>";
    const text = `problem: evolution\ndomain: { x: [0, 1] }\ninitial: { level: 1 }\ntime: [0, 0.1]\nobserve: { "${markup}": x }`;
    await page.goto(server.address + linkTo(text, `${markup}.yaml`));
    await sees("#table", /<img src=x/);
    expect([await page.textContent("#name"), await page.locator("img").count()]).toEqual([`${markup}.yaml`, 1]);
    await page.goto(server.address + linkTo(OSCILLATOR).slice(0, -9));
    await sees("#notice", /cut short/);
  });

  test("can be replaced by one of your own, with the library bundled for a browser", async () => {
    const input = join(scratch, "own.js");
    const from = (name) => JSON.stringify(resolve("dist", `${name}.js`));
    const parts = ["index", "linalg", "mesh", "element", "solver", "fewbody", "problem", "plot"];
    writeFileSync(input, parts.map((name) => `export * as ${name} from ${from(name)};`).join(""));
    const bundle = await Rolldown.rolldown({ input, platform: "browser", onLog: (_, log) => faults.push(log.message) });
    const [{ code }] = (await bundle.generate({ format: "iife", name: "kantor" })).output;
    await page.addScriptTag({ content: code });
    const { values } = await page.evaluate(
      `({ values: kantor.problem.solveProblem(${JSON.stringify(OSCILLATOR)}).values })`,
    );
    expect(values).toEqual([expect.closeTo(2, 9), expect.closeTo(6, 9)]);
  });

  test("runs as a static site in a folder of another server", async () => {
    const site = join(scratch, "site");
    execFileSync(process.execPath, ["dist/cli.js", "serve", "--to", site]);
    const types = { js: "text/javascript", css: "text/css", html: "text/html" };
    const host = createServer(({ url }, response) =>
      url.startsWith("/lab/kantor/")
        ? response.setHeader("Content-Type", types[url.split(".").at(-1)]).end(readFileSync(join(site, basename(url))))
        : response.writeHead(404).end(),
    ).listen(0, "127.0.0.1");
    await once(host, "listening");
    await page.goto(`http://127.0.0.1:${host.address().port}/lab/kantor/index.html`);
    await sees("#status", /^Solved/).finally(() => host.close());
  });
});
