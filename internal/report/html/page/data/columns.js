// The table of samples. A row is one of the page's points.

/** @import { PackedColumn, Role } from "../payload.js" */
/** @import { Column, Target } from "../types.js" */
import { data, numberAt, unpack } from "./archive.js";

export const structureOf = unpack(data.samples.structure);
export const atomOf = unpack(data.samples.atom);
export const previousOf = data.samples.previous ? unpack(data.samples.previous) : null;
export const rows = Array.from(structureOf.keys());
export const isAtomMap = atomOf[0] >= 0;

/**
 * @param {PackedColumn} packed
 * @param {number} index
 * @returns {Column}
 */
function newColumn(packed, index) {
  /** @type {Float64Array | undefined} */
  let values = packed.role === "error" ? new Float64Array(rows.length) : undefined;
  return {
    ...packed,
    index,
    conditions: packed.conditions ?? [],
    reference: packed.reference ? unpack(packed.reference) : null,
    get values() {
      return (values ??= unpack(packed.values));
    },
    at: (row) => (values ? values[row] : numberAt(packed.values, row)),
  };
}

export const columns = data.columns.map(newColumn);

/** @param {Role[]} roles */
export const withRole = (...roles) => columns.filter((column) => roles.includes(column.role));

/** @type {Target[]} */
export const targets = data.targets.map(({ caption, value, shown, prediction, low, high, probability, error }) => ({
  caption, value: columns[value], shown: columns[shown], prediction: columns[prediction],
  low: columns[low], high: columns[high], probability: columns[probability], error: columns[error],
}));

export const [split] = withRole("split");
export const [frameColumn] = withRole("frame");

export function updateErrors() {
  for (const { value, prediction, error } of targets) {
    if (!error || !prediction) continue;
    const [errors, predicted, known] = [error.values, prediction.values, value.values];
    for (let row = 0; row < rows.length; row++) errors[row] = predicted[row] - known[row];
  }
}

updateErrors();

/** The rows in an order of chance, so that a sorted input does not hide its start under its end. */
export const drawOrder = rows.slice();
for (let i = drawOrder.length - 1, seed = 1; i > 0; i--) {
  seed = (seed * 48271) % 2147483647;
  const j = seed % (i + 1);
  [drawOrder[i], drawOrder[j]] = [drawOrder[j], drawOrder[i]];
}
