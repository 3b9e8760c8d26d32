import { helpWithPencils } from "../eigen/batch.ts";
import { helpToSubstitute } from "../factor/substitute.ts";
import { helpToEliminate } from "../factor/worker.ts";
import { helpWithBands } from "../tall/bands.ts";
import { join, type Call, type Team } from "../threads/team.ts";

const tasks: Record<string, (input: never, team: Team, rank: number) => void> = {
  eliminate: helpToEliminate,
  substitute: helpToSubstitute,
  bands: helpWithBands,
  pencils: helpWithPencils,
};

/** A worker's answer to a message from `Executor.broadcast`. It returns when the worker's share is done. */
export function serveThread(message: unknown): void {
  const call = message as Call;
  join(call, (team, rank) => tasks[call.task](call.input as never, team, rank));
}
