import { InputError } from "@kantor/base";
import { checkBytes } from "@kantor/problem";
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder. Check the name",
  ENOTDIR: "a part of its path is not a folder. Check the name",
  EISDIR: "it is a folder. Name a file",
  EACCES: "permission is denied. Change its permissions, or use another place",
  EROFS: "the disk is read-only. Use another place",
  ENOSPC: "the disk is full. Free some space, or use another place",
  EDQUOT: "the disk quota is used up. Free some space, or use another place",
  EFBIG: "the file would pass the limit on size. Raise the limit, or use another place",
};

/** Runs a step, and turns a refusal by the operating system into an InputError. */
export function attempt<T>(action: string, step: () => T, sequel = ""): T {
  try {
    return step();
  } catch (error) {
    const { code, syscall, message } = error as NodeJS.ErrnoException;
    if (!syscall && code !== "ERR_INVALID_ARG_VALUE") throw error;
    throw new InputError(`Cannot ${action}: ${CAUSES[code!] ?? message}.${sequel}`);
  }
}

/** Reads standard input to its end, or to the limit. */
export async function readStandardInput(mostBytes: number): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin) {
    checkBytes((size += chunk.length), mostBytes, "Standard input");
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Reads a regular file, unless it is too large or is one of the outputs. */
export function readInput(path: string, mostBytes: number, outputs: readonly string[]): Uint8Array {
  return attempt(`read ${path}`, () => {
    const input = fs.statSync(path, { bigint: true });
    const kind = input.isDirectory() ? "a folder" : "a pipe or a device";
    if (!input.isFile()) throw new InputError(`Cannot read ${path}: it is ${kind}. Name a file.`);
    checkBytes(Number(input.size), mostBytes, path);
    for (const output of outputs) {
      const existing = fs.statSync(output, { bigint: true, throwIfNoEntry: false });
      if (existing?.ino === input.ino && existing.dev === input.dev) {
        throw new InputError(
          `The output would overwrite ${path}, which the problem reads. Give the output another name.`,
        );
      }
    }
    return fs.readFileSync(path);
  });
}

export const readText = (path: string): string => attempt(`read ${path}`, () => fs.readFileSync(path, "utf8"));

/** The place of a file or folder, which need not exist yet, with links followed. */
export const realPath = (path: string): string =>
  fs.existsSync(path) ? fs.realpathSync(path) : join(fs.realpathSync(dirname(path)), basename(path));

/** Checks that a file can be written, and returns its place with links followed. */
export function checkOutput(path: string): string {
  return attempt(`write ${path}`, () => {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile())
      throw new InputError(`Cannot write ${path}: it is not a regular file. Choose another name.`);
    const target = realPath(path);
    if (existing) fs.accessSync(target, fs.constants.W_OK);
    fs.accessSync(dirname(target), fs.constants.W_OK);
    return target;
  });
}

/** Writes a file whole or not at all: an older one stays until the new one is on disk. */
export function writeOutput(target: string, text: string): void {
  attempt(`write ${target}`, () => {
    const folder = fs.mkdtempSync(join(dirname(target), ".kantor-"));
    try {
      const draft = join(folder, "draft");
      fs.writeFileSync(draft, text, { flush: true });
      const existing = fs.statSync(target, { throwIfNoEntry: false });
      if (existing) fs.chmodSync(draft, existing.mode);
      fs.renameSync(draft, target);
    } finally {
      fs.rmSync(folder, { recursive: true, force: true });
    }
  });
}

/** Writes texts into a folder by their names. If a file there differs from its text, nothing is written. */
export function writeFolder(folder: string, texts: ReadonlyMap<string, string>): { path: string; text: string }[] {
  const files = [...texts].map(([name, text]) => ({ path: join(folder, name), text }));
  const taken = files.find(({ path, text }) => fs.existsSync(path) && readText(path) !== text);
  if (taken) throw new InputError(`${taken.path} exists already. Move it, or choose another folder with --to.`);
  attempt(`make the folder ${folder}`, () => fs.mkdirSync(folder, { recursive: true }));
  for (const { path, text } of files) writeOutput(checkOutput(path), text);
  return files;
}
