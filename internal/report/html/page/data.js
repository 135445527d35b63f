/** @import { Column, Packed, Payload, Role, Structure, Target, Vec } from "./types.js" */
import { byId } from "./dom.js";

/** @type {Payload} */
export const data = JSON.parse(byId("data").textContent);

const ARRAY_TYPES = { uint8: Uint8Array, uint16: Uint16Array, int32: Int32Array, float32: Float32Array, float64: Float64Array };

/** @param {Packed} packed */
export function unpack({ type, bytes, offset = 0, step = 0 }) {
  const text = atob(bytes);
  const raw = new Uint8Array(text.length);
  for (let i = 0; i < raw.length; i++) raw[i] = text.charCodeAt(i);
  const values = new Float64Array(new ARRAY_TYPES[type](raw.buffer));
  return step ? values.map((x) => offset + step * x) : values;
}

export const structureOf = unpack(data.samples.structure);
export const atomOf = unpack(data.samples.atom);
export const previousOf = data.samples.previous ? unpack(data.samples.previous) : null;
export const rows = Array.from(structureOf.keys());
export const isAtomMap = atomOf[0] >= 0;

/** @type {Column[]} */
export const columns = data.columns.map((packed) => {
  const fitted = packed.role === "error" ? new Float64Array(rows.length) : unpack(packed.values);
  const reference = packed.reference ? unpack(packed.reference) : null;
  return { ...packed, fitted, values: fitted.slice(), reference, byAtom: packed.byAtom ? unpack(packed.byAtom) : null };
});

/** @param {Role[]} roles */
export const withRole = (...roles) => columns.filter((column) => roles.includes(column.role));

/** @type {Target[]} */
export const targets = withRole("value").map((value, t) => ({ value, prediction: withRole("prediction")[t], error: withRole("error")[t] }));

export const [split] = withRole("split");
export const [frameColumn] = withRole("frame");

export function updateErrors() {
  for (const { value, prediction, error } of targets) {
    for (const row of rows) error.values[row] = prediction.values[row] - value.values[row];
  }
}

updateErrors();
for (const { error } of targets) error.fitted.set(error.values);

/** @param {Column} column */
export const hasValues = (column) => column.fitted.some(Number.isFinite);

/** The column that stands for a target: its values, or without any its predictions. */
export const shownFor = (/** @type {Target} */ target) => (hasValues(target.value) ? target.value : target.prediction);

/**
 * A label, a number, or null for a missing value.
 * @param {Column} column
 * @param {number} row
 */
export function cellOf(column, row) {
  const x = column.values[row];
  if (column.labels) return column.labels[x] ?? null;
  return Number.isFinite(x) ? x : null;
}

const stored = {
  file: unpack(data.structures.file),
  starts: unpack(data.structures.starts),
  periodic: unpack(data.structures.periodic),
  cells: unpack(data.structures.cells),
  elements: unpack(data.structures.elements),
  positions: unpack(data.structures.positions),
};

/** @param {number} row */
export const fileOf = (row) => data.structures.files[stored.file[structureOf[row]]] ?? "";

/**
 * The structure of a sample. It has no atoms if the page had no room for them.
 * @param {number} row
 * @returns {Structure}
 */
export function structureAt(row) {
  const index = structureOf[row];
  const start = stored.starts[index];
  const elements = Array.from(stored.elements.subarray(start, stored.starts[index + 1]));
  /** @type {(list: Float64Array, i: number) => Vec} */
  const vector = (list, i) => [list[3 * i], list[3 * i + 1], list[3 * i + 2]];
  return {
    file: fileOf(row),
    start,
    elements,
    positions: elements.map((_, i) => vector(stored.positions, start + i)),
    cell: [0, 1, 2].map((axis) => vector(stored.cells, 3 * index + axis)),
    periodic: [1, 2, 4].map((bit) => (stored.periodic[index] & bit) > 0),
  };
}

/** The rows in an order of chance, so that a sorted input does not hide its start under its end. */
export const drawOrder = rows.slice();
for (let i = drawOrder.length - 1, seed = 1; i > 0; i--) {
  seed = (seed * 48271) % 2147483647;
  const j = seed % (i + 1);
  [drawOrder[i], drawOrder[j]] = [drawOrder[j], drawOrder[i]];
}
