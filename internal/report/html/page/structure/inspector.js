// The current sample's structure and values, the starting points, and the pinned structures.

/** @import { Marks, Rgb, Structure } from "../types.js" */
import { numberAt } from "../data/archive.js";
import { atomOf, columns, isAtomMap, rows, structureOf, targets, withRole } from "../data/columns.js";
import { kinds, markable, markedAtoms, structureAt } from "../data/structures.js";
import { counted, originOf, tally, titleOf } from "../data/wording.js";
import { byId, create, find, input, menu } from "../dom.js";
import { MISSING, colourOfRow, legendKey, rgbOf } from "../plot/colours.js";
import { goTo } from "../reading/moving.js";
import { shownRows, state, togglePin, update, watch } from "../state.js";
import { GLOW, elementColours } from "./drawing.js";
import { buildScene } from "./scene.js";
import { detailsOf, valueTable } from "./values.js";
import { Viewer } from "./viewer.js";

const hasContributions = columns.some((column) => column.byAtom);

/**
 * Colours a structure's atoms as the map colours its points.
 * @param {number} row
 * @param {Structure} structure
 * @returns {(atom: number) => Rgb}
 */
function mapColours(row, { start }) {
  const { colouring } = state;
  const byAtom = colouring.columns.flatMap((column) => column.byAtom ?? []);
  if (byAtom.length > 0 && byAtom.length === colouring.columns.length) {
    return (atom) => colouring.of(numberAt(byAtom[0], start + atom), numberAt(byAtom[byAtom.length - 1], start + atom));
  }
  const rowOfAtom = new Map(rows.filter((other) => structureOf[other] === structureOf[row]).map((other) => [atomOf[other], other]));
  return (atom) => {
    const other = rowOfAtom.get(atom);
    return other === undefined ? MISSING : colourOfRow(colouring, other);
  };
}

/**
 * Those of a finding or, without any, of the descriptors that colour the map.
 * @returns {Marks}
 */
function currentMarks() {
  const motifs = state.marks.motifs.length > 0 ? state.marks.motifs : state.colouring.columns;
  return { ...state.marks, motifs: motifs.filter(({ index }) => markable.has(index)) };
}

/**
 * @param {Viewer} viewer
 * @param {number} row
 */
function present(viewer, row) {
  const marked = markedAtoms(row, currentMarks());
  const structure = structureAt(row, marked);
  viewer.scene = structure.elements.length > 0 ? buildScene(structure, atomOf[row], marked, Number(menu("supercell").value)) : null;
  viewer.options = { bonds: input("bonds").checked, cell: input("cell").checked };
  viewer.colourOf = input("paint").checked ? mapColours(row, structure) : elementColours(structure.elements);
  viewer.draw();
  return { structure, marked };
}

/**
 * @param {Structure} structure
 * @param {number} atom
 */
function bondsText({ links, elements }, atom) {
  if (!links[atom]) return "";
  const partners = tally(links[atom].filter(({ hydrogen }) => !hydrogen).map(({ to }) => elements[to]));
  return partners.length > 0 ? `bonded to ${partners.map(({ symbol, count }) => `${count} ${symbol}`).join(", ")}` : "no bonds";
}

/** @param {Viewer} viewer */
function showCurrent(viewer) {
  const row = state.current;
  const [{ structure, marked }, { motifs }] = [present(viewer, row), currentMarks()];
  byId("structure-title").textContent = titleOf(row);
  byId("structure-origin").textContent = originOf(row);
  byId("structure-bonds").textContent = bondsText(structure, atomOf[row]);
  const extent = marked.size === 0 ? "none here" : marked.size === structure.elements.length ? "all atoms" : `${marked.size} of ${counted(structure.elements.length, "atom")}`;
  byId("motif").hidden = motifs.length === 0 && marked.size === 0;
  byId("motif").textContent = `${motifs.map(({ label }) => label).join("; ") || "marked"}: ${extent}`;
  byId("cell-label").hidden = structure.cell.flat().every((x) => x === 0);
  menu("supercell").hidden = !structure.periodic.includes(true);
  const keyed = input("paint").checked ? [] : [...new Set(structure.elements)].sort((a, b) => a - b);
  byId("elements").replaceChildren(...keyed.map((element) => legendKey(kinds[element].symbol, rgbOf(kinds[element].colour))));
}

/** @type {Map<number, {card: HTMLElement, heading: HTMLElement, values: HTMLElement, viewer: Viewer}>} */
const pinCards = new Map();

/** @param {number} row */
function newPinCard(row) {
  const canvas = create("canvas", { tabIndex: 0, role: "application", ariaLabel: `${titleOf(row)}; arrow keys turn it` });
  const [heading, values] = [create("h2"), create("div")];
  const show = create("button", { onclick: () => update({ current: row }) }, "Show");
  const remove = create("button", { onclick: () => togglePin(row), ariaLabel: "Unpin", title: "Unpin" }, "✕");
  const card = create("article", { className: "card" }, create("div", { className: "controls" }, heading, show, remove),
    create("p", { className: "muted" }, originOf(row)), create("div", { className: "plot" }, canvas), values);
  byId("pins").append(card);
  return { card, heading, values, viewer: new Viewer(canvas) };
}

function showPins() {
  for (const [row, { card }] of pinCards) {
    if (!state.pins.includes(row) && pinCards.delete(row)) card.remove();
  }
  byId("pinned").hidden = byId("pinned-structures").hidden = state.pins.length === 0;
  byId("pinned").textContent = `Compare ${state.pins.length}`;
  state.pins.forEach((row, i) => {
    const pin = pinCards.get(row) ?? newPinCard(row);
    pinCards.set(row, pin);
    pin.heading.textContent = `${i + 1}. ${titleOf(row)}`;
    pin.values.replaceChildren(valueTable(row, [...state.colouring.columns, ...targets.slice(0, 4).map(({ shown }) => shown)]));
    present(pin.viewer, row);
  });
}

function startExtremes() {
  const offered = [...targets.map(({ shown }) => shown), ...withRole("measure", "novelty")].filter(({ known, labels }) => known && !labels);
  const choices = offered.length > 0 ? offered : withRole("axis", "frame");
  const select = create("select", { ariaLabel: "Property to find the extremes of" }, ...choices.map(({ caption, name }) => new Option(caption, name)));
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
  byId("motif").style.setProperty("--marked", GLOW);
  input("cell").checked = !isAtomMap;
  if (hasContributions) byId("paint-name").textContent = "contributions";
  byId("structure-options").onchange = () => {
    showCurrent(viewer);
    showPins();
  };
  byId("pin").onclick = () => togglePin(state.current);
  byId("pinned").onclick = () => goTo(byId("pinned-structures"));
  watch(["current", "colouring", "marks"], () => showCurrent(viewer));
  watch(["current", "colouring", "marks", "alpha"], () => byId("details").replaceChildren(...detailsOf(state.current, hasContributions ? "contribution" : "value")));
  watch(["current", "pins"], () => (byId("pin").textContent = state.pins.includes(state.current) ? "Unpin" : "Pin"));
  watch(["pins", "colouring", "marks"], showPins);
  startExtremes();
}
