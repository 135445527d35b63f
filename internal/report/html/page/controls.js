// The menus and check boxes around the map.

/** @import { Column, Role } from "./types.js" */
import { colourBy, isCategorical } from "./colours.js";
import { columns, frameColumn, hasValues, previousOf, shownFor, split, targets, withRole } from "./data.js";
import { byId, create, input, menu } from "./dom.js";
import { state, update } from "./state.js";

/** @type {[string, Role[]][]} */
const GROUPS = [
  ["Components", ["component"]],
  ["Targets", ["value"]],
  ["Predictions", ["prediction"]],
  ["Errors", ["error"]],
  ["Annotations", ["annotation", "novelty"]],
  ["Input", ["input", "split", "frame"]],
];

/**
 * Fills a menu with the columns that suit it, and returns a function that gives the chosen one.
 * @param {string} id
 * @param {(column: Column) => boolean} suits
 * @param {Column | undefined} initial
 * @returns {() => Column | undefined}
 */
function columnMenu(id, suits, initial, optional = true) {
  const select = menu(id);
  if (optional) select.append(new Option("none", ""));
  for (const [label, roles] of GROUPS) {
    const options = withRole(...roles).filter((column) => hasValues(column) && suits(column)).map(({ name }) => new Option(name, name));
    if (options.length > 0) select.append(create("optgroup", { label }, ...options));
  }
  select.value = initial?.name ?? "";
  return () => columns.find(({ name }) => name === select.value);
}

function startAxes() {
  // A model without a map opens on its predictions against the values.
  const [x, y = x] = [...withRole("component", "value", "prediction", "novelty").filter(hasValues), frameColumn];
  const chosenX = columnMenu("x", (column) => !column.labels, x, false);
  const chosenY = columnMenu("y", (column) => !column.labels, y, false);
  menu("x").onchange = menu("y").onchange = () => update({ x: chosenX(), y: chosenY() });
  update({ x, y });
}

function startColours() {
  const initial = [...targets.map(shownFor), ...withRole("novelty"), ...withRole("annotation")].find(hasValues);
  const first = columnMenu("color", () => true, initial);
  const second = columnMenu("second", (column) => !isCategorical(column), undefined);
  const choose = () => {
    const column = first();
    byId("second-label").hidden = !column || isCategorical(column);
    update({ colouring: colourBy(column, second()) });
  };
  menu("color").onchange = menu("second").onchange = choose;
  choose();
  const symbol = columnMenu("symbol", isCategorical, undefined);
  menu("symbol").onchange = () => update({ symbol: symbol() });
}

function startFilters() {
  const names = split.labels ?? [];
  for (const name of names.length > 1 ? ["train", "test", "unlabelled"] : []) {
    const code = names.indexOf(name);
    if (code < 0) continue;
    const box = create("input", { type: "checkbox", checked: true });
    box.onchange = () => update({ splitShown: state.splitShown.with(code, box.checked) });
    byId("splits").append(create("label", {}, box, name));
  }
  byId("path-label").hidden = !previousOf;
  input("path").checked = state.path;
  input("path").onchange = () => update({ path: input("path").checked });
}

export function startControls() {
  startAxes();
  startColours();
  startFilters();
}
