import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { copy, installAndUse, root, run, scratch } from "./installation.ts";

test("the lock file names no registry", () => {
  expect(readFileSync(join(root, "package-lock.json"), "utf8")).not.toMatch(/"resolved": "[a-z+]+:/);
});

test("installed from npm pack", { timeout: 300_000 }, async () => {
  await run(copy, "npm", "ci", "--ignore-scripts", "--prefer-offline", "--no-audit", "--no-fund");
  await run(copy, "npm", "pack", "--pack-destination", scratch);
  await installAndUse(
    "from-tarball",
    join(
      scratch,
      readdirSync(scratch).find((name) => name.endsWith(".tgz")),
    ),
  );
});
