import { oneLine } from '../../plain-text.ts';

const WIDTH = 820;

export function escapeXml(content: string): string {
  return oneLine(content).replace(/[<>&]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

export function text(x: number, y: number, anchor: string, content: string): string {
  return `<text x="${x}" y="${y}" text-anchor="${anchor}">${escapeXml(content)}</text>`;
}

/** Reads from bottom to top. */
export function uprightText(x: number, y: number, anchor: string, content: string): string {
  return `<g transform="rotate(-90)">${text(-y, x, anchor, content)}</g>`;
}

/** A standalone document, with its title at the top. */
export function svgDocument(title: string, height: number, elements: string[]): string {
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" role="img" font-family="sans-serif" font-size="13">`,
    `<title>${escapeXml(title)}</title>`,
    `<rect width="${WIDTH}" height="${height}" fill="#ffffff"/>`,
    `<g font-size="15" font-weight="bold">${text(70, 26, 'start', title)}</g>`,
    ...elements,
    '</svg>\n',
  ].join('\n');
}
