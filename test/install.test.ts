import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, test } from "vitest";
import { installAndUse, root, run, scratch } from "./install.ts";

afterAll(() => rmSync(scratch, { recursive: true, force: true }));

test("installed from a tarball", { timeout: 300_000 }, async () => {
  // Packing would build anew while other tests use dist/, so a copy without the build scripts is packed.
  const copy = join(scratch, "copy");
  const { scripts, ...manifest } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  for (const name of manifest.files) cpSync(join(root, name), join(copy, name), { recursive: true });
  writeFileSync(join(copy, "package.json"), JSON.stringify(manifest));
  const [{ filename }] = JSON.parse(await run(copy, "npm", "pack", "--json", "--pack-destination", scratch));
  await installAndUse("from-tarball", join(scratch, filename));
});
