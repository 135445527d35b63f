// The current sample's structure and values, the starting points, and the pinned structures.

/** @import { Column, Rgb, Structure } from "./types.js" */
import { MISSING, colourOfRow, legendKey } from "./colours.js";
import { atomOf, columns, data, hasValues, isAtomMap, rows, shownFor, structureAt, structureOf, targets, withRole } from "./data.js";
import { byId, create, find, input, menu } from "./dom.js";
import { cellText, labelOf, originOf, titleOf } from "./format.js";
import { buildScene } from "./scene.js";
import { shownRows, state, togglePin, update, watch } from "./state.js";
import { Viewer, elementColour } from "./viewer.js";

const hasContributions = columns.some((column) => column.byAtom);
const DETAILS = [
  ...withRole("novelty"), ...withRole("annotation"), ...withRole("split"), ...withRole("component"), ...withRole("input"),
].filter(hasValues);

/**
 * Colours a structure's atoms as the map colours its points.
 * @param {number} row
 * @param {Structure} structure
 * @returns {(atom: number) => Rgb}
 */
function mapColours(row, { start }) {
  const { colouring } = state;
  const [first, second] = colouring.columns.map((column) => column.byAtom);
  if (first && second !== null) return (atom) => colouring.of(first[start + atom], second?.[start + atom]);
  const rowOfAtom = new Map(rows.filter((other) => structureOf[other] === structureOf[row]).map((other) => [atomOf[other], other]));
  return (atom) => {
    const other = rowOfAtom.get(atom);
    return other === undefined ? MISSING : colourOfRow(colouring, other);
  };
}

/**
 * @param {Viewer} viewer
 * @param {number} row
 */
function present(viewer, row) {
  const structure = structureAt(row);
  viewer.scene = structure.elements.length > 0 ? buildScene(structure, atomOf[row], Number(menu("supercell").value)) : null;
  viewer.options = { bonds: input("bonds").checked, cell: input("cell").checked };
  viewer.colourOf = input("paint").checked ? mapColours(row, structure) : (atom) => elementColour(structure.elements[atom]);
  viewer.draw();
}

/**
 * @param {number} row
 * @param {Column[]} shown
 */
function valueTable(row, shown) {
  const lines = shown.map((column) => create("tr", {}, create("th", { scope: "row" }, labelOf(column)), create("td", {}, cellText(column, row))));
  return create("table", { className: "values" }, ...lines);
}

/** @param {number} row */
function showDetails(row) {
  const heads = ["", hasContributions ? "contribution" : "value", "predicted"].map((text) => create("th", { scope: "col" }, text));
  const lines = targets.map(({ value, prediction }) =>
    create("tr", {}, create("th", { scope: "row" }, labelOf({ ...value, byAtom: null })), ...[value, prediction].map((column) => create("td", {}, cellText(column, row)))));
  const fit = lines.length > 0 ? [create("table", { className: "values" }, create("tr", {}, ...heads), ...lines)] : [];
  byId("details").replaceChildren(...fit, valueTable(row, DETAILS));
}

/** @param {Viewer} viewer */
function showCurrent(viewer) {
  const row = state.current;
  const { periodic, cell, elements } = structureAt(row);
  byId("structure-title").textContent = titleOf(row);
  byId("structure-origin").textContent = originOf(row);
  byId("cell-label").hidden = cell.flat().every((x) => x === 0);
  menu("supercell").hidden = !periodic.includes(true);
  const kinds = input("paint").checked ? [] : [...new Set(elements)].sort((a, b) => a - b);
  byId("elements").replaceChildren(...kinds.map((element) => legendKey(data.structures.symbols[element], elementColour(element))));
  present(viewer, row);
}

/** @type {Map<number, {card: HTMLElement, heading: HTMLElement, values: HTMLElement, viewer: Viewer}>} */
const pinCards = new Map();

/** @param {number} row */
function newPinCard(row) {
  const canvas = create("canvas", { tabIndex: 0, role: "application", ariaLabel: `${titleOf(row)}; arrow keys turn it` });
  const [heading, values] = [create("h2"), create("div")];
  const show = create("button", { onclick: () => update({ current: row }) }, "Show");
  const remove = create("button", { onclick: () => togglePin(row) }, "Unpin");
  const card = create("article", { className: "card" }, create("div", { className: "controls" }, heading, show, remove),
    create("p", { className: "muted" }, originOf(row)), create("div", { className: "plot" }, canvas), values);
  byId("pins").append(card);
  return { card, heading, values, viewer: new Viewer(canvas) };
}

function showPins() {
  for (const [row, { card }] of pinCards) {
    if (!state.pins.includes(row) && pinCards.delete(row)) card.remove();
  }
  state.pins.forEach((row, i) => {
    const pin = pinCards.get(row) ?? newPinCard(row);
    pinCards.set(row, pin);
    pin.heading.textContent = `${i + 1}. ${titleOf(row)}`;
    pin.values.replaceChildren(valueTable(row, [...new Set([...state.colouring.columns, ...targets.slice(0, 4).map(shownFor)])]));
    present(pin.viewer, row);
  });
  byId("pinned").hidden = state.pins.length === 0;
  byId("pinned").textContent = `Compare ${state.pins.length} ↓`;
}

function startExtremes() {
  const offered = [...targets.map(shownFor), ...withRole("novelty")];
  const choices = offered.length > 0 ? offered : withRole("component");
  const select = create("select", { ariaLabel: "Property to find the extremes of" }, ...choices.map(({ name }) => new Option(name)));
  /** @param {number} sign */
  const goToExtreme = (sign) => {
    const { values } = choices[select.selectedIndex];
    const known = shownRows().filter((row) => Number.isFinite(values[row]));
    if (known.length > 0) update({ current: known.reduce((best, row) => (sign * values[row] > sign * values[best] ? row : best)) });
  };
  byId("extremes").append(
    create("button", { onclick: () => goToExtreme(-1) }, "Lowest"), create("button", { onclick: () => goToExtreme(1) }, "Highest"), select);
  goToExtreme(-1);
}

export function startInspector() {
  const viewer = new Viewer(find("structure", HTMLCanvasElement));
  menu("supercell").append(new Option(isAtomMap ? "nearby" : "auto size", "0"), ...[1, 2, 3, 4].map((n) => new Option(`${n}×${n}×${n}`, String(n))));
  byId("paint-label").hidden = !isAtomMap;
  input("cell").checked = !isAtomMap;
  if (hasContributions) byId("paint-name").textContent = "contributions";
  byId("structure-options").onchange = () => {
    showCurrent(viewer);
    showPins();
  };
  byId("pin").onclick = () => togglePin(state.current);
  byId("pinned").onclick = () => byId("pins").scrollIntoView({ behavior: "smooth", block: "nearest" });
  watch(["current", "colouring"], () => showCurrent(viewer));
  watch(["current", "alpha"], () => showDetails(state.current));
  watch(["current", "pins"], () => (byId("pin").textContent = state.pins.includes(state.current) ? "Unpin" : "Pin"));
  watch(["pins", "colouring"], showPins);
  startExtremes();
}
