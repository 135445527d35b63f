// The atoms, bonds and motifs of the samples' structures.

/** @import { Links } from "../payload.js" */
/** @import { Link, Marks, Structure, Vec } from "../types.js" */
import { data, numberAt, unpack } from "./archive.js";
import { structureOf } from "./columns.js";

const stored = data.structures;
const starts = unpack(stored.starts);

export const kinds = stored.kinds;

/** @param {number} row */
export const fileOf = (row) => stored.files[numberAt(stored.file, structureOf[row])];

/**
 * The atomic numbers of a sample's structure; none if the page had no room for it.
 * @param {number} row
 */
export const elementsOf = (row) => Array.from(unpack(stored.elements, starts[structureOf[row]], starts[structureOf[row] + 1]));

/** @param {number} row */
export const hasAtoms = (row) => starts[structureOf[row]] < starts[structureOf[row] + 1];

/** @type {(list: Float64Array, i: number) => Vec} */
const vectorAt = (list, i) => [list[3 * i], list[3 * i + 1], list[3 * i + 2]];

/**
 * @param {Link[][]} links by atom, to add to
 * @param {Links} packed
 * @param {number} index of the structure
 * @param {boolean} hydrogen
 * @param {Set<number>} [among] if given, only the links between these atoms count
 */
function addLinks(links, packed, index, hydrogen, among) {
  const [first, end] = unpack(packed.starts, index, index + 2);
  const shifts = unpack(packed.shifts, 3 * first, 3 * end);
  for (let i = first, from = 0; i < end; i++) {
    from += numberAt(packed.from, i);
    const [to, shift] = [from + numberAt(packed.to, i), vectorAt(shifts, i - first)];
    if (among && !(among.has(from) && among.has(to))) continue;
    links[from].push({ to, shift, hydrogen });
    links[to].push({ to: from, shift: [-shift[0], -shift[1], -shift[2]], hydrogen });
  }
}

/**
 * @param {number} row
 * @param {Set<number>} marked the atoms whose weak contacts are wanted
 * @returns {Structure}
 */
export function structureAt(row, marked = new Set()) {
  const index = structureOf[row];
  const elements = elementsOf(row);
  const positions = unpack(stored.positions, 3 * starts[index], 3 * starts[index + 1]);
  const cell = unpack(stored.cells, 9 * index, 9 * index + 9);
  /** @type {Link[][]} */
  const links = elements.map(() => []);
  addLinks(links, stored.bonds, index, false);
  addLinks(links, stored.hydrogenBonds, index, true);
  addLinks(links, stored.contacts, index, true, marked);
  return {
    start: starts[index],
    elements,
    links,
    positions: elements.map((_, i) => vectorAt(positions, i)),
    cell: [0, 1, 2].map((axis) => vectorAt(cell, axis)),
    periodic: [1, 2, 4].map((bit) => (numberAt(stored.periodic, index) & bit) > 0),
  };
}

/** The columns of the descriptors that have atoms to mark; density, for one, has none. */
export const markable = new Set(stored.roles.flat());

/**
 * The atoms to mark in a sample's structure.
 * @param {number} row
 * @param {Marks} marks
 */
export function markedAtoms(row, { motifs, row: example, atoms }) {
  if (row === example && atoms.length > 0) return new Set(atoms);
  /** @type {Set<number>} */
  const marked = new Set();
  unpack(stored.role, starts[structureOf[row]], starts[structureOf[row] + 1]).forEach((role, atom) => {
    if (motifs.some(({ index }) => stored.roles[role].includes(index))) marked.add(atom);
  });
  return marked;
}
