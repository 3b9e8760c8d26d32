import { remember } from "@kantor/base";
import { copyBlock } from "../dense/multiply.ts";
import type { Analysis } from "../factor/analyse.ts";
import type { EliminationPlan } from "../factor/plan.ts";
import { createWorkspace, type Workspace } from "../kernels/workspace.ts";
import { cliqueOffsets } from "../sparse/cliques.ts";
import type { AnalysedPencil } from "./types.ts";

/** Lanes that go through the mass matrix at once. */
const LANES = 16;

const workspaces = new WeakMap<EliminationPlan, Workspace>();

/** A real pencil from all its cliques, A's and then B's. It is valid until the next call for the same analysis. */
export function storedPencil(analysis: Analysis, cliques: Float64Array): AnalysedPencil {
  const { plan, size } = analysis;
  const { cliqueStarts, cliqueUnknowns } = plan;
  const offsets = cliqueOffsets(cliqueStarts);
  const entries = offsets.at(-1)!;
  const largest = plan.largestCliques.reduce((a, b) => Math.max(a, b));
  // The workspace holds B with three rows to spare, the number 1, the unknowns, a clique's rows, x and y.
  const one = entries + 3 * largest;
  const local = one + 1 + cliqueUnknowns.length;
  const [source, result] = [0, size].map((rows) => local + (2 * largest + 3 + rows) * LANES);
  const bytes = 8 * (result + size * LANES);
  const { kernels, doubles, integers } = remember(workspaces, plan, () => createWorkspace(bytes));
  doubles.set(cliques.subarray(entries, 2 * entries));
  doubles[one] = 1;
  integers.set(cliqueUnknowns, 2 * (one + 1));
  return {
    analysis,
    complex: false,
    shifted: (shift) => ({
      symmetry: "symmetric",
      complex: false,
      fill(clique, real) {
        const n = cliqueStarts[clique + 1] - cliqueStarts[clique];
        for (let i = 0, first = offsets[clique]; i < n; i++)
          for (let k = i * n + i; k < (i + 1) * n; k++) real[k] = cliques[first + k] - shift * doubles[first + k];
      },
    }),
    applyMass(x, y, width) {
      for (let lane = 0; lane < width; lane += LANES) {
        const lanes = Math.min(LANES, width - lane);
        copyBlock(size, lanes, x, lane, width, doubles, source, lanes);
        doubles.fill(0, result, result + size * lanes);
        for (let c = 0; c + 1 < offsets.length; c++) {
          const [n, list] = [cliqueStarts[c + 1] - cliqueStarts[c], 8 * (one + 1) + 4 * cliqueStarts[c]];
          kernels.applyCopies(1, n, 8 * offsets[c], 8 * one, list, lanes, 8 * source, 8 * result, 8 * local);
        }
        copyBlock(size, lanes, doubles, result, lanes, y, lane, width);
      }
    },
  };
}
