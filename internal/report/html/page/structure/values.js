// A sample's values, as tables.

/** @import { Column, Target } from "../types.js" */
import { numberAt } from "../data/archive.js";
import { targets, withRole } from "../data/columns.js";
import { cellText, confidenceText } from "../data/wording.js";
import { create } from "../dom.js";
import { state, update } from "../state.js";

/** Of the many descriptors, only the one that colours the map is listed. */
const LISTED = [
  withRole("excess"), withRole("group", "link", "measure"), withRole("annotation"),
  withRole("input"), withRole("split"), withRole("novelty"), withRole("motif"), withRole("axis"),
].flat();

/**
 * @param {Column} column
 * @param {number} row
 */
function cell(column, row) {
  const linked = column.points ? numberAt(column.points, row) : -1;
  const content = linked < 0 ? cellText(column, row) : create("button", { onclick: () => update({ current: linked }) }, cellText(column, row));
  return create("td", { className: column.labels ? "" : "number" }, content);
}

/**
 * @param {number} row
 * @param {Column[]} shown
 */
export function valueTable(row, shown) {
  const known = [...new Set(shown)].filter((column) => !Number.isNaN(column.at(row)));
  return create("table", { className: "values" }, ...known.map((column) => create("tr", {}, create("th", { scope: "row" }, column.caption), cell(column, row))));
}

/**
 * @param {Target} target
 * @param {number} row
 */
function targetLines(target, row) {
  const cells = [target.value, target.prediction].map((column) => (column ? cell(column, row) : create("td")));
  const confidence = confidenceText(target, row);
  return [
    create("tr", {}, create("th", { scope: "row" }, target.caption), ...cells),
    ...(confidence ? [create("tr", {}, create("td", { colSpan: 3, className: "muted" }, confidence))] : []),
  ];
}

/**
 * @param {number} row
 * @param {string} valueName what the targets' values are called
 */
export function detailsOf(row, valueName) {
  const heads = create("tr", {}, ...["", valueName, "predicted"].map((text) => create("th", { scope: "col" }, text)));
  const fit = targets.length > 0 ? [create("table", { className: "values" }, heads, ...targets.flatMap((target) => targetLines(target, row)))] : [];
  const coloured = state.colouring.columns.filter(({ role }) => role !== "value" && role !== "prediction");
  return [...fit, valueTable(row, [...coloured, ...state.marks.motifs, ...LISTED])];
}
