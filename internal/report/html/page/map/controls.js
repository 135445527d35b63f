// The menus and check boxes around the map.

/** @import { Role } from "../payload.js" */
/** @import { Column } from "../types.js" */
import { data } from "../data/archive.js";
import { columns, frameColumn, previousOf, split, withRole } from "../data/columns.js";
import { byId, create, input, menu } from "../dom.js";
import { colourBy, hasClasses } from "../plot/colours.js";
import { state, update, watch } from "../state.js";

/**
 * A role that is not listed here is offered with the results.
 * @type {Partial<Record<Role, string>>}
 */
const HEADINGS = {
  value: "Targets", excess: "Targets",
  prediction: "Predictions", "predicted excess": "Predictions", low: "Predictions", high: "Predictions", probability: "Predictions", error: "Predictions",
  motif: "Motifs in the findings", descriptor: "More descriptors", annotation: "Annotations", axis: "Components",
  input: "Input", split: "Input", frame: "Input",
};
const RESULTS = "On the map";
const ORDER = ["Targets", RESULTS, "Motifs in the findings", "Annotations", "Predictions", "Components", "Input", "More descriptors"];

/**
 * Fills a menu with the columns that suit it, and returns a function that gives the chosen one.
 * @param {string} id
 * @param {(column: Column) => boolean} suits
 * @returns {() => Column | undefined}
 */
function columnMenu(id, suits, optional = true) {
  const select = menu(id);
  const offered = columns.filter((column) => column.known && column.role !== "link" && suits(column));
  if (optional) select.append(new Option("none", ""));
  for (const label of ORDER) {
    const options = offered.filter(({ role }) => (HEADINGS[role] ?? RESULTS) === label).map(({ caption, name }) => new Option(caption, name));
    if (options.length > 0) select.append(create("optgroup", { label }, ...options));
  }
  return () => columns.find(({ name }) => name === select.value);
}

function startAxes() {
  const isNumber = (/** @type {Column} */ column) => !column.labels;
  // A model without a map opens on its predictions against the values.
  const [x, y = x] = [...withRole("axis", "value", "prediction", "probability", "novelty").filter((column) => column.known && isNumber(column)), frameColumn];
  const [chosenX, chosenY] = [columnMenu("x", isNumber, false), columnMenu("y", isNumber, false)];
  [menu("x").value, menu("y").value] = [x.name, y.name];
  menu("x").onchange = menu("y").onchange = () => update({ x: chosenX(), y: chosenY() });
  update({ x, y });
}

function startColours() {
  const [first, second] = [columnMenu("color", () => true), columnMenu("second", (column) => !hasClasses(column))];
  menu("color").onchange = menu("second").onchange = () => update({ colouring: colourBy(first(), second()) });
  watch(["colouring"], () => {
    const [column, other] = state.colouring.columns;
    [menu("color").value, menu("second").value] = [column?.name ?? "", other?.name ?? ""];
    byId("second-label").hidden = !column || hasClasses(column);
  });
  update({ colouring: colourBy(columns[data.colour]) });
  const symbol = columnMenu("symbol", hasClasses);
  menu("symbol").onchange = () => update({ symbol: symbol() });
}

function startFilters() {
  const present = (split.labels ?? []).map((name, code) => ({ name, code })).filter(({ code }) => split.values.includes(code));
  for (const { name, code } of present.length > 1 ? present : []) {
    const box = create("input", { type: "checkbox", checked: true });
    box.onchange = () => update({ splitShown: state.splitShown.with(code, box.checked) });
    byId("splits").append(create("label", {}, box, name));
  }
  byId("splits").hidden = present.length < 2;
  byId("path-label").hidden = !previousOf;
  input("path").checked = state.path;
  input("path").onchange = () => update({ path: input("path").checked });
  input("labels").onchange = () => update({ labels: input("labels").checked });
}

export function startControls() {
  startAxes();
  startColours();
  startFilters();
}
