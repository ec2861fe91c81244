const WIDTH = 20;
const CLEAR_LINE = '\r\u001b[K';
const REDRAW_MS = 100;
const LOG_MS = { first: 3000, every: 10_000 };
/** Before this, start-up outweighs the work, and an estimate would be far out. */
const ESTIMATE_AFTER_MS = 1000;

/** `done` may have a fraction. Work that learns its size as it goes also gives the `total`. */
export type ShowProgress = (done: number, total?: number, detail?: string) => void;

interface ProgressOptions {
  /** What was done before an interruption. It says nothing of the pace. */
  doneBefore?: number;
}

/** Shows a bar and the time left on standard error while the work lasts. Without a terminal, it prints a line now and then. */
export async function withProgressBar<Result>(
  total: number,
  unit: string,
  work: (show: ShowProgress) => Promise<Result>,
  { doneBefore = 0 }: ProgressOptions = {},
): Promise<Result> {
  const { stderr } = process;
  const startMs = performance.now();
  let shownMs = stderr.isTTY ? -Infinity : LOG_MS.first - LOG_MS.every;

  const show: ShowProgress = (done, of = total, detail) => {
    const elapsedMs = performance.now() - startMs;
    if (elapsedMs - shownMs < (stderr.isTTY ? REDRAW_MS : LOG_MS.every)) return;
    shownMs = elapsedMs;
    const paced = done > doneBefore && done < of && of < Infinity && elapsedMs >= ESTIMATE_AFTER_MS;
    const leftS = ((elapsedMs / 1000) * (of - done)) / (done - doneBefore);
    const text = `${Math.floor(done)}${of < Infinity ? `/${of}` : ''} ${unit}${detail ? `, ${detail}` : ''}${paced ? `, about ${duration(leftS)} left` : ''}`;
    stderr.write(stderr.isTTY ? CLEAR_LINE + fitted(done / of, text) : `${text}\n`);
  };
  if (total > 0) show(doneBefore);
  try {
    return await work(show);
  } finally {
    if (stderr.isTTY) stderr.write(CLEAR_LINE);
  }
}

/** A line that wrapped could not be drawn over, so the bar gives way first and then the text. */
function fitted(share: number, text: string): string {
  const room = (process.stderr.columns || 80) - 1;
  const width = Math.max(0, Math.min(WIDTH, room - text.length - 1));
  const bar = '█'.repeat(Math.floor(width * share)).padEnd(width, '░');
  return `${bar} ${text}`.trimStart().slice(0, room);
}

function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 90 ? `${minutes} min` : `${(minutes / 60).toFixed(1)} h`;
}
