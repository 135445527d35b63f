// The selection as extended XYZ or CSV. Go has spelled all the text in them.

/** @import { Column } from "../types.js" */
import { data, numberAt } from "../data/archive.js";
import { atomOf, columns, frameColumn, isAtomMap, structureOf } from "../data/columns.js";
import { fileOf, hasAtoms, kinds, structureAt } from "../data/structures.js";
import { byId, create } from "../dom.js";
import { isAlphaMoved } from "../map/sweep.js";
import { state } from "../state.js";

const XYZ_COLUMNS = columns.filter(({ spelling }) => spelling.xyzKey);

/**
 * @param {Column} column
 * @param {number} row
 */
function csvCell({ labels, spelling, at }, row) {
  const x = at(row);
  return !Number.isFinite(x) ? "" : labels ? (spelling.csv[x] ?? labels[x]) : String(x);
}

function selectionAsCsv() {
  const written = columns.filter(({ role }) => role !== "frame" && role !== "descriptor");
  const header = ["file", "frame", "atom", ...written.map(({ spelling }) => spelling.csvHeading)];
  const lines = state.selection.map((row) => [fileOf(row).csv, frameColumn.at(row), isAtomMap ? atomOf[row] : "", ...written.map((column) => csvCell(column, row))]);
  return [header, ...lines].map((cells) => `${cells.join()}\n`).join("");
}

/**
 * A key=value after a space, or nothing.
 * @param {Column} column
 * @param {number} row
 */
function xyzPair({ labels, spelling: { xyzKey, xyz, whole, times }, at }, row) {
  const x = at(row) * (times ? numberAt(times, row) : 1);
  if (!Number.isFinite(x)) return "";
  return ` ${xyzKey}${labels ? (xyz?.[x] ?? labels[x]) : Number.isInteger(x) && !whole ? x.toFixed(1) : x}`;
}

/** @param {number} x */
const xyzLength = (x) => x.toFixed(6);

/** @param {number[]} group the selected rows of one structure */
function xyzFrame(group) {
  const [row] = group;
  const { elements, positions, cell, periodic } = structureAt(row);
  const centres = new Set(group.map((member) => atomOf[member]));
  const comment = [
    cell.flat().some(Boolean) ? `Lattice="${cell.flat().map(xyzLength).join(" ")}" ` : "",
    `Properties=species:S:1:pos:R:3${isAtomMap ? ":selected:L:1" : ""}`,
    data.structures.comments[structureOf[row]],
    ...XYZ_COLUMNS.map((column) => xyzPair(column, row)),
    ` pbc="${periodic.map((axis) => (axis ? "T" : "F")).join(" ")}"`,
  ];
  const atoms = elements.map((element, i) =>
    [kinds[element].symbol, ...positions[i].map(xyzLength), ...(isAtomMap ? [centres.has(i) ? "T" : "F"] : [])].join(" "));
  return `${[elements.length, comment.join(""), ...atoms].join("\n")}\n`;
}

/** The selected rows, by structure. */
export function selectedGroups() {
  /** @type {number[][]} */
  const groups = [];
  state.selection.forEach((row, i) => {
    if (i === 0 || structureOf[row] !== structureOf[state.selection[i - 1]]) groups.push([]);
    groups[groups.length - 1].push(row);
  });
  return groups;
}

/**
 * @param {string} extension
 * @param {string} text
 */
function save(extension, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "text/plain" }));
  create("a", { href, download: `selection${isAlphaMoved() ? `-alpha-${state.alpha.toFixed(2)}` : ""}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function startDownloads() {
  byId("download-xyz").onclick = () => save("xyz", selectedGroups().filter(([row]) => hasAtoms(row)).map(xyzFrame).join(""));
  byId("download-csv").onclick = () => save("csv", selectionAsCsv());
}
