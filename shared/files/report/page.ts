import { type Plot, plotUrl } from './plot.ts';
import { escapeXml } from './svg.ts';

type Cell = string | number | null;

/** A longer table is folded away, so that the plots after it can be found. */
const MOST_OPEN_ROWS = 30;

const STYLE = `body{font:16px/1.5 system-ui,sans-serif;max-width:60rem;margin:2rem auto;padding:0 1rem;overflow-wrap:break-word}
h1{font-size:1.6rem;line-height:1.25}.wide{overflow-x:auto}@media(max-width:50rem){.wide{white-space:nowrap}}
table{border-collapse:collapse}
th,td{text-align:left;vertical-align:top;padding:.2rem 1.2rem .2rem 0;border-bottom:1px solid #ddd}
figure{margin:1.5rem 0;overflow-x:auto}img{width:100%;min-width:40rem;max-width:52rem}
pre{white-space:pre-wrap;background:#f4f4f4;padding:.75rem}
#viewer{--width:min(96vw,80rem);box-sizing:border-box;width:var(--width);margin:1rem calc((100% - var(--width))/2)}`;

/** One HTML page that needs no network. The body is HTML, and the title text. */
export function htmlPage(title: string, body: string): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width,initial-scale=1">
<title>${escapeXml(title)}</title>
<style>${STYLE}</style>
<main>
<h1>${escapeXml(title)}</h1>
${body}
</main>
</html>
`;
}

/** A plot, with a link that saves it as `name`.svg. */
export function figure(name: string, plot: Plot): string {
  const url = plotUrl(plot);
  const image = `<img alt="${attribute(plot.title)}" src="${url}">`;
  const link = `<a download="${attribute(name)}.svg" href="${url}">Save as SVG</a>`;
  return `<figure>${image}<figcaption>${link}</figcaption></figure>`;
}

export function factTable(facts: [name: string, value: Cell][]): string {
  const rows = facts.map(
    ([name, value]) => `<tr><th scope="row">${text(name)}</th><td>${text(value)}</td></tr>`,
  );
  return `<table>${rows.join('\n')}</table>`;
}

/** A table that is too wide for a phone scrolls by itself, by keyboard too. */
export function dataTable(headings: string[], rows: Cell[][]): string {
  const head = headings.map((heading) => `<th scope="col">${text(heading)}</th>`).join('');
  const body = rows.map(
    (row) => `<tr>${row.map((cell) => `<td>${text(cell)}</td>`).join('')}</tr>`,
  );
  const table = `<div class="wide" tabindex="0"><table><tr>${head}</tr>\n${body.join('\n')}</table></div>`;
  if (rows.length <= MOST_OPEN_ROWS) return table;
  return `<details><summary>Show the ${rows.length} rows</summary>${table}</details>`;
}

function text(cell: Cell): string {
  return escapeXml(String(cell ?? '–'));
}

function attribute(value: string): string {
  return escapeXml(value).replaceAll('"', '&#34;');
}
