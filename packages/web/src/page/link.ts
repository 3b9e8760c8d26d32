// A link ends in "#1." and then, in base64url, the raw deflate of the JSON { name, text, files: [[name, base64], ...] }.
// People keep links, so a new layout needs a new number and this one must go on opening.
import type { Draft } from "../messages.ts";

const PREFIX = "#1.";
/** Files beyond this many bytes in all stay out of a link, and no link may unpack to more than the second. */
const [MOST_LINKED, MOST_UNPACKED] = [200_000, 2 ** 23];

const toBase64 = (bytes: Uint8Array): string => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
const fromBase64 = (text: string): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));

/** The fragment of a link, and the names of the files that were too large for it. */
export async function packLink({ name, text, files }: Draft): Promise<{ fragment: string; left: string[] }> {
  const [kept, left]: [string[][], string[]] = [[], []];
  let room = MOST_LINKED;
  for (const [file, bytes] of [...files].sort(([, a], [, b]) => a.length - b.length)) {
    if ((room -= bytes.length) >= 0) kept.push([file, toBase64(bytes)]);
    else left.push(file);
  }
  const json = new Blob([JSON.stringify({ name, text, files: kept })]);
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate-raw"))).arrayBuffer();
  const code = toBase64(new Uint8Array(packed)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return { fragment: PREFIX + code, left };
}

export async function unpackLink(fragment: string): Promise<Draft> {
  if (/^#\d+\./.test(fragment) && !fragment.startsWith(PREFIX))
    throw new Error("This link was made by a later version of Kantor. Open it there.");
  try {
    const bytes = fromBase64(fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"));
    let size = 0;
    const limit = new TransformStream<Uint8Array>({
      transform: (chunk, stream) => ((size += chunk.length) > MOST_UNPACKED ? stream.error() : stream.enqueue(chunk)),
    });
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate-raw")).pipeThrough(limit);
    const { name, text, files } = await new Response(stream).json();
    if (typeof name !== "string" || typeof text !== "string") throw new TypeError();
    return { name, text, files: new Map(files.map(([file, code]: string[]) => [String(file), fromBase64(code)])) };
  } catch {
    throw new Error("The link holds no problem that can be read. It may have been cut short: copy all of it.");
  }
}
