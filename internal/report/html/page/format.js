/** @import { Column } from "./types.js" */
import { atomOf, cellOf, data, fileOf, frameColumn, isAtomMap, structureAt, withRole } from "./data.js";

/** @param {string} number */
export const typeset = (number) => number.replaceAll("-", "−").replace("e+", "e");

/** @param {number} x */
export function rounded(x, digits = 6) {
  if (Number.isInteger(x) && Math.abs(x) < 1e15) return typeset(String(x));
  const short = Number(x.toPrecision(digits));
  return typeset(Math.abs(x) < 1e-4 || Math.abs(x) >= 1e9 ? short.toExponential() : String(short));
}

/**
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** @param {Column} column */
export function labelOf(column) {
  if (column.role === "component") return `${data.method} ${withRole("component").indexOf(column) + 1}`;
  const name = column.byAtom ? `contribution to ${column.name}` : column.name;
  return column.unit ? `${name} (${column.unit})` : name;
}

/**
 * @param {Column} column
 * @param {number} row
 */
export function cellText(column, row) {
  const cell = cellOf(column, row) ?? "–";
  return typeof cell === "number" ? rounded(cell, column.role === "error" ? 3 : 6) : cell;
}

/**
 * The Hill formula: alphabetical, but with C and H first if there is carbon.
 * @param {string[]} symbols
 */
function formula(symbols) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const symbol of symbols) counts.set(symbol, (counts.get(symbol) ?? 0) + 1);
  const first = counts.has("C") ? ["C", "H"].filter((symbol) => counts.has(symbol)) : [];
  return [...new Set([...first, ...[...counts.keys()].sort()])]
    .map((symbol) => symbol + (counts.get(symbol) === 1 ? "" : counts.get(symbol)))
    .join("")
    .replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉"[Number(digit)]);
}

/** @param {number} row */
export function titleOf(row) {
  const symbols = structureAt(row).elements.map((element) => data.structures.symbols[element]);
  if (symbols.length === 0) return isAtomMap ? `Atom ${atomOf[row]}` : "Structure";
  return isAtomMap ? `${symbols[atomOf[row]]} in ${formula(symbols)}` : formula(symbols);
}

/** @param {number} row */
export function originOf(row) {
  const name = fileOf(row).split(/[\\/]/).slice(-2).join("/");
  return `${name}, frame ${frameColumn.values[row]}${isAtomMap ? `, atom ${atomOf[row]}` : ""}`;
}
