// The plots of the sections.

/** @import { Plot } from "../payload.js" */
/** @import { Cloud } from "../types.js" */
import { data, unpack } from "../data/archive.js";
import { circle, strokeLine, surface, whenInView } from "../dom.js";
import { state, watch } from "../state.js";
import { Chart } from "./chart.js";
import { css, rgbOf } from "./colours.js";
import { dotRadius } from "./dots.js";
import { dimmed, paint } from "./paint.js";
import { makePickable } from "./tooltip.js";

/** A line of more points than this is a curve, and its points are not marked. */
const MOST_MARKED = 16;

/**
 * @param {Chart} chart
 * @param {Plot["series"][number]} series
 * @param {Cloud} cloud
 * @param {Float64Array} points the sample of each entry, if they are samples
 */
function drawSeries({ context, box }, { mark, colour }, { xs, ys }, points) {
  const entries = Array.from(xs.keys()).filter((i) => !Number.isNaN(xs[i]));
  if (mark !== "points") strokeLine(context, entries.map((i) => [xs[i], ys[i]]), colour, 1.8, mark === "dashed" ? [5, 4] : []);
  if (mark === "dashed" || (mark === "line" && points.length === 0 && xs.length > MOST_MARKED)) return;
  const [radius, dim] = [Math.min(3.5, dotRadius(box, xs.length)), css(dimmed(rgbOf(colour)))];
  const isDim = (/** @type {number} */ i) => points.length > 0 && paint.lit !== null && !paint.lit[points[i]];
  for (const i of entries.sort((a, b) => Number(isDim(b)) - Number(isDim(a)))) {
    circle(context, xs[i], ys[i], radius);
    context.fillStyle = isDim(i) ? dim : colour;
    context.fill();
  }
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Plot} plot
 */
export function drawPlot(canvas, plot) {
  const chart = new Chart(surface(canvas), plot.x, plot.y);
  const drawn = plot.series.map((series) => ({ series, cloud: chart.place(unpack(series.x), unpack(series.y)), points: unpack(series.points) }));
  for (const { series, cloud, points } of drawn) drawSeries(chart, series, cloud, points);
  for (const { cloud, points } of drawn) chart.ring(cloud, points.indexOf(state.current));
  // What is drawn last lies on top, and is what a click near it means.
  const rowAt = (/** @type {number} */ x, /** @type {number} */ y) =>
    [5, 12].flatMap((reach) => drawn.toReversed().map(({ cloud, points }) => points[chart.nearest(cloud, x, y, reach)])).find((row) => row >= 0) ?? -1;
  return { chart, rowAt };
}

export function startPlots() {
  for (const canvas of document.querySelectorAll("canvas")) {
    const plot = data.plots[Number(canvas.dataset.plot)];
    if (!plot) continue;
    const redraw = whenInView(canvas, () => makePickable(canvas, drawPlot(canvas, plot).rowAt));
    if (plot.series.some(({ points }) => points.length > 0)) watch(["current", "selection", "preview"], redraw);
  }
}
