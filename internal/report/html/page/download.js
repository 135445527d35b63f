// The selection as extended XYZ or CSV.

import { atomOf, cellOf, columns, data, fileOf, frameColumn, isAtomMap, structureAt, structureOf, withRole } from "./data.js";
import { byId, create } from "./dom.js";
import { counted } from "./format.js";
import { hasSweep } from "./sweep.js";
import { state, update, watch } from "./state.js";

/**
 * Text that a spreadsheet would run as a formula gets a leading apostrophe, as in map.csv.
 * @param {string | number | null} cell
 */
function csvCell(cell) {
  if (typeof cell !== "string") return String(cell ?? "");
  const text = /^\s*[=+\-@][^]/.test(cell) && !/^[+-](\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(cell) ? `'${cell}` : cell;
  return /[,;"\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function selectionAsCsv() {
  const written = columns.filter((column) => column !== frameColumn);
  const header = ["file", "frame", "atom", ...written.map(({ name }) => name)];
  const lines = state.selection.map((row) => [fileOf(row), frameColumn.values[row], isAtomMap ? atomOf[row] : null, ...written.map((column) => cellOf(column, row))]);
  return [header, ...lines].map((cells) => `${cells.map(csvCell).join()}\n`).join("");
}

/** @param {string} text */
const xyzWord = (text) => (/^[\w.+-]+$/.test(text) ? text : `"${text.replace(/["\\]/g, "\\$&").replace(/[\r\n]/g, " ")}"`);

/**
 * The page keeps lengths in single precision; more digits would be noise.
 * @param {number} x
 */
const xyzLength = (x) => x.toFixed(6);

/**
 * The properties of a frame: the input's, where it came from, and on a structure map its place and predictions.
 * @param {number} row
 */
function frameProperties(row) {
  const ours = isAtomMap ? [] : withRole("split", "component", "prediction", "annotation", "novelty");
  /** @type {Map<string, string | number | null>} */
  const properties = new Map(ours.map((column) => [column.name, cellOf(column, row)]));
  for (const column of columns.filter(({ key }) => key)) properties.set(column.key, cellOf(column, row));
  properties.set("source_file", fileOf(row)).set("source_frame", frameColumn.values[row]);
  return [...properties]
    .filter(([key, value]) => value !== null && !/^(lattice|properties|pbc)$/i.test(key))
    .map(([key, value]) => `${xyzWord(key)}=${xyzWord(String(value))}`);
}

/** @param {number[]} group the selected rows of one structure */
function xyzFrame(group) {
  const { elements, positions, cell, periodic } = structureAt(group[0]);
  if (elements.length === 0) return "";
  const centres = new Set(group.map((row) => atomOf[row]));
  const comment = [
    ...(cell.flat().some(Boolean) ? [`Lattice="${cell.flat().map(xyzLength).join(" ")}"`] : []),
    `Properties=species:S:1:pos:R:3${isAtomMap ? ":selected:L:1" : ""}`,
    ...frameProperties(group[0]),
    `pbc="${periodic.map((axis) => (axis ? "T" : "F")).join(" ")}"`,
  ];
  const atoms = elements.map((element, i) =>
    [data.structures.symbols[element], ...positions[i].map(xyzLength), ...(isAtomMap ? [centres.has(i) ? "T" : "F"] : [])].join(" "));
  return `${[elements.length, comment.join(" "), ...atoms].join("\n")}\n`;
}

/** The selected rows, by structure. */
function selectedGroups() {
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
  const moved = hasSweep && state.alpha !== data.alpha;
  const href = URL.createObjectURL(new Blob([text], { type: "text/plain" }));
  create("a", { href, download: `selection${moved ? `-alpha-${state.alpha.toFixed(2)}` : ""}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function startDownloads() {
  watch(["selection"], () => {
    const absent = selectedGroups().filter(([row]) => structureAt(row).elements.length === 0).length;
    byId("selection").hidden = state.selection.length === 0;
    byId("selection-count").textContent =
      counted(state.selection.length, isAtomMap ? "atom" : "structure") + (absent > 0 ? ` (the XYZ will lack ${counted(absent, "structure")})` : "");
  });
  byId("download-xyz").onclick = () => save("xyz", selectedGroups().map(xyzFrame).join(""));
  byId("download-csv").onclick = () => save("csv", selectionAsCsv());
  byId("clear-selection").onclick = () => update({ selection: [] });
}
