import { readdirSync, readFileSync } from "node:fs";

const folder = new URL("../examples/", import.meta.url);

/** The text of each example that the playground can solve, by its path. Plugins are code, which it never runs. */
export function galleryTexts() {
  const paths = readdirSync(folder).flatMap((topic) =>
    readdirSync(new URL(topic, folder)).map((name) => `${topic}/${name}`),
  );
  const examples = paths
    .filter((path) => /\.(yaml|inp)$/.test(path))
    .sort()
    .map((path) => [path, readFileSync(new URL(path, folder), "utf8")]);
  return Object.fromEntries(examples.filter(([, text]) => !text.includes("--plugin")));
}
