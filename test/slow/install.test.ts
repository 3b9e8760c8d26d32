import { pathToFileURL } from "node:url";
import { test } from "vitest";
import { copy, installAndUse } from "../installation.ts";

test("installed from a git URL", { timeout: 300_000 }, () => installAndUse("from-git", `git+${pathToFileURL(copy)}`));
