import { type HeatMap, heatMap } from './heat-map.ts';
import { type LinePlot, linePlot } from './line-plot.ts';

export type Plot = LinePlot | HeatMap;

export function drawPlot(plot: Plot): string {
  return 'cells' in plot ? heatMap(plot) : linePlot(plot);
}

/** The plot as an SVG file, for an image to show or a link to save. */
export function plotUrl(plot: Plot): string {
  return `data:image/svg+xml,${encodeURIComponent(drawPlot(plot))}`;
}
