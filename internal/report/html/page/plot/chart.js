/** @import { Tick } from "../payload.js" */
/** @import { Axis, Box, Cloud } from "../types.js" */
import { data } from "../data/archive.js";
import { circle, strokeLine } from "../dom.js";
import { fractionOf, ticksOf } from "./axis.js";

export const [INK] = data.palettes.ink;
export const [MUTED] = data.palettes.muted;
export const [MARKED] = data.palettes.marked;
const GRID = "#f0f1f4";
const FRAME = "#c9ced6";

/**
 * Cuts the middle out of a text that is wider than `width`.
 * @param {CanvasRenderingContext2D} context
 * @param {string} text
 * @param {number} width
 */
function shorten(context, text, width) {
  let short = text;
  for (let keep = Math.min(text.length >> 1, 80); keep > 0 && context.measureText(short).width > width; keep--) {
    short = `${text.slice(0, keep)}…${text.slice(text.length - keep + 1)}`;
  }
  return short;
}

/**
 * The point that lies nearest to all the others, or to a sample of them.
 * @param {Cloud} cloud
 * @param {number[]} rows at least one
 */
export function medoid({ xs, ys }, rows) {
  const stride = Math.ceil(rows.length / 200);
  const some = rows.filter((_, i) => i % stride === 0);
  const sums = some.map((a) => some.reduce((sum, b) => sum + Math.hypot(xs[a] - xs[b], ys[a] - ys[b]), 0));
  return some[sums.indexOf(Math.min(...sums))];
}

/** A pair of axes, drawn on making, that fills a canvas. */
export class Chart {
  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Axis} x
   * @param {Axis} y
   */
  constructor(context, x, y, { top = 4, left = 44 } = {}) {
    this.context = context;
    this.x = x;
    this.y = y;
    const height = context.canvas.height / devicePixelRatio - top - (x.label ? 36 : 18);
    const yTicks = ticksOf(y, Math.min(8, height / 30));
    const margin = Math.max(left, ...yTicks.map(({ label }) => context.measureText(label).width + 23));
    /** @type {Box} */
    this.box = { left: margin, top, width: context.canvas.width / devicePixelRatio - margin - 10, height };
    this.drawTicks(yTicks);
    this.drawLabels();
  }

  /** @param {number} x */
  across(x) {
    return this.box.left + fractionOf(this.x, x) * this.box.width;
  }

  /** @param {number} y */
  down(y) {
    return this.box.top + (1 - fractionOf(this.y, y)) * this.box.height;
  }

  /**
   * @param {Float64Array} xs
   * @param {Float64Array} ys
   * @param {(row: number) => boolean} shown
   * @returns {Cloud}
   */
  place(xs, ys, shown = () => true) {
    const cloud = { xs: new Float64Array(xs.length), ys: new Float64Array(xs.length) };
    for (let row = 0; row < xs.length; row++) {
      const x = this.across(xs[row]);
      const y = this.down(ys[row]);
      const drawn = Number.isFinite(x + y) && shown(row);
      cloud.xs[row] = drawn ? x : NaN;
      cloud.ys[row] = drawn ? y : NaN;
    }
    return cloud;
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  holds(x, y) {
    const { left, top, width, height } = this.box;
    return x >= left && x <= left + width && y >= top && y <= top + height;
  }

  /** @param {Tick[]} yTicks */
  drawTicks(yTicks) {
    const { context } = this;
    const { left, top, width, height } = this.box;
    Object.assign(context, { fillStyle: MUTED, textAlign: "right", textBaseline: "middle" });
    for (const { value, label: text } of yTicks) {
      strokeLine(context, [[left, this.down(value)], [left + width, this.down(value)]], GRID);
      context.fillText(text, left - 5, Math.max(6, this.down(value)));
    }
    context.textAlign = "center";
    const widest = Math.max(0, ...ticksOf(this.x, 8).map(({ label }) => context.measureText(label).width));
    for (const { value, label: text } of ticksOf(this.x, Math.min(9, width / (1.2 * widest + 16)))) {
      const x = this.across(value);
      strokeLine(context, [[x, top], [x, top + height]], GRID);
      context.fillText(text, Math.min(x, left + width + 9 - context.measureText(text).width / 2), top + height + 11);
    }
    Object.assign(context, { strokeStyle: FRAME, lineWidth: 1 });
    context.strokeRect(left, top, width, height);
  }

  drawLabels() {
    const { context } = this;
    const { left, top, width, height } = this.box;
    context.save();
    Object.assign(context, { fillStyle: INK, font: context.font.replace("11px", "12px") });
    context.fillText(shorten(context, this.x.label, width + 16), left + width / 2, top + height + 27);
    context.rotate(-Math.PI / 2);
    context.fillText(shorten(context, this.y.label, height + 8), -top - height / 2, 8);
    context.restore();
  }

  /** @param {() => void} draw is clipped to the box */
  inside(draw) {
    const { context, box } = this;
    context.save();
    context.beginPath();
    context.rect(box.left, box.top, box.width, box.height);
    context.clip();
    draw();
    context.restore();
  }

  /**
   * Rings a point, so that it shows on any background.
   * @param {Cloud} cloud
   * @param {number} row
   */
  ring({ xs, ys }, row, label = "") {
    const { context } = this;
    const [x, y] = [xs[row], ys[row]];
    if (!this.holds(x, y)) return;
    Object.assign(context, { fillStyle: INK, textAlign: "left" });
    circle(context, x, y, 7);
    Object.assign(context, { strokeStyle: "white", lineWidth: 4 });
    context.stroke();
    context.strokeText(label, x + 8, y - 10);
    Object.assign(context, { strokeStyle: label ? INK : MARKED, lineWidth: 2 });
    context.stroke();
    context.fillText(label, x + 8, y - 10);
  }

  /**
   * The row whose point is nearest to a place and within reach of it, or -1.
   * @param {Cloud} cloud
   * @param {number} x
   * @param {number} y
   */
  nearest({ xs, ys }, x, y, reach = 12) {
    let [best, least] = [-1, reach ** 2];
    for (let row = 0; row < xs.length; row++) {
      const distance = (xs[row] - x) ** 2 + (ys[row] - y) ** 2;
      if (distance < least && this.holds(xs[row], ys[row])) [best, least] = [row, distance];
    }
    return best;
  }
}
