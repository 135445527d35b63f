// Predictions against values, of the held-out samples at first.

/** @import { Parity } from "../payload.js" */
/** @import { Cloud } from "../types.js" */
import { data, unpack } from "../data/archive.js";
import { columns, structureOf, targets } from "../data/columns.js";
import { byId, find, input, menu, strokeLine, surface, whenInView } from "../dom.js";
import { state, watch } from "../state.js";
import { Chart, INK, MUTED } from "./chart.js";
import { rgbOf } from "./colours.js";
import { Dots, dotRadius, pixelOf } from "./dots.js";
import { paint } from "./paint.js";
import { makePickable } from "./tooltip.js";

/** More intervals than this would be a grey band, so the plot draws an even sample of them. */
const MOST_INTERVALS = 600;

/** @param {Parity} parity */
function load(parity) {
  const { own, low, high } = parity;
  return {
    values: own ? unpack(own.values) : columns[parity.value].values,
    predictions: own ? unpack(own.predictions) : columns[parity.prediction].values,
    points: own ? unpack(own.points) : null,
    heldOut: unpack(parity.heldOut),
    bounds: low && high ? [unpack(low), unpack(high)] : null,
  };
}

/**
 * @param {Chart} chart
 * @param {Cloud} cloud
 * @param {Float64Array[]} bounds
 * @param {number[]} entries
 * @param {string} colour
 */
function drawIntervals(chart, { xs }, [lows, highs], entries, colour) {
  const stride = Math.ceil(entries.length / MOST_INTERVALS);
  chart.context.beginPath();
  for (let i = 0; i < entries.length; i += stride) {
    chart.context.moveTo(xs[entries[i]], chart.down(lows[entries[i]]));
    chart.context.lineTo(xs[entries[i]], chart.down(highs[entries[i]]));
  }
  Object.assign(chart.context, { strokeStyle: colour, lineWidth: 1 });
  chart.context.stroke();
}

/** @param {Parity} parity */
function errorLine({ errors }) {
  const alphas = [data.sweep.alpha ?? NaN, ...data.sweep.fits.map(({ alpha }) => alpha)];
  const gaps = errors.map((_, i) => Math.abs(alphas[i] - state.alpha));
  return errors[Math.max(0, gaps.indexOf(Math.min(...gaps)))];
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Dots} dots
 * @param {Parity} parity
 * @param {ReturnType<typeof load>} loaded
 */
function drawParity(canvas, dots, { ruler }, { values, predictions, points, heldOut, bounds }) {
  const everything = input("parity-train").checked || !heldOut.includes(1);
  const chart = new Chart(surface(canvas), ruler, { ...ruler, label: "predicted" });
  const cloud = chart.place(values, predictions, (i) => everything || heldOut[i] === 1);
  const order = (points ? Array.from(points.keys()) : paint.order).filter((i) => !Number.isNaN(cloud.xs[i]));
  const current = points ? points.findIndex((row) => structureOf[row] === structureOf[state.current]) : state.current;
  const { left, top, width, height } = chart.box;
  const radius = Math.min(3, dotRadius(chart.box, order.length));
  dots.clear(chart.box);
  if (points) dots.stamp(cloud, order, radius, pixelOf(rgbOf(data.palettes.categories[0])));
  else dots.stamp(cloud, order, radius, paint.colours, paint.symbols);
  // The intervals are those of the chosen α.
  const intervals = input("intervals").checked && (state.alpha === data.sweep.alpha || !data.sweep.moving.some((i) => columns[i].values === predictions)) && bounds;
  chart.inside(() => {
    if (intervals) drawIntervals(chart, cloud, intervals, order, "#d5d8dd");
    dots.show(chart.context);
    strokeLine(chart.context, [[left, top + height], [left + width, top]], MUTED, 1, [4, 3]);
    if (intervals) drawIntervals(chart, cloud, intervals, [current], INK);
    chart.ring(cloud, current);
  });
  canvas.ariaDescription = `${order.length} points${intervals ? " with intervals" : ""}`;
  makePickable(canvas, (x, y) => {
    const i = chart.nearest(cloud, x, y);
    return points && i >= 0 ? points[i] : i;
  });
}

export function startParity() {
  byId("fit").hidden = data.parities.length === 0;
  if (data.parities.length === 0) return;
  const [canvas, dots, select] = [find("parity", HTMLCanvasElement), new Dots(), menu("target")];
  let [parity, loaded] = [data.parities[0], load(data.parities[0])];
  const redraw = whenInView(canvas, () => drawParity(canvas, dots, parity, loaded));
  const refresh = () => {
    if (parity !== data.parities[select.selectedIndex]) loaded = load((parity = data.parities[select.selectedIndex]));
    byId("parity-errors").textContent = errorLine(parity);
    byId("intervals-label").hidden = !loaded.bounds;
    byId("parity-train-label").hidden = !loaded.heldOut.includes(1) || !loaded.values.some((x, i) => !loaded.heldOut[i] && Number.isFinite(x));
    redraw();
  };
  select.append(...data.parities.map(({ name }) => new Option(name)));
  select.hidden = data.parities.length === 1;
  byId("fit").onchange = refresh;
  watch(["colouring"], () => {
    const followed = targets.findIndex((target) => Object.values(target).includes(state.colouring.columns[0]));
    const index = data.parities.findIndex(({ target }) => target === followed);
    if (index >= 0 && parity.target !== followed) select.selectedIndex = index;
  });
  watch(["alpha", "colouring", "symbol", "current", "selection", "preview"], refresh);
}
