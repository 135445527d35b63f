/** @import { Target } from "./types.js" */
import { between, extent, stretch } from "./axis.js";
import { Chart, MUTED } from "./chart.js";
import { cellOf, hasValues, rows, split, targets } from "./data.js";
import { byId, find, menu, strokeLine, surface } from "./dom.js";
import { Dots, dotRadius } from "./dots.js";
import { labelOf, rounded } from "./format.js";
import { paint } from "./paint.js";
import { isShown, state, update, watch } from "./state.js";

const judgedTargets = targets.filter(({ value }) => hasValues(value));
const testRows = rows.filter((row) => cellOf(split, row) === "test");

export const hasParity = judgedTargets.length > 0;

/**
 * The errors at the slider's α: of the test samples, or without any of all that have a value.
 * @param {Target} target
 */
function errorsOf({ value, error }) {
  const known = (testRows.length > 0 ? testRows : rows).filter((row) => Number.isFinite(error.values[row]));
  if (known.length === 0) return "";
  /** @type {(term: (row: number) => number) => number} */
  const mean = (term) => known.reduce((sum, row) => sum + term(row), 0) / known.length;
  const middle = mean((row) => value.values[row]);
  const [squared, variance] = [mean((row) => error.values[row] ** 2), mean((row) => (value.values[row] - middle) ** 2)];
  const r2 = 1 - squared / variance;
  const errors = `${testRows.length > 0 ? "test " : ""}RMSE ${rounded(Math.sqrt(squared), 3)} ${value.unit}`.trim();
  return variance > 0 ? `${errors}, R² ${rounded(r2, r2 > 0.999 ? 5 : 3)}` : errors;
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Dots} dots
 */
function drawParity(canvas, dots) {
  const target = judgedTargets[menu("target").selectedIndex];
  const { value, prediction } = target;
  const axis = stretch(between(labelOf(value), extent(value.fitted, prediction.fitted), value.log), -0.04, 1.04);
  const chart = new Chart(surface(canvas), axis, { ...axis, label: "predicted" });
  const cloud = chart.place(value.values, prediction.values, isShown);
  const { left, top, width, height } = chart.box;
  dots.clear(chart.box);
  dots.stamp(cloud, paint.order, Math.min(3, dotRadius(chart.box, rows.length)), paint.colours, paint.symbols);
  chart.inside(() => {
    dots.show(chart.context);
    strokeLine(chart.context, [[left, top + height], [left + width, top]], MUTED, 1, [4, 3]);
    chart.ring(cloud, state.current);
  });
  byId("parity-errors").textContent = errorsOf(target);
  canvas.onpointermove = (event) => canvas.classList.toggle("on-point", chart.nearest(cloud, event.offsetX, event.offsetY) >= 0);
  canvas.onclick = (event) => {
    const row = chart.nearest(cloud, event.offsetX, event.offsetY);
    if (row >= 0) update({ current: row });
  };
}

export function startParity() {
  if (!hasParity) return;
  const [canvas, dots] = [find("parity", HTMLCanvasElement), new Dots()];
  const draw = () => drawParity(canvas, dots);
  menu("target").append(...judgedTargets.map(({ value }) => new Option(value.name)));
  menu("target").onchange = draw;
  watch(["colouring"], () => {
    const followed = judgedTargets.findIndex((target) => Object.values(target).includes(state.colouring.columns[0]));
    if (followed >= 0) menu("target").selectedIndex = followed;
  });
  watch(["alpha", "colouring", "symbol", "splitShown", "current", "selection"], draw);
  new ResizeObserver(draw).observe(canvas);
}
