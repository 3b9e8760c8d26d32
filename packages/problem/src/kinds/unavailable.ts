import type { Kind, Outcome } from "./kind.ts";

export const unavailable = (name: string): Kind<Outcome> => ({
  keys: {},
  about: { title: name, equation: "", method: "" },
  solve: (root) => root.fail(`"problem: ${name}" is not available in this version.`),
  report: () => ({ json: {}, headings: [], rows: [], remarks: [] }),
});
