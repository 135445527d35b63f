/** @import { Axis, Cloud, Column } from "../types.js" */
/** @import { Label } from "./labels.js" */
import { atomOf, isAtomMap, previousOf, rows } from "../data/columns.js";
import { circle, perFrame, strokeLine, surface } from "../dom.js";
import { extent, stretch } from "../plot/axis.js";
import { Chart, INK, MUTED } from "../plot/chart.js";
import { BACKDROP } from "../plot/colours.js";
import { Dots, dotRadius, pixelOf } from "../plot/dots.js";
import { paint } from "../plot/paint.js";
import { isShown, litRows, state, watch } from "../state.js";
import { boxOf, drawLabels, placeLabels } from "./labels.js";

/** A component with almost no variance stays flat: its axis spans at least this share of the other's. */
const FLATTEST = 0.2;
const HOME = { left: -0.04, bottom: -0.04, size: 1.08 };
/** So few lit points could be missed, and get a ring each. */
const FEW_LIT = 12;
/** Labels follow their points, and look for better places once these have rested for so many milliseconds. */
const REST = 200;

/**
 * The extent of a column at the slider's α.
 * @param {Column} column
 * @param {Column} other
 * @returns {Axis}
 */
function wholeAxis(column, other) {
  if (!column.ruler) throw new Error(`${column.name} holds no numbers`);
  const [low, high] = extent(column.values, column.reference);
  const [otherLow, otherHigh] = extent(other.values, other.reference);
  const comparable = column.role === "axis" && other.role === "axis";
  const lacking = comparable ? Math.max(0, FLATTEST * (otherHigh - otherLow) - (high - low)) : 0;
  const hasLength = high - low + lacking > 1e-9 * (column.ruler.high - column.ruler.low);
  return hasLength ? { ...column.ruler, low: low - lacking / 2, high: high + lacking / 2 } : column.ruler;
}

/** The map: its window on the data, and its drawing. */
export class MapView {
  /** In fractions of the data's extent, so that it follows the points as α changes. */
  window = { ...HOME };
  /** @type {number[][]} */
  lasso = [];
  /** @type {Cloud} */
  cloud = { xs: new Float64Array(), ys: new Float64Array() };
  dots = new Dots();
  whole = [wholeAxis(state.x, state.y), wholeAxis(state.y, state.x)];
  /** Null if they are to be placed anew. @type {Label[] | null} */
  labels = null;
  resting = 0;
  drawSoon = perFrame(() => this.draw());

  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.canvas = canvas;
    this.chart = new Chart(surface(canvas), this.whole[0], this.whole[1]);
    watch(["x", "y"], () => (this.window = { ...HOME }));
    watch(["x", "y", "alpha"], () => (this.whole = [wholeAxis(state.x, state.y), wholeAxis(state.y, state.x)]));
    watch(["x", "y", "splitShown", "labels"], () => (this.labels = null));
    watch(["alpha"], () => this.moved());
    watch(["focus"], () => this.bringIntoView());
    watch(["x", "y", "alpha", "colouring", "symbol", "splitShown", "path", "labels", "current", "selection", "preview", "focus", "pins"], () => this.draw());
    new ResizeObserver(() => {
      this.labels = null;
      this.draw();
    }).observe(canvas);
  }

  reset() {
    [this.window, this.labels] = [{ ...HOME }, null];
    this.drawSoon();
  }

  /** A finding is of no use outside the window. */
  bringIntoView() {
    const isOutside = (/** @type {number} */ row) => !this.chart.holds(this.cloud.xs[row], this.cloud.ys[row]);
    if (state.focus >= 0 && [state.current, ...state.selection].some(isOutside)) this.reset();
  }

  moved() {
    clearTimeout(this.resting);
    this.resting = setTimeout(() => {
      this.labels = null;
      this.drawSoon();
    }, REST);
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  labelAt(x, y) {
    return this.labels?.find((label) => {
      const { left, top, width, height } = boxOf(this.cloud, label);
      return x >= left && x <= left + width && y >= top && y <= top + height;
    });
  }

  /**
   * Moves the points by so many pixels.
   * @param {number} right
   * @param {number} down
   */
  pan(right, down) {
    this.window.left -= (right / this.chart.box.width) * this.window.size;
    this.window.bottom += (down / this.chart.box.height) * this.window.size;
    this.moved();
    this.drawSoon();
  }

  /**
   * Magnifies around a pixel.
   * @param {number} factor
   * @param {number} x
   * @param {number} y
   */
  zoom(factor, x, y) {
    const { left, top, width, height } = this.chart.box;
    const shrink = this.window.size - Math.min(3, Math.max(1e-5, this.window.size / factor));
    this.window.left += (shrink * (x - left)) / width;
    this.window.bottom += shrink * (1 - (y - top) / height);
    this.window.size -= shrink;
    this.moved();
    this.drawSoon();
  }

  draw() {
    const { left, bottom, size } = this.window;
    const chart = new Chart(surface(this.canvas), stretch(this.whole[0], left, left + size), stretch(this.whole[1], bottom, bottom + size));
    this.chart = chart;
    this.cloud = chart.place(state.x.values, state.y.values, isShown);
    this.dots.clear(chart.box);
    if (state.x.reference && state.y.reference) {
      const radius = Math.min(3, dotRadius(chart.box, state.x.reference.length * size));
      this.dots.stamp(chart.place(state.x.reference, state.y.reference), state.x.reference.keys(), radius, pixelOf(BACKDROP));
    }
    const radius = Math.max(dotRadius(chart.box, rows.length * size), state.symbol ? 2.6 : 0);
    this.dots.stamp(this.cloud, paint.order, radius, paint.colours, paint.symbols);
    // Groups are regions of the map, and would be scattered along other axes.
    const labels = (this.labels ??= state.labels && state.x.role === "axis" && state.y.role === "axis" ? placeLabels(chart, this.cloud, radius) : []);
    this.canvas.ariaDescription = labels.map(({ card }) => `${card.badge}: ${card.title}`).join("; ");
    chart.inside(() => {
      this.dots.show(chart.context);
      if (state.path) this.drawPath();
      drawLabels(chart, this.cloud, labels, state.focus);
      this.ringFew(radius + 3.5);
      state.pins.forEach((row, i) => chart.ring(this.cloud, row, `pin ${i + 1}`));
      chart.ring(this.cloud, state.current);
    });
    strokeLine(chart.context, [...this.lasso, ...this.lasso.slice(0, 1)], INK, 1.5, [5, 3]);
  }

  /** @param {number} radius */
  ringFew(radius) {
    const lit = litRows();
    const { context } = this.chart;
    Object.assign(context, { strokeStyle: INK, lineWidth: 1.3 });
    for (const row of lit.length <= FEW_LIT ? lit : []) {
      circle(context, this.cloud.xs[row], this.cloud.ys[row], radius);
      context.stroke();
    }
  }

  /** Joins the frames of a trajectory. On an atom map it follows only the current atom. */
  drawPath() {
    if (!previousOf) return;
    const { context } = this.chart;
    const { xs, ys } = this.cloud;
    context.beginPath();
    for (const row of rows) {
      const before = previousOf[row];
      if (before < 0 || (isAtomMap && atomOf[row] !== atomOf[state.current])) continue;
      context.moveTo(xs[before], ys[before]);
      context.lineTo(xs[row], ys[row]);
    }
    Object.assign(context, { strokeStyle: `${MUTED}a0`, lineWidth: 1 });
    context.stroke();
  }
}
