// Shows on the map what a sentence, a card or a table's row points to.

/** @import { Colouring } from "../types.js" */
import { data, unpack } from "../data/archive.js";
import { columns } from "../data/columns.js";
import { colourBy } from "../plot/colours.js";
import { NO_MARKS, state, update, watch } from "../state.js";

/** The colours that a finding has replaced, and those that it put in their place. @type {{before: Colouring, after: Colouring} | null} */
let recoloured = null;

/** The user's own colours: those from before a finding, unless others have been picked since. */
const ownColouring = () => (recoloured?.after === state.colouring ? recoloured.before : state.colouring);

/** @param {number} index of a focus */
export const rowsOf = (index) => Array.from(unpack(data.foci[index].points));

/**
 * Colours the map for the time that a finding or a selection is shown.
 * @param {number} column
 */
export function borrowColour(column) {
  const before = ownColouring();
  recoloured = { before, after: column < 0 ? before : colourBy(columns[column]) };
  update({ colouring: recoloured.after });
}

/**
 * Selects rows in place of any finding.
 * @param {number[]} selection
 */
export function select(selection) {
  if (selection.length === 0) borrowColour(-1);
  update({ selection, preview: [], focus: -1, marks: NO_MARKS });
}

/** @param {number} index of a focus */
export function toggleFocus(index) {
  if (index === state.focus) return select([]);
  const { colour, example, atoms, motifs } = data.foci[index];
  borrowColour(colour);
  update({
    focus: index, selection: rowsOf(index), preview: [], current: example < 0 ? state.current : example,
    marks: { motifs: motifs.map((motif) => columns[motif]), row: example, atoms },
  });
}

export function startFocus() {
  const buttons = [...document.querySelectorAll("button")].filter(({ dataset }) => dataset.focus);
  for (const button of buttons) {
    const index = Number(button.dataset.focus);
    const area = button.parentElement?.matches("th") ? button.closest("tr") ?? button : button;
    area.onclick = () => {
      toggleFocus(index);
      if (state.focus === index) button.dispatchEvent(new Event("shown", { bubbles: true }));
    };
    area.onpointerenter = ({ pointerType }) => pointerType === "mouse" && update({ preview: rowsOf(index) });
    area.onpointerleave = () => update({ preview: [] });
  }
  watch(["focus"], () => buttons.forEach((button) => (button.ariaPressed = String(Number(button.dataset.focus) === state.focus))));
  addEventListener("keydown", ({ key }) => key === "Escape" && select([]));
}
