// Periodic images of atoms.

/** @import { Structure, Vec } from "./types.js" */
import { data } from "./data.js";
import { cross, distance, dot, norm, plus, scaled } from "./vector.js";

const BOND_TOLERANCE = 1.2;
/** Joining molecules tries all pairs of atoms. */
const MAX_JOINED = 1000;

/**
 * Two atoms are bonded if they are closer than the sum of these.
 * @param {number} element
 */
export const bondRadius = (element) => BOND_TOLERANCE * data.structures.radii[element];

/**
 * The vectors that give fractional coordinates along the periodic axes; zero for the others.
 * @param {Structure} structure
 */
function reciprocal({ cell, periodic }) {
  return cell.map((vector, axis) => {
    if (!periodic[axis]) return scaled(vector, 0);
    const others = cell.filter((_, other) => other !== axis && periodic[other]);
    // The part of the vector that is perpendicular to the other periodic ones.
    let normal = vector;
    if (others.length === 1) normal = plus(vector, others[0], -dot(vector, others[0]) / dot(others[0], others[0]));
    if (others.length === 2) normal = cross(others[0], others[1]);
    return scaled(normal, 1 / dot(normal, vector));
  });
}

/**
 * The images of a position for all whole shifts from `first` to `last` along each axis.
 * @param {Vec} position
 * @param {Vec[]} cell
 * @param {number[]} first
 * @param {number[]} last
 */
export function* imagesOf(position, cell, first, last) {
  for (let i = first[0]; i <= last[0]; i++) {
    for (let j = first[1]; j <= last[1]; j++) {
      for (let k = first[2]; k <= last[2]; k++) yield plus(plus(plus(position, cell[0], i), cell[1], j), cell[2], k);
    }
  }
}

/**
 * Follows the bonds from an atom, across the cell's faces too.
 * @param {Structure} structure
 * @param {number} first
 * @returns {{places: Map<number, Vec>, endless: boolean}} where each atom that it reaches lies beside the others
 */
function bondedGroup(structure, first) {
  const { positions, cell, elements } = structure;
  const [inverse, radii] = [reciprocal(structure), elements.map(bondRadius)];
  const places = new Map([[first, positions[first]]]);
  let endless = false;
  for (const [atom, at] of places) {
    positions.forEach((position, other) => {
      const nearest = inverse.reduce((image, b, axis) => plus(image, cell[axis], Math.round(dot(b, at) - dot(b, position))), position);
      if (distance(nearest, at) >= radii[atom] + radii[other]) return;
      const known = places.get(other);
      if (known) endless ||= distance(known, nearest) > 0.1;
      else places.set(other, nearest);
    });
  }
  return { places, endless };
}

/** @param {Vec[]} positions */
export const middleOf = (positions) => positions.reduce((sum, at) => plus(sum, at, 1 / positions.length), [0, 0, 0]);

/**
 * Moves atoms by cell vectors, so that molecules are whole and lie in the cell, as do the atoms of a framework.
 * @param {Structure} structure
 */
export function gathered(structure) {
  const { positions, cell, periodic } = structure;
  if (!periodic.includes(true)) return positions;
  const inverse = reciprocal(structure);
  /** @type {(at: Vec, guide?: Vec) => Vec} */
  const intoCell = (at, guide = at) => inverse.reduce((moved, b, axis) => plus(moved, cell[axis], -Math.floor(dot(b, guide) + 1e-4)), at);
  if (positions.length > MAX_JOINED) return positions.map((at) => intoCell(at));
  /** @type {Vec[]} */
  const placed = [];
  for (const first of positions.keys()) {
    if (placed[first]) continue;
    const { places, endless } = bondedGroup(structure, first);
    const middle = middleOf([...places.values()]);
    for (const [atom, at] of places) placed[atom] = intoCell(at, endless ? at : middle);
  }
  return placed;
}

/**
 * Every image of every atom within `reach` of a centre.
 * @param {Structure} structure
 * @param {Vec} centre
 * @param {number} reach
 */
export function* sitesAround(structure, centre, reach) {
  const inverse = reciprocal(structure);
  for (const [index, position] of structure.positions.entries()) {
    const offsets = inverse.map((b) => dot(b, plus(centre, position, -1)));
    const first = inverse.map((b, axis) => Math.ceil(offsets[axis] - reach * norm(b)));
    const last = inverse.map((b, axis) => Math.floor(offsets[axis] + reach * norm(b)));
    for (const at of imagesOf(position, structure.cell, first, last)) {
      if (distance(at, centre) < reach) yield { index, at };
    }
  }
}
