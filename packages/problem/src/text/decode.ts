import { InputError, LimitError } from "@kantor/base";

/** Sizes beyond which a problem file is refused before any work is done. */
export const fileLimits = Object.freeze({
  problemBytes: 1 << 20,
  tableBytes: 16 << 20,
  meshBytes: 512 << 20,
  tableRows: 200_000,
  nesting: 32,
  aliases: 1000,
  /** Keys and values, with every alias written out. */
  values: 250_000,
  samples: 5_000_000,
});

/** A file's content, as text or as the bytes on disk. */
export type Content = string | Uint8Array;

export function checkBytes(size: number, most: number, what: string): void {
  if (size > most) throw new LimitError(`${what} is larger than the limit of ${most / 2 ** 20} MiB.`);
}

function decode(bytes: Uint8Array): string {
  const zeros = [0, 0];
  bytes.subarray(0, 200).forEach((byte, k) => (zeros[k % 2] += Number(byte === 0)));
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || zeros[1] > 2 * zeros[0] + 2)
    return new TextDecoder("utf-16le").decode(bytes);
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || zeros[0] > 2 * zeros[1] + 2)
    return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Digits and signs are the same in all legacy code pages; only titles and comments can come out wrong.
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** Text with plain spaces and line ends, from UTF-8, UTF-16 or a legacy code page. */
export function plainText(content: Content, mostBytes: number, what: string): string {
  checkBytes(content.length, mostBytes, what);
  const text = typeof content === "string" ? content : decode(content);
  if (text.includes("\0")) throw new InputError(`${what} is not a text file. Save it as plain text in UTF-8.`);
  const endMark = text.endsWith("\x1a") ? -1 : undefined;
  return text
    .slice(0, endMark)
    .replace(/\p{Cf}/gu, "")
    .replace(/\r{0,2}\n|\r/g, "\n")
    .replace(/\p{Zs}/gu, " ");
}
