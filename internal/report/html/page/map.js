/** @import { Cloud, Column } from "./types.js" */
import { between, extent, stretch } from "./axis.js";
import { Chart, INK, MUTED } from "./chart.js";
import { BACKDROP } from "./colours.js";
import { atomOf, isAtomMap, previousOf, rows } from "./data.js";
import { perFrame, strokeLine, surface } from "./dom.js";
import { Dots, dotRadius, pixelOf } from "./dots.js";
import { labelOf } from "./format.js";
import { paint } from "./paint.js";
import { isShown, state, watch } from "./state.js";

/** A component with almost no variance stays flat: its axis spans at least this share of the other's. */
const FLATTEST = 0.2;
const HOME = { left: -0.04, bottom: -0.04, size: 1.08 };

/**
 * @param {Column} column
 * @param {Column} other
 */
function wholeAxis(column, other) {
  const [low, high] = extent(column.values, column.reference);
  const [otherLow, otherHigh] = extent(other.values, other.reference);
  const comparable = column.role === "component" && other.role === "component";
  const lacking = comparable ? Math.max(0, FLATTEST * (otherHigh - otherLow) - (high - low)) : 0;
  return between(labelOf(column), [low - lacking / 2, high + lacking / 2], column.log);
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
  whole = [between("", [0, 1]), between("", [0, 1])];
  drawSoon = perFrame(() => this.draw());

  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.canvas = canvas;
    this.chart = new Chart(surface(canvas), this.whole[0], this.whole[1]);
    watch(["x", "y"], () => (this.window = { ...HOME }));
    watch(["x", "y", "alpha"], () => (this.whole = [wholeAxis(state.x, state.y), wholeAxis(state.y, state.x)]));
    watch(["x", "y", "alpha", "colouring", "symbol", "splitShown", "path", "current", "selection", "pins"], () => this.draw());
    new ResizeObserver(() => this.draw()).observe(canvas);
  }

  reset() {
    this.window = { ...HOME };
    this.drawSoon();
  }

  /**
   * Moves the points by so many pixels.
   * @param {number} right
   * @param {number} down
   */
  pan(right, down) {
    this.window.left -= (right / this.chart.box.width) * this.window.size;
    this.window.bottom += (down / this.chart.box.height) * this.window.size;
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
    chart.inside(() => {
      this.dots.show(chart.context);
      if (state.path) this.drawPath();
      state.pins.forEach((row, i) => chart.ring(this.cloud, row, String(i + 1)));
      chart.ring(this.cloud, state.current);
    });
    strokeLine(chart.context, [...this.lasso, ...this.lasso.slice(0, 1)], INK, 1.5, [5, 3]);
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
