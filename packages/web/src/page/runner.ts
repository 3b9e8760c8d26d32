import type { Draft } from "../messages.ts";
import { Cancelled, Client } from "./client.ts";
import type { Editor } from "./editor.ts";
import { byId } from "./elements.ts";
import { ResultView, showStatus } from "./result.ts";

/** Milliseconds for which a solve may run on after it is outdated. A worker that is ended loses its warm code. */
const GRACE = 700;

/** Solves the latest draft, one at a time. */
export class Runner {
  readonly client = new Client(
    (stage, fraction) => this.running && showStatus("working", `Solving: ${stage}`, fraction),
  );
  readonly view = new ResultView(this.client);
  private running: Draft | undefined;
  private waiting: Draft | undefined;
  private isOutdated = false;
  private deadline: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly mark: Editor["mark"]) {}

  /** Takes note that the text has changed. */
  outdate(): void {
    this.view.isStale = this.isOutdated = true;
    if (!this.running) showStatus("idle", "The problem has changed.");
  }

  solve(draft: Draft): void {
    [this.waiting, this.isOutdated] = [draft, false];
    if (this.running) this.deadline ??= setTimeout(() => this.client.cancel(), GRACE);
    else void this.work();
  }

  solveIfOutdated(draft: Draft): void {
    if (this.isOutdated) this.solve(draft);
  }

  cancel(): void {
    this.waiting = undefined;
    this.client.cancel();
  }

  private async work(): Promise<void> {
    // A figure or a report of the last result may still be in hand.
    this.client.cancel();
    while ((this.running = this.waiting)) {
      this.waiting = undefined;
      await this.attempt(this.running);
      clearTimeout(this.deadline);
      this.deadline = undefined;
    }
    if (this.isOutdated) this.outdate();
  }

  private async attempt(draft: Draft): Promise<void> {
    const { client, view } = this;
    view.isStale = true;
    showStatus("working", "Solving");
    try {
      // The worker has escaped all of the user's text in it.
      byId("equation").innerHTML = await client.call("state", draft);
      this.mark();
      const start = performance.now();
      const summary = await client.call("solve", draft);
      const seconds = ((performance.now() - start) / 1000).toFixed(2);
      await view.show(draft.name, summary);
      view.isStale = this.isOutdated;
      if (summary.converged) showStatus("solved", `Solved in ${seconds} s.`);
      else showStatus("not converged", `Not converged: ${summary.reason}`);
    } catch (error) {
      if (error instanceof Cancelled) return showStatus("idle", "Cancelled.");
      const { message } = error as Error;
      const place = message.startsWith(draft.name) ? /^:(\d+): /.exec(message.slice(draft.name.length)) : null;
      const cause = message.slice(place ? draft.name.length + place[0].length : 0);
      showStatus("failed", place ? `Line ${place[1]}: ${cause}` : cause);
      if (!this.isOutdated && !this.waiting) this.mark(place ? { line: Number(place[1]), message: cause } : undefined);
    }
  }
}
