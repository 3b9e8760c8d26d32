import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { afterAll, expect, test } from "vitest";

const pages = ["README.md", ...readdirSync("docs").flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : []))];
const read = (page) => readFileSync(page, "utf8");
const blocks = (language) =>
  pages.flatMap((page) =>
    [...read(page).matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, "gms"))].map(([, text], k) => [
      page,
      k + 1,
      text,
    ]),
  );

// A user's project, in which the programs may write files.
const cwd = mkdtempSync(join(tmpdir(), "kantor-manual-"));
mkdirSync(join(cwd, "node_modules"));
symlinkSync(resolve("."), join(cwd, "node_modules/kantor"));
cpSync("examples/fusion/ccfull.inp", join(cwd, "ccfull.inp"));
afterAll(() => rmSync(cwd, { recursive: true }));
const node = (words, input) => spawnSync(process.execPath, words, { cwd, input, encoding: "utf8" });

test.each(blocks("js"))("%s: program %i runs", (_page, _number, text) => {
  const { status, stdout, stderr } = node(["--input-type=module"], text);
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).not.toMatch(/NaN|undefined|^false/m);
});

test.each(blocks("yaml").filter(([, , text]) => /^problem:/m.test(text)))(
  "%s: file %i is solved",
  (_page, _number, text) => {
    const { status, stderr } = node([resolve("dist/cli.js"), "run", "-", "--no-save"], text);
    expect(status, stderr).toBe(0);
  },
);

const anchorsOf = (page) =>
  [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test.each(pages)("%s has no dead link, and the README leads to it", (page) => {
  for (const [link, path, anchor] of read(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]*))?\)/g)) {
    const target = path ? join(dirname(page), path) : page;
    expect(existsSync(target), link).toBe(true);
    if (anchor) expect(anchorsOf(target), link).toContain(anchor);
  }
  if (page !== "README.md") expect(read("README.md")).toContain(`(${page})`);
});
