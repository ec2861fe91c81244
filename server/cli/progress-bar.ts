const WIDTH = 30;
const CLEAR_LINE = '\r\u001b[K';

/** Shows a bar on standard error while the work lasts, if that is a terminal. */
export async function withProgressBar<Result>(
  total: number,
  unit: string,
  work: (show: (done: number) => void) => Promise<Result>,
): Promise<Result> {
  if (!process.stderr.isTTY) return work(() => {});
  const show = (done: number) => {
    const bar = '█'.repeat(Math.floor((WIDTH * done) / total)).padEnd(WIDTH, '░');
    process.stderr.write(`${CLEAR_LINE}${bar} ${done}/${total} ${unit}`);
  };
  show(0);
  try {
    return await work(show);
  } finally {
    process.stderr.write(CLEAR_LINE);
  }
}
