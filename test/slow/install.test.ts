import { cpSync, rmSync } from "node:fs";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, test } from "vitest";
import { installAndUse, root, run, scratch } from "../install.ts";

const copy = join(scratch, "copy");

// The copy holds the uncommitted changes too.
beforeAll(async () => {
  cpSync(root, copy, {
    recursive: true,
    filter: (path) => ![".git", "node_modules", "dist"].includes(relative(root, path)),
  });
  await run(copy, "git", "init", "--quiet");
  await run(copy, "git", "add", ".");
  await run(
    copy,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "-c",
    "commit.gpgsign=false",
    "commit",
    "--quiet",
    "--no-verify",
    "--message=Copy",
  );
});
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

test("installed from a git URL", { timeout: 300_000 }, () => installAndUse("from-git", `git+${pathToFileURL(copy)}`));
