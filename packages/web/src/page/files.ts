import { make } from "./elements.ts";

/** Calls `take` with the files that are dropped anywhere on the page. */
export function acceptDrops(take: (files: File[]) => void): void {
  const hover = (isOver: boolean) => (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    // The editor would paste a file's text where it falls.
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle("dropping", isOver);
    if (event.type === "drop") take([...event.dataTransfer.files]);
  };
  addEventListener("dragover", hover(true), true);
  for (const type of ["dragleave", "drop"] as const) addEventListener(type, hover(false), true);
}

/** Which of some files is to be edited: a problem file, or else a CCFULL input that the present text does not name. */
export const problemAmong = (files: readonly File[], text: string): File | undefined =>
  files.find(({ name }) => /\.(ya?ml|json)$/i.test(name)) ??
  files.find(({ name }) => /\.inp$/i.test(name) && !text.replace(/#.*/g, "").includes(name));

export function listFiles(list: HTMLElement, files: Map<string, Uint8Array>, onRemove: () => void): void {
  const items = [...files].map(([name, { length }]) => {
    const onclick = (): void => (files.delete(name), onRemove());
    const remove = make("button", { className: "plain", ariaLabel: `Remove ${name}`, onclick }, "remove");
    return make("li", {}, `${name} (${Math.ceil(length / 1024)} KiB) `, remove);
  });
  list.replaceChildren(...items);
}
