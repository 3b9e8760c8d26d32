import type { KindResult } from "@kantor/problem";
import { chooseFigure, figuresOf, listFigures, toHtml, toSvg } from "@kantor/problem/plot";
import type { Loaded } from "./load.ts";
import { say, withStages } from "./terminal.ts";

/** One figure of a result. Without a choice it is the first, and the others are named. */
export function drawFigure(result: KindResult, choice: string | undefined): Promise<string> {
  const figures = figuresOf(result);
  if (choice === undefined && figures.length > 1)
    say(`Figure 1 is drawn. Choose another with --figure:\n${listFigures(figures)}`);
  return toSvg(withStages(chooseFigure(figures, choice ?? "1").draw));
}

export function writeReport(result: KindResult, { content, options }: Loaded, plugins: string[] = []): Promise<string> {
  const flags = [
    ...plugins.flatMap((path) => ["--plugin", path]),
    ...(options.memory ? ["--memory", `${Math.ceil(options.memory / 1024)}K`] : []),
  ];
  return toHtml(result, content, { ...options, flags });
}
