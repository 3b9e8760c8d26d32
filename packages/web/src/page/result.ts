import type { Summary } from "../messages.ts";
import { Cancelled, type Client } from "./client.ts";
import { byId, download, make, notify } from "./elements.ts";

type State = "working" | "solved" | "not converged" | "failed" | "idle";

export function showStatus(state: State, text: string, fraction?: number): void {
  byId("state").dataset.state = state;
  byId("status").textContent = text;
  byId("cancel").hidden = byId("progress").hidden = state !== "working";
  if (fraction === undefined) byId("progress").removeAttribute("value");
  else byId<HTMLProgressElement>("progress").value = fraction;
}

/** The figures, values and downloads of the result that the worker holds. */
export class ResultView {
  private titles: readonly string[] = [];
  /** The figure that was chosen last, which the next result shows too if it has one of that title. */
  private chosen = "";
  private svg = "";
  private stem = "";

  constructor(private readonly client: Client) {
    for (const button of byId("downloads").querySelectorAll("button"))
      button.onclick = () => this.save(button.dataset.format!);
  }

  /** A result that no longer belongs to the text fades, and cannot be used. */
  set isStale(isStale: boolean) {
    byId("result").classList.toggle("stale", isStale);
    byId("result").inert = isStale;
  }

  clear(): void {
    [byId("result").hidden, this.chosen] = [true, ""];
    byId("equation").replaceChildren();
  }

  async show(name: string, { table, notes, figures }: Summary): Promise<void> {
    [this.titles, this.stem] = [figures, name.replace(/\.\w+$/, "")];
    const tab = (title: string, index: number): HTMLElement =>
      make("button", { onclick: () => this.draw(index).catch(() => {}) }, title);
    byId("tabs").replaceChildren(...figures.map(tab));
    await this.draw(Math.max(0, figures.indexOf(this.chosen)));
    byId("table").textContent = table;
    byId("notes").replaceChildren(...notes.map((note) => make("li", {}, note)));
    byId("result").hidden = false;
  }

  /** The figure is shown as an image, in which nothing can act on the page. */
  private async draw(index: number): Promise<void> {
    const [image, caption, title] = [byId<HTMLImageElement>("figure"), byId("caption"), this.titles[index]];
    this.chosen = title;
    [...byId("tabs").children].forEach((tab, k) => (tab.ariaPressed = String(k === index)));
    const patience = setTimeout(() => (caption.textContent = "Drawing…"), 500);
    try {
      this.svg = await this.client.call("draw", index);
      URL.revokeObjectURL(image.src);
      const src = URL.createObjectURL(new Blob([this.svg], { type: "image/svg+xml" }));
      Object.assign(image, { src, alt: title, hidden: false });
      caption.textContent = "";
    } catch (error) {
      if (error instanceof Cancelled) throw error;
      [this.svg, image.hidden] = ["", true];
      caption.textContent = `This figure could not be drawn. ${(error as Error).message}`;
    } finally {
      clearTimeout(patience);
    }
  }

  private async save(extension: string): Promise<void> {
    try {
      const content = extension === ".svg" ? this.svg : await this.client.call("write", extension);
      if (!content) throw new Error("There is no figure to save.");
      download(`${this.stem}${extension === ".json" ? "-result" : ""}${extension}`, content);
    } catch (error) {
      notify(
        error instanceof Cancelled ? "The download was given up, as the problem changed." : (error as Error).message,
      );
    }
  }
}
