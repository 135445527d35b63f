// Samples and numbers as text.

/** @import { Digits } from "../payload.js" */
/** @import { Column, Target } from "../types.js" */
import { atomOf, frameColumn, isAtomMap } from "./columns.js";
import { elementsOf, fileOf, kinds } from "./structures.js";

const MISSING = "–";

/**
 * @param {Digits} digits
 * @param {number} x
 */
export function printed({ decimals, scientific }, x) {
  if (!Number.isFinite(x)) return MISSING;
  if (scientific && x === 0) return "0";
  const text = scientific ? x.toExponential(Math.min(decimals, 100)) : x.toFixed(Math.min(decimals, 100));
  return (Number(text) === 0 ? text.replace("-", "") : text).replaceAll("-", "−").replace("e+", "e");
}

/** @param {number} share */
export const percent = (share) => `${share > 0 && share < 0.005 ? "<1" : share < 1 && share >= 0.995 ? ">99" : Math.round(100 * share)}%`;

/**
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/**
 * @param {Column} column
 * @param {number} row
 */
export const cellText = (column, row) => (column.labels ? (column.labels[column.at(row)] ?? MISSING) : printed(column.digits, column.at(row)));

/**
 * How sure a prediction is: its interval, or the probability of its class. Empty if that is not known.
 * @param {Target} target
 * @param {number} row
 */
export function confidenceText({ low, high, probability }, row) {
  if (low && high && Number.isFinite(low.at(row))) return `90% interval ${cellText(low, row)} to ${cellText(high, row)}`;
  return probability && Number.isFinite(probability.at(row)) ? `probability ${percent(probability.at(row))}` : "";
}

/**
 * How often each element occurs, in the order of a formula, which is Hill's for an organic one.
 * @param {number[]} elements
 */
export function tally(elements) {
  /** @type {Map<number, number>} */
  const counts = new Map();
  for (const element of elements) counts.set(element, (counts.get(element) ?? 0) + 1);
  const present = [...counts].map(([element, count]) => ({ ...kinds[element], count }));
  const hill = ["H", "C"];
  const isOrganic = hill.every((symbol) => present.some((kind) => kind.symbol === symbol));
  return present.sort((a, b) => (isOrganic ? hill.indexOf(b.symbol) - hill.indexOf(a.symbol) : a.rank - b.rank) || a.symbol.localeCompare(b.symbol, "en"));
}

/** @param {number} row */
export function titleOf(row) {
  const elements = elementsOf(row);
  if (elements.length === 0) return isAtomMap ? `Atom ${atomOf[row]}` : "Structure";
  const formula = tally(elements).map(({ symbol, count }) => symbol + (count === 1 ? "" : count)).join("")
    .replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉"[Number(digit)]);
  return isAtomMap ? `${kinds[elements[atomOf[row]]].symbol} in ${formula}` : formula;
}

/** @param {number} row */
export const originOf = (row) => `${fileOf(row).name}, frame ${frameColumn.at(row)}${isAtomMap ? `, atom ${atomOf[row]}` : ""}`;
