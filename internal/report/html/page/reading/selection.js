// Says what sets the selected samples apart.

/** @import { Column } from "../types.js" */
/** @import { Trait } from "./contrast.js" */
import { columns, isAtomMap, rows, targets } from "../data/columns.js";
import { hasAtoms } from "../data/structures.js";
import { counted, percent, printed } from "../data/wording.js";
import { byId, create } from "../dom.js";
import { NO_MARKS, state, update, watch } from "../state.js";
import { shareOf, traitsOf } from "./contrast.js";
import { selectedGroups } from "./download.js";
import { borrowColour, select } from "./focus.js";

const MOST_TRAITS = 3;
const MOST_MEANS = 3;
/** Fewer samples than this have much in common by chance. */
const FEWEST = 5;

const described = columns.filter(({ conditions }) => conditions.length > 0);
const isChemistry = (/** @type {Column} */ { role }) => role === "motif" || role === "descriptor" || role === "element";

/**
 * @param {Trait} trait
 * @param {number[]} inside
 * @param {number[]} outside
 */
function traitLine(trait, inside, outside) {
  const { column, condition } = trait;
  const onclick = () => {
    borrowColour(column.index);
    update({ marks: { ...NO_MARKS, motifs: [column] } });
  };
  const shares = `: ${percent(shareOf(trait, inside))} of these, ${percent(shareOf(trait, outside))} of the rest`;
  return create("li", {}, create("button", { onclick, title: "Colour the map by this" }, create("b", {}, condition.text), shares));
}

/**
 * @param {Column} column
 * @param {number[]} among
 */
function meanText({ values, digits }, among) {
  const known = among.filter((row) => Number.isFinite(values[row]));
  const mean = known.reduce((sum, row) => sum + values[row], 0) / known.length;
  return printed({ ...digits, decimals: Math.max(digits.decimals, Number.isInteger(mean) ? 0 : 1) }, mean);
}

/** @param {number[]} inside */
function summaryOf(inside) {
  const selected = new Uint8Array(rows.length);
  for (const row of inside) selected[row] = 1;
  const outside = rows.filter((row) => !selected[row]);
  const means = targets.map(({ shown }) => shown).filter(({ labels, known }) => known && !labels).slice(0, MOST_MEANS).map((column) =>
    create("li", {}, `mean ${column.caption}: `, create("b", {}, meanText(column, inside)), outside.length > 0 ? `, the rest ${meanText(column, outside)}` : ""));
  if (Math.min(inside.length, outside.length) < FEWEST) return means;
  const chemistry = traitsOf(described.filter(isChemistry), inside, outside, MOST_TRAITS);
  const labels = traitsOf(described.filter((column) => !isChemistry(column)), inside, outside, 1);
  if (state.focus < 0 && chemistry.length > 0) update({ marks: { ...NO_MARKS, motifs: [chemistry[0].column] } });
  const nothing = chemistry.length === 0 && described.some(isChemistry) ? [create("li", {}, "No named descriptor sets these apart from the rest.")] : [];
  return [...nothing, ...[...chemistry, ...labels].map((trait) => traitLine(trait, inside, outside)), ...means];
}

export function startSelection() {
  watch(["selection"], () => {
    const absent = selectedGroups().filter(([row]) => !hasAtoms(row)).length;
    const lack = absent > 0 ? [create("li", { className: "muted" }, `The XYZ will lack ${counted(absent, "structure")}.`)] : [];
    // A finding about one sample leaves the room to that sample's values.
    byId("selection").hidden = state.selection.length < (state.focus < 0 ? 1 : 2);
    byId("selection-count").textContent = counted(state.selection.length, isAtomMap ? "atom" : "structure");
    byId("selection-summary").replaceChildren(...(state.selection.length > 0 ? summaryOf(state.selection) : []), ...lack);
  });
  byId("clear-selection").onclick = () => {
    select([]);
    byId("map").focus({ preventScroll: true });
  };
}
