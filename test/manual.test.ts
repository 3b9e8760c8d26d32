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

const NUMBER = /-?\d+(?:\.\d+)?(?:e[-+]?\d+)?(?:\/\d+)?/g;

/** A number as the manual states it. With four digits or more it is rounded, and otherwise it is exact. */
function stated(text) {
  const [top, bottom = 1] = text.split("/").map(Number);
  const [, whole, decimals, exponent = 0] = /^-?(\d+)(?:\.(\d+))?(?:e(.*))?/.exec(text);
  const isRounded = decimals && (whole + decimals).replace(/^0+/, "").length >= 4;
  return {
    value: top / bottom,
    within: isRounded ? 10 ** (exponent - decimals.length) : 1e-6 * Math.abs(top / bottom),
  };
}

/** The numbers of the comments that begin with "prints" that the output lacks, taken in their order. */
function missingAnswers(block, output) {
  const printed = (output.match(NUMBER) ?? []).map(Number);
  let next = 0;
  return [...block.matchAll(/(?:\/\/|#) prints (.*)/g)]
    .flatMap(([, comment]) => comment.match(NUMBER))
    .filter((text) => {
      const { value, within } = stated(text);
      const found = printed.findIndex((number, k) => k >= next && Math.abs(number - value) <= within);
      if (found >= 0) next = found + 1;
      return found < 0;
    });
}

test("a wrong or missing answer in the manual would be noticed", () => {
  expect(missingAnswers("// prints 1/3, 2.718 and 5", "0.33333333 2.71828 5")).toEqual([]);
  expect(missingAnswers("# prints 0.3, 2.716, 5, 5", "0.33333333 2.71828 5")).toEqual(["0.3", "2.716", "5"]);
});

test.each(blocks("js"))("%s: program %i prints its answers", (_page, _number, text) => {
  const { status, stdout, stderr } = node(["--input-type=module"], text);
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).not.toMatch(/NaN|undefined|^false/m);
  expect(missingAnswers(text, stdout), stdout).toEqual([]);
});

test.each(blocks("yaml").filter(([, , text]) => /^problem:/m.test(text)))(
  "%s: file %i is solved",
  (_page, _number, text) => {
    const flags = text.includes("# prints") ? ["--json"] : [];
    const { status, stdout, stderr } = node([resolve("dist/cli.js"), "run", "-", "--no-save", ...flags], text);
    expect(status, stderr).toBe(0);
    expect(missingAnswers(text, stdout), stdout).toEqual([]);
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
