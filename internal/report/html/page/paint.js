// The colour and the symbol of every point, which the map and the parity plot share.

import { INK } from "./chart.js";
import { BACKDROP, MISSING, classesOf, colourOfRow, legendKey, mix, rgbOf } from "./colours.js";
import { drawOrder, rows, withRole } from "./data.js";
import { byId, create } from "./dom.js";
import { SYMBOLS, pixelOf } from "./dots.js";
import { labelOf } from "./format.js";
import { state, watch } from "./state.js";

export const paint = {
  colours: new Int32Array(rows.length),
  symbols: new Uint8Array(rows.length),
  /** Points without a value come first, and selected ones last. */
  order: drawOrder,
};

function paintColours() {
  const selected = new Set(state.selection);
  /** @type {number[][]} */
  const layers = [[], [], []];
  for (const row of drawOrder) {
    const colour = colourOfRow(state.colouring, row);
    const dimmed = selected.size > 0 && !selected.has(row);
    paint.colours[row] = pixelOf(dimmed ? mix(colour, [255, 255, 255], 0.78) : colour);
    layers[selected.has(row) ? 2 : colour === MISSING ? 0 : 1].push(row);
  }
  paint.order = layers[0].concat(layers[1], layers[2]);
}

/** Sets the symbols, and returns their legend. */
function paintSymbols() {
  const column = state.symbol;
  paint.symbols.fill(0);
  if (!column) return [];
  const last = SYMBOLS.length - 1;
  const { values, names, rest } = classesOf(column, last);
  for (const row of rows) paint.symbols[row] = values.includes(column.values[row]) ? values.indexOf(column.values[row]) : last;
  const keys = names.map((name, i) => legendKey(name, rgbOf(INK), i));
  return [create("div", {}, create("b", {}, labelOf(column)), ...keys, ...(rest ? [legendKey(rest, rgbOf(INK), last)] : []))];
}

export function startPaint() {
  watch(["colouring", "selection", "alpha"], paintColours);
  watch(["colouring", "symbol"], () => {
    const saved = withRole("component", "prediction").some((column) => column.reference) ? [legendKey("saved map", BACKDROP)] : [];
    byId("legend").replaceChildren(state.colouring.legend(), ...paintSymbols(), ...saved);
  });
}
