// Applies the colour scales that Go has chosen, and draws their legends.

/** @import { Axis, Colouring, Column, Rgb } from "../types.js" */
import { data } from "../data/archive.js";
import { create, picture, strokeLine } from "../dom.js";
import { fractionOf, ticksOf } from "./axis.js";
import { Chart, MUTED } from "./chart.js";
import { SYMBOLS } from "./dots.js";

/** @type {(hex: string) => Rgb} */
export const rgbOf = (hex) => [parseInt(hex.slice(1, 3), 16), parseInt(hex.slice(3, 5), 16), parseInt(hex.slice(5, 7), 16)];

/** @param {Rgb} rgb */
export const css = (rgb) => `rgb(${rgb.join()})`;

export const MISSING = rgbOf(data.palettes.missing[0]);
export const BACKDROP = rgbOf(data.palettes.backdrop[0]);
/** @type {Rgb} */
export const WHITE = [255, 255, 255];

/** @param {number} t */
const clamp = (t) => Math.min(1, Math.max(0, t || 0));

/** @type {(a: Rgb, b: Rgb, t: number) => Rgb} */
export const mix = (a, b, t) => [Math.round(a[0] + t * (b[0] - a[0])), Math.round(a[1] + t * (b[1] - a[1])), Math.round(a[2] + t * (b[2] - a[2]))];

/** @type {(column: Column) => Axis} */
const scaleOf = ({ ruler, caption, colours: { low, high, log } }) => ({ steps: [], ...ruler, label: caption, low, high, log });

/**
 * An entry of a legend.
 * @param {string} label
 * @param {Rgb} colour
 */
export function legendKey(label, colour, symbol = 0) {
  const swatch = picture(14, 14, (context) => {
    context.fillStyle = css(colour);
    for (let y = 0; y < 14; y += 0.5) {
      for (let x = 0; x < 14; x += 0.5) {
        if (SYMBOLS[symbol]((x - 6.75) / 4.6, (y - 6.75) / 4.6) <= 1) context.fillRect(x - 0.1, y - 0.1, 0.7, 0.7);
      }
    }
  });
  return create("span", { className: "key" }, swatch, label);
}

/** @param {Column[]} shown */
const restKeys = (...shown) => shown.filter(({ colours }) => colours.rest).slice(0, 1).map(({ colours }) => legendKey(colours.rest, MISSING));

/**
 * A bar with ticks, whose ends are pointed where values lie beyond them.
 * @param {Column} column
 * @param {Rgb[]} shades
 */
function colourBar(column, shades) {
  const [margin, length, scale, { below, above }] = [10, 230, scaleOf(column), column.colours];
  return picture(length + 2 * margin, 30, (context) => {
    const gradient = context.createLinearGradient(margin, 0, margin + length, 0);
    shades.forEach((shade, i) => gradient.addColorStop(i / (shades.length - 1), css(shade)));
    const [left, right] = [margin, margin + length];
    context.beginPath();
    for (const [x, y] of [[left, 4], [right, 4], [right + (above ? 8 : 0), 9], [right, 14], [left, 14], [left - (below ? 8 : 0), 9]]) context.lineTo(x, y);
    context.fillStyle = gradient;
    context.fill();
    Object.assign(context, { fillStyle: MUTED, textAlign: "center" });
    const widest = Math.max(0, ...ticksOf(scale, 6).map(({ label }) => context.measureText(label).width));
    let written = -Infinity;
    for (const { value, label } of ticksOf(scale, Math.min(6, length / (widest + 5)))) {
      const [x, half] = [left + length * fractionOf(scale, value), context.measureText(label).width / 2];
      strokeLine(context, [[x, 14], [x, 17]], MUTED);
      const middle = Math.min(Math.max(x, half), right + margin - half);
      if (middle - half < written + 3) continue; // a label at an end is moved in, and may reach the next
      context.fillText(label, middle, 28);
      written = middle + half;
    }
  });
}

/**
 * @param {Column} column
 * @returns {Colouring}
 */
function byNumber(column) {
  const stops = data.palettes[column.colours.diverging ? "diverging" : "sequential"].map(rgbOf);
  const shades = Array.from({ length: 256 }, (_, i) => {
    const position = (i / 255) * (stops.length - 1);
    const below = Math.min(Math.floor(position), stops.length - 2);
    return mix(stops[below], stops[below + 1], position - below);
  });
  return {
    columns: [column],
    of: (x) => (Number.isFinite(x) ? shades[Math.round(255 * clamp(fractionOf(column.colours, x)))] : MISSING),
    legend: () => create("div", {}, create("b", {}, column.caption), colourBar(column, shades), ...restKeys(column)),
  };
}

/**
 * @param {Column} first
 * @param {Column} second
 * @returns {Colouring}
 */
function byPair(first, second) {
  const [x, y] = [scaleOf(first), scaleOf(second)];
  const corners = data.palettes.corners.map(rgbOf);
  /** @type {(s: number, t: number) => Rgb} */
  const at = (s, t) => mix(mix(corners[0], corners[1], s), mix(corners[2], corners[3], s), t);
  const square = () => picture(170, 92, (context) => {
    const { box } = new Chart(context, { ...x, label: "" }, { ...y, label: "" });
    for (let across = 0; across < box.width; across += 2) {
      for (let up = 0; up < box.height; up += 2) {
        context.fillStyle = css(at(across / box.width, up / box.height));
        context.fillRect(box.left + across, box.top + box.height - up - 2, 2.5, 2.5);
      }
    }
  });
  const captions = () => create("b", {}, `↑ ${y.label}`, create("br"), `→ ${x.label}`);
  return {
    columns: [first, second],
    of: (a, b) => (Number.isFinite(a + b) ? at(clamp(fractionOf(x, a)), clamp(fractionOf(y, b))) : MISSING),
    legend: () => create("div", {}, square(), captions(), ...restKeys(first, second)),
  };
}

/**
 * @param {Column} column
 * @returns {Colouring}
 */
function byClass(column) {
  const classes = column.colours.classes ?? [];
  const colours = new Map(classes.map(({ value, colour }) => [value, rgbOf(colour)]));
  return {
    columns: [column],
    of: (x) => colours.get(x) ?? MISSING,
    legend: () => create("div", {}, create("b", {}, column.caption), ...classes.map(({ name, colour }) => legendKey(name, rgbOf(colour))), ...restKeys(column)),
  };
}

/** @param {Column} column */
export const hasClasses = (column) => column.colours.classes !== null;

/**
 * @param {Column | undefined} first
 * @param {Column | undefined} second
 * @returns {Colouring}
 */
export function colourBy(first, second = undefined) {
  const plain = rgbOf(data.palettes.categories[0]);
  if (!first) return { columns: [], of: () => plain, legend: () => create("div") };
  if (hasClasses(first)) return byClass(first);
  return second ? byPair(first, second) : byNumber(first);
}

/**
 * @param {Colouring} colouring
 * @param {number} row
 */
export const colourOfRow = ({ columns: [first, second], of }, row) => of(first?.values[row], second?.values[row]);
