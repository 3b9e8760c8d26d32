// The commands that cases are made of. They run in this folder.

export const node = (...words) => [process.execPath, ...words.map(String)];
export const python = (...words) => [process.env.PYTHON ?? "/usr/bin/python3", ...words.map(String)];

/** Kantor's command on one thread, as the peers have. */
export const kantor = (file, ...options) => node("../dist/cli.js", "run", file, "--json", "--threads", 1, ...options);
