// The colour and the symbol of every point, which the map and the parity plot share.

/** @import { Rgb } from "../types.js" */
import { columns, drawOrder, rows } from "../data/columns.js";
import { byId, create } from "../dom.js";
import { litRows, state, watch } from "../state.js";
import { INK } from "./chart.js";
import { BACKDROP, MISSING, legendKey, mix, rgbOf } from "./colours.js";
import { SYMBOLS, pixelOf } from "./dots.js";

/** The points outside a selection fade to grey, as yellow would vanish on the way to white. @type {(colour: Rgb) => Rgb} */
export const dimmed = (colour) => mix(colour, [230, 231, 235], 0.86);

export const paint = {
  colours: new Int32Array(rows.length),
  symbols: new Uint8Array(rows.length),
  /** 1 for the points that are selected or previewed; null if none is. @type {Uint8Array | null} */
  lit: null,
  /** Points without a value come first, and lit ones last. */
  order: drawOrder,
};

function paintColours() {
  // One point has its ring, and the map keeps its colours around it.
  const chosen = litRows().length > 1 ? litRows() : [];
  const lit = new Uint8Array(rows.length);
  for (const row of chosen) lit[row] = 1;
  const [first, second] = state.colouring.columns.map((column) => column.values);
  /** @type {number[][]} */
  const layers = [[], [], []];
  for (const row of drawOrder) {
    const colour = state.colouring.of(first?.[row], second?.[row]);
    paint.colours[row] = pixelOf(chosen.length > 0 && !lit[row] ? dimmed(colour) : colour);
    layers[lit[row] ? 2 : colour === MISSING ? 0 : 1].push(row);
  }
  paint.order = layers[0].concat(layers[1], layers[2]);
  paint.lit = chosen.length > 0 ? lit : null;
}

/** Sets the symbols, and returns their legend. The last symbol stands for all that has none of its own. */
function paintSymbols() {
  const column = state.symbol;
  paint.symbols.fill(0);
  if (!column) return [];
  const [last, all, values] = [SYMBOLS.length - 1, column.colours.classes ?? [], column.values];
  const classes = all.slice(0, last);
  const symbols = new Map(classes.map(({ value }, i) => [value, i]));
  for (const row of rows) paint.symbols[row] = symbols.get(values[row]) ?? last;
  const rest = all.length > last ? "others" : column.colours.rest;
  const keys = classes.map(({ name }, i) => legendKey(name, rgbOf(INK), i));
  return [create("div", {}, create("b", {}, column.caption), ...keys, ...(rest ? [legendKey(rest, rgbOf(INK), last)] : []))];
}

export function startPaint() {
  watch(["colouring", "selection", "preview", "alpha"], paintColours);
  watch(["colouring", "symbol"], () => {
    const saved = columns.some((column) => column.reference) ? [legendKey("saved map", BACKDROP)] : [];
    byId("legend").replaceChildren(state.colouring.legend(), ...paintSymbols(), ...saved);
  });
}
