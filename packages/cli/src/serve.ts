import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "@kantor/base";
import { writeFolder } from "./files.ts";

const FOLDER = fileURLToPath(new URL("playground", import.meta.url));
const USUAL_PORT = 8000;
const TYPES: Readonly<Record<string, string>> = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript" };

type Assets = ReadonlyMap<string, string>;

/** Answers from the assets in memory, so that no request can name a file on the disk. */
function answer(assets: Assets): RequestListener {
  return ({ method, url = "", headers }, response) => {
    const send = (status: number, text: string, type = "text/plain"): void => {
      const head = { "Content-Type": `${type}; charset=utf-8`, "X-Content-Type-Options": "nosniff" };
      response.writeHead(status, { ...head, "Cache-Control": "no-cache", Allow: "GET, HEAD" }).end(text);
    };
    const name = url.split("?")[0].slice(1) || "index.html";
    // Another site's name may be made to resolve to this machine.
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(headers.host ?? "")) send(403, "Use the address 127.0.0.1.\n");
    else if (method !== "GET" && method !== "HEAD") send(405, "Only GET and HEAD are answered.\n");
    else if (assets.has(name)) send(200, assets.get(name)!, TYPES[extname(name)]);
    else send(404, "There is no such page.\n");
  };
}

async function listen(assets: Assets, port: number | undefined): Promise<number> {
  const server = createServer(answer(assets)).listen(port ?? USUAL_PORT, "127.0.0.1");
  try {
    await once(server, "listening");
    return (server.address() as AddressInfo).port;
  } catch (error) {
    if (port === undefined) return listen(assets, 0);
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === "EADDRINUSE" ? "it is in use" : message;
    throw new InputError(`Cannot listen on port ${port}: ${cause}. Choose another with --port.`);
  }
}

/** `kantor serve`. */
export async function serve({ port, to }: { readonly port?: number; readonly to?: string }): Promise<void> {
  const assets = new Map(readdirSync(FOLDER).map((name) => [name, readFileSync(join(FOLDER, name), "utf8")]));
  if (to === undefined) {
    process.stdout.write(`The playground is at http://127.0.0.1:${await listen(assets, port)}/ until Ctrl-C.\n`);
  } else {
    writeFolder(to, assets);
    process.stdout.write(`Wrote ${assets.size} files into ${to}. Any web server can offer that folder.\n`);
  }
}
