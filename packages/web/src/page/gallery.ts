import type { Draft } from "../messages.ts";
import { make } from "./elements.ts";

/** The text of each example by its path, such as `problems/hydrogen.yaml`. The build puts it in. */
declare const KANTOR_EXAMPLES: Readonly<Record<string, string>>;
const texts = KANTOR_EXAMPLES;

export function exampleAt(path: string): Draft {
  const [topic, name] = path.split("/");
  const named = Object.keys(texts).filter(
    (other) => other !== path && other.startsWith(`${topic}/`) && !other.endsWith(".yaml"),
  );
  const files = named.map((other) => [other.split("/")[1], new TextEncoder().encode(texts[other])] as const);
  return { name, text: texts[path], files: new Map(files.filter(([file]) => texts[path].includes(file))) };
}

export function fillGallery(select: HTMLSelectElement, open: (draft: Draft) => void): void {
  const paths = Object.keys(texts);
  for (const topic of new Set(["problems", ...paths.map((path) => path.split("/")[0])])) {
    const options = paths
      .filter((path) => path.startsWith(`${topic}/`))
      .map((value) => make("option", { value }, value.replace(/^.*\/|\.yaml$/g, "").replaceAll("-", " ")));
    select.append(make("optgroup", { label: topic === "problems" ? "first steps" : topic }, ...options));
  }
  select.onchange = () => {
    open(exampleAt(select.value));
    select.value = "";
  };
}
