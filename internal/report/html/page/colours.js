/** @import { Axis, Colouring, Column, Rgb } from "./types.js" */
import { between, fractionOf, ticksOf } from "./axis.js";
import { Chart, MUTED } from "./chart.js";
import { data } from "./data.js";
import { create, picture, strokeLine } from "./dom.js";
import { SYMBOLS } from "./dots.js";
import { labelOf } from "./format.js";

/** @type {(hex: string) => Rgb} */
export const rgbOf = (hex) => [parseInt(hex.slice(1, 3), 16), parseInt(hex.slice(3, 5), 16), parseInt(hex.slice(5, 7), 16)];

/** @param {Rgb} rgb */
export const css = (rgb) => `rgb(${rgb.join()})`;

export const CATEGORIES = data.palettes.categories.map(rgbOf);
export const MISSING = rgbOf(data.palettes.missing[0]);
export const BACKDROP = rgbOf(data.palettes.backdrop[0]);

/** @param {number} t */
const clamp = (t) => Math.min(1, Math.max(0, t || 0));

/** @type {(a: Rgb, b: Rgb, t: number) => Rgb} */
export const mix = (a, b, t) => [Math.round(a[0] + t * (b[0] - a[0])), Math.round(a[1] + t * (b[1] - a[1])), Math.round(a[2] + t * (b[2] - a[2]))];

/**
 * The scale of a column's colours. A few outliers do not stretch it; errors get one that is centred on zero.
 * @param {Column} column
 */
function scaleOf(column) {
  const sorted = column.fitted.filter(Number.isFinite).sort();
  const [least, greatest] = [sorted[0] ?? 0, sorted.at(-1) ?? 0];
  const skip = Math.floor(0.005 * sorted.length);
  let [low, high] = [sorted[skip], sorted[sorted.length - 1 - skip]];
  if (!(low < high)) [low, high] = [least, greatest];
  const slack = 0.1 * (high - low);
  if (low - least < slack && !column.log) low = least;
  if (greatest - high < slack) high = greatest;
  if (column.role === "error") [low, high] = [Math.min(low, -high), Math.max(-low, high)];
  return { ...between(labelOf(column), [low, high], column.log), below: least < low, above: greatest > high };
}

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
const missingKeys = (...shown) => (shown.some((column) => column.fitted.some(Number.isNaN)) ? [legendKey("no value", MISSING)] : []);

/**
 * A bar with ticks, whose ends are pointed where values lie beyond them.
 * @param {Axis & {below: boolean, above: boolean}} scale
 * @param {Rgb[]} shades
 */
function colourBar(scale, shades) {
  const [margin, length] = [26, 240];
  return picture(length + 2 * margin, 32, (context) => {
    const gradient = context.createLinearGradient(margin, 0, margin + length, 0);
    shades.forEach((shade, i) => gradient.addColorStop(i / (shades.length - 1), css(shade)));
    const [left, right] = [margin, margin + length];
    context.beginPath();
    for (const [x, y] of [[left, 3], [right, 3], [right + (scale.above ? 8 : 0), 9], [right, 15], [left, 15], [left - (scale.below ? 8 : 0), 9]]) {
      context.lineTo(x, y);
    }
    context.fillStyle = gradient;
    context.fill();
    Object.assign(context, { fillStyle: MUTED, textAlign: "center" });
    for (const { value, text } of ticksOf(scale, 4)) {
      const x = left + length * fractionOf(scale, value);
      strokeLine(context, [[x, 15], [x, 18]], MUTED);
      context.fillText(text, x, 29);
    }
  });
}

/**
 * @param {Column} column
 * @returns {Colouring}
 */
function byNumber(column) {
  const scale = scaleOf(column);
  const stops = data.palettes[column.role === "error" ? "diverging" : "sequential"].map(rgbOf);
  const shades = Array.from({ length: 256 }, (_, i) => {
    const position = (i / 255) * (stops.length - 1);
    const below = Math.min(Math.floor(position), stops.length - 2);
    return mix(stops[below], stops[below + 1], position - below);
  });
  return {
    columns: [column],
    of: (x) => (Number.isFinite(x) ? shades[Math.round(255 * clamp(fractionOf(scale, x)))] : MISSING),
    legend: () => create("div", {}, create("b", {}, scale.label), colourBar(scale, shades), ...missingKeys(column)),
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
  return {
    columns: [first, second],
    of: (a, b) => (Number.isFinite(a + b) ? at(clamp(fractionOf(x, a)), clamp(fractionOf(y, b))) : MISSING),
    legend: () => create("div", {}, create("b", {}, `${y.label} ↑`), square(), create("b", {}, `→ ${x.label}`), ...missingKeys(first, second)),
  };
}

/**
 * The most common values of a column, in their own order, and a name for the rest if there are any.
 * @param {Column} column
 * @param {number} most
 */
export function classesOf(column, most) {
  /** @type {Map<number, number>} */
  const counts = new Map();
  let missing = false;
  for (const x of column.fitted) {
    if (column.labels ? x < 0 : Number.isNaN(x)) missing = true;
    else counts.set(x, (counts.get(x) ?? 0) + 1);
  }
  const values = [...counts].sort((a, b) => b[1] - a[1]).slice(0, most).map(([x]) => x).sort((a, b) => a - b);
  const rest = counts.size > most ? `${counts.size - most} more` : missing ? "no value" : "";
  return { values, names: values.map((x) => column.labels?.[x] ?? String(x)), rest };
}

/**
 * Whether a column holds labels, or counts such as coordination numbers.
 * @param {Column} column
 */
export function isCategorical(column) {
  if (column.labels) return true;
  if (column.role !== "annotation" && column.role !== "input") return false;
  return column.fitted.every((x) => Number.isInteger(x) || Number.isNaN(x)) && classesOf(column, 7).values.length < 7;
}

/**
 * @param {Column} column
 * @returns {Colouring}
 */
function byCategory(column) {
  const { values, names, rest } = classesOf(column, CATEGORIES.length);
  return {
    columns: [column],
    of: (x) => CATEGORIES[values.indexOf(x)] ?? MISSING,
    legend: () => create("div", {}, create("b", {}, labelOf(column)),
      ...names.map((name, i) => legendKey(name, CATEGORIES[i])), ...(rest ? [legendKey(rest, MISSING)] : [])),
  };
}

/**
 * @param {Column | undefined} first
 * @param {Column | undefined} second
 * @returns {Colouring}
 */
export function colourBy(first, second = undefined) {
  if (!first) return { columns: [], of: () => CATEGORIES[0], legend: () => create("div") };
  if (isCategorical(first)) return byCategory(first);
  return second ? byPair(first, second) : byNumber(first);
}

/**
 * @param {Colouring} colouring
 * @param {number} row
 */
export const colourOfRow = ({ columns: [first, second], of }, row) => of(first?.values[row], second?.values[row]);
