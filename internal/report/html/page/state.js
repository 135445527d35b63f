/** @import { Column, Marks } from "./types.js" */
import { data } from "./data/archive.js";
import { columns, rows, split } from "./data/columns.js";
import { perFrame } from "./dom.js";
import { colourBy } from "./plot/colours.js";

/** @type {Marks} */
export const NO_MARKS = { motifs: [], row: -1, atoms: [] };

/** What the user has chosen. Views read it, and hear of changes through `watch`. */
export const state = {
  x: columns[0],
  y: columns[0],
  colouring: colourBy(undefined),
  /** @type {Column | undefined} */
  symbol: undefined,
  /** By the codes of the split column. */
  splitShown: (split.labels ?? []).map(() => true),
  path: true,
  labels: true,
  alpha: data.sweep.alpha ?? NaN,
  /** The sample whose structure is shown. */
  current: 0,
  /** In ascending order. @type {number[]} */
  selection: [],
  /** Lit up while the pointer is on a finding. @type {number[]} */
  preview: [],
  /** The index of the finding that is shown, or -1. */
  focus: -1,
  marks: NO_MARKS,
  /** @type {number[]} */
  pins: [],
};

/** @typedef {keyof typeof state} Setting */

/** @type {{settings: Setting[], react: () => void}[]} */
const watchers = [];

/** @type {Set<string>} */
const changed = new Set(Object.keys(state));

/** Runs the watchers of what has changed, in the order in which they were added. */
export function flush() {
  const due = watchers.filter(({ settings }) => settings.some((setting) => changed.has(setting)));
  changed.clear();
  for (const { react } of due) react();
}

const flushSoon = perFrame(flush);

/** @param {Partial<typeof state>} changes */
export function update(changes) {
  Object.assign(state, changes);
  for (const setting of Object.keys(changes)) changed.add(setting);
  flushSoon();
}

/**
 * @param {Setting[]} settings
 * @param {() => void} react
 */
export function watch(settings, react) {
  watchers.push({ settings, react });
}

const splitOf = split.values;

/** @param {number} row */
export const isShown = (row) => state.splitShown[splitOf[row]];

export const litRows = () => (state.preview.length > 0 ? state.preview : state.selection);

export const shownRows = () => rows.filter(isShown);

/** @param {number} row */
export function togglePin(row) {
  update({ pins: state.pins.includes(row) ? state.pins.filter((pin) => pin !== row) : [...state.pins, row] });
}
