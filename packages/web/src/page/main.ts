import type { Draft, Schema } from "../messages.ts";
import { completeFrom } from "./completion.ts";
import { createEditor } from "./editor.ts";
import { byId, download, notify } from "./elements.ts";
import { acceptDrops, listFiles, problemAmong } from "./files.ts";
import { exampleAt, fillGallery } from "./gallery.ts";
import { packLink, unpackLink } from "./link.ts";
import { Runner } from "./runner.ts";
import { createSliders } from "./sliders.ts";

/** Milliseconds without a keystroke before the text is solved. */
const PAUSE = 400;
const LARGEST_FILE = 2 ** 29;

const files = new Map<string, Uint8Array>();
/** The name that each opened text had, so that undoing brings it back: a CCFULL input is known by it. */
const names = new Map<string, string>();
let name = "";
let schemas: Record<string, Schema> = {};
let timer: ReturnType<typeof setTimeout> | undefined;

const solve = (): void => runner.solve(draft());
const editor = createEditor(byId("editor"), {
  complete: completeFrom(() => schemas),
  onChange: changed,
  onSolve: solve,
});
const runner = new Runner(editor.mark);
const refreshSliders = createSliders(byId("sliders"), editor);
const isLive = (): boolean => byId<HTMLInputElement>("live").checked;
const report = (error: Error): void => notify(error.message);

/** The problem, with those files that it names. */
function draft(): Draft {
  const { text } = editor;
  return { name, text, files: new Map([...files].filter(([file]) => text.includes(file))) };
}

/** Keeps the problem in the address, so that a reload loses nothing. Gives the files that did not fit. */
async function remember(): Promise<string[]> {
  const { fragment, left } = await packLink(draft());
  history.replaceState(null, "", fragment);
  return left;
}

function changed(): void {
  byId("name").textContent = name = names.get(editor.text) ?? name;
  listFiles(byId("files"), files, changed);
  refreshSliders();
  runner.outdate();
  clearTimeout(timer);
  timer = setTimeout(() => {
    remember().catch(report);
    if (isLive()) runner.solveIfOutdated(draft());
  }, PAUSE);
}

function open(next: Draft): void {
  notify();
  names.set(editor.text, name).set(next.text, next.name);
  for (const [file, bytes] of next.files) files.set(file, bytes);
  runner.cancel();
  runner.view.clear();
  editor.load(next.text);
  changed();
  solve();
}

async function take(given: File[]): Promise<void> {
  notify();
  const huge = given.find(({ size }) => size > LARGEST_FILE);
  if (huge) throw new Error(`${huge.name} is larger than the limit of ${LARGEST_FILE / 2 ** 20} MiB.`);
  const problem = problemAmong(given, editor.text);
  const bytesOf = async (file: File): Promise<Uint8Array> => new Uint8Array(await file.arrayBuffer());
  for (const file of given) if (file !== problem) files.set(file.name, await bytesOf(file));
  changed();
  if (!problem) return;
  clearTimeout(timer);
  runner.cancel();
  const text = await runner.client.call("decode", problem.name, await bytesOf(problem));
  open({ name: problem.name, text, files });
}

async function share(): Promise<void> {
  const left = await remember();
  const isCopied = await navigator.clipboard?.writeText(location.href).then(
    () => true,
    () => false,
  );
  const rest = left.length > 0 ? ` Send these with it, as they are too large for a link: ${left.join(", ")}.` : "";
  notify(`${isCopied ? "The link is copied." : "Copy the link from the address bar."} It holds the problem.${rest}`);
}

const picker = byId<HTMLInputElement>("picker");
picker.onchange = () =>
  void take([...picker.files!])
    .catch(report)
    .finally(() => (picker.value = ""));
acceptDrops((dropped) => void take(dropped).catch(report));
fillGallery(byId("gallery"), open);
byId("open").onclick = () => picker.click();
byId("save").onclick = () => download(name, editor.text);
byId("share").onclick = () => share().catch(report);
byId("solve").onclick = solve;
byId("live").onchange = () => isLive() && runner.solveIfOutdated(draft());
byId("cancel").onclick = () => (clearTimeout(timer), runner.cancel());
byId("sliders").oninput = () => isLive() && solve();
addEventListener("hashchange", () => unpackLink(location.hash).then(open, report));

const first = exampleAt("problems/morse-molecule.yaml");
schemas = await runner.client.call("schemas").catch(() => schemas);
if (location.hash === "") open(first);
else await unpackLink(location.hash).then(open, (error) => (open(first), report(error)));
