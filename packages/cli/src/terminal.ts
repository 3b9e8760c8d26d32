import { InputError, withProgress, type Progress as Stage } from "@kantor/base";

/** Control characters from a file are shown, not handed to the terminal. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, "\ufffd");

/** Writes a line to standard error. */
export function say(message: string): void {
  process.stderr.write(`${isBarShown ? CLEAR : ""}${printable(message)}\n`);
  isBarShown = false;
}

const CLEAR = "\r\x1b[K";
const BAR_WIDTH = 20;
let isBarShown = false;

function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 90 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

const isTerminal = (): boolean => process.stderr.isTTY && process.env.TERM !== "dumb";

function drawBar(fraction: number | undefined, words: readonly string[]): void {
  const bar = fraction === undefined ? "" : `[${"#".repeat(Math.floor(BAR_WIDTH * fraction)).padEnd(BAR_WIDTH, "-")}] `;
  const line = printable(bar + words.filter(Boolean).join(", "));
  process.stderr.write(CLEAR + line.slice(0, (process.stderr.columns || 80) - 1));
  isBarShown = true;
}

function clearBar(): void {
  if (isBarShown) process.stderr.write(CLEAR);
  isBarShown = false;
}

/** Runs a solve, and shows its stages if standard error is a terminal. */
export function withStages<T>(work: () => T): T {
  const start = performance.now();
  let drawn = -Infinity;
  function show({ stage, fraction }: Stage): void {
    const now = performance.now();
    // Any stage may be a long one, so each is shown at once; only the steps of a bar are thinned out.
    if (fraction !== undefined && now - drawn < 100) return;
    drawn = now;
    const spent = now - start > 1000 ? `${duration((now - start) / 1000)} so far` : "";
    drawBar(fraction && Math.min(1, fraction), [stage, spent]);
  }
  try {
    return withProgress(isTerminal() ? show : undefined, work);
  } finally {
    clearBar();
  }
}

export interface ProgressBar {
  /** Words after the time left. */
  status: string;
  advance(): void;
  stop(): void;
}

/** A bar on standard error, if that is a terminal. The time left follows from the pace of this run. */
export function showProgress(doneBefore: number, total: number): ProgressBar {
  const start = performance.now();
  let [done, latest] = [doneBefore, start];
  function draw(): void {
    const pace = (latest - start) / (done - doneBefore);
    const left = (pace * (total - done) - Math.min(performance.now() - latest, pace)) / 1000;
    drawBar(done / total, [`${done}/${total} points`, left > 0 ? `${duration(left)} left` : "", progress.status]);
  }
  const timer = isTerminal() ? setInterval(draw, 250).unref() : undefined;
  const progress = {
    status: "",
    advance: (): void => void ([done, latest] = [done + 1, performance.now()]),
    stop(): void {
      clearInterval(timer);
      clearBar();
    },
  };
  return progress;
}

export const EXIT = { solved: 0, wrongInput: 2, notConverged: 3 };
const NO_MEMORY = "There is not enough memory. Ask for fewer eigenvalues, cells or digits.";

/** Says what went wrong, and returns the exit status. Anything but wrong input is a fault of the program, and is thrown on. */
export function refuse(error: unknown, prefix = ""): number {
  const isOutOfMemory =
    error instanceof RangeError && /allocation failed|Invalid string length|memory/i.test(error.message);
  if (!(error instanceof InputError) && !isOutOfMemory) throw error;
  say(prefix + (isOutOfMemory ? NO_MEMORY : error.message));
  return EXIT.wrongInput;
}
