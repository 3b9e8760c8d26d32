import { InputError } from "@kantor/base";
import { fileLimits, plainText, type Content } from "../../text/decode.ts";
import { escapeMarkup } from "../../text/markup.ts";

const [MOST_SHOWN, MOST_OPEN] = [fileLimits.problemBytes, 4000];

export const baseName = (path: string): string => path.replace(/^.*[/\\]/s, "");

/** A word as a POSIX shell must be given it. */
const quoted = (word: string): string => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`);

export const commandHtml = (words: readonly string[]): string =>
  `<pre>${escapeMarkup(words.map(quoted).join(" "))}</pre>`;

/** A link that saves exactly these bytes. */
export function downloadLink(name: string, content: Content, words: string): string {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  let binary = "";
  for (let at = 0; at < bytes.length; at += 8192) binary += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return `<a download="${escapeMarkup(baseName(name))}" href="data:application/octet-stream;base64,${btoa(binary)}">${words}</a>`;
}

function textOf(content: Content): string | undefined {
  try {
    return plainText(content, MOST_SHOWN, "");
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A file of the input: its text if it is text of a modest size, and its bytes unless they are too many. */
export function fileHtml(name: string, content: Content): string {
  const title = `<code>${escapeMarkup(name)}</code>`;
  if (content.length > fileLimits.tableBytes)
    return `<p>${title} has ${content.length} bytes, too many to be held here. Keep it with this report.</p>`;
  const [text, heading] = [textOf(content), `${title} ${downloadLink(name, content, "save")}`];
  if (text === undefined) return `<p>${heading}</p>`;
  // A browser drops the first line end of a <pre>.
  return `<details${text.length <= MOST_OPEN ? " open" : ""}><summary>${heading}</summary><pre>\n${escapeMarkup(text)}</pre></details>`;
}
