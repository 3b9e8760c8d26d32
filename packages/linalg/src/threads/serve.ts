import { helpWithLevels } from "../eigen/batch.ts";
import { helpWithRows } from "../eigen/rows.ts";
import { helpToEliminate } from "../factor/member.ts";
import { helpToSubstitute } from "../factor/substitute.ts";
import { join, type Call, type Team } from "./team.ts";

const tasks: Record<string, (input: never, team: Team, seat: number) => void> = {
  eliminate: helpToEliminate,
  substitute: helpToSubstitute,
  rows: helpWithRows,
  levels: helpWithLevels,
};

/** A worker's answer to a message from `Executor.broadcast`. It returns when the worker's share is done. */
export function serveThread(message: unknown): void {
  const call = message as Call;
  join(call, (team, seat) => tasks[call.task](call.input as never, team, seat));
}
