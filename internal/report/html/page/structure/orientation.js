// Directions to look from. A view is the screen's right, up and outward directions.

/** @import { Structure, Vec } from "../types.js" */
import { HOME, across, imagesBetween, moved, siteOf } from "./lattice.js";
import { cross, dot, middleOf, norm, plus, scaled, unit } from "./vector.js";

/** Bonds spread this much less along a direction than along the next in a crystal of sheets. */
const LAYERED = 0.5;
const TILTS = [0, 0.3, -0.3, 0.6, -0.6, 0.9, -0.9];

/**
 * Turns the front of a view to the right and down, by angles in radians.
 * @param {Vec[]} view
 * @param {number} right
 * @param {number} down
 */
export function turned(view, right, down) {
  const axes = [...view];
  for (const [axis, angle] of [[0, right], [1, -down]]) {
    const [side, outward] = [axes[axis], axes[2]];
    axes[axis] = plus(scaled(side, Math.cos(angle)), outward, Math.sin(angle));
    axes[2] = plus(scaled(outward, Math.cos(angle)), side, -Math.sin(angle));
  }
  return axes;
}

/** @type {(a: Vec, normal: Vec) => Vec} */
const flattened = (a, normal) => plus(a, normal, -dot(a, normal));

/**
 * The directions along which some vectors spread most, less and least, by power iteration.
 * @param {Vec[]} vectors
 */
function principalAxes(vectors) {
  // The identity keeps the product from vanishing for points on a line.
  const rows = /** @type {Vec[]} */ ([[1e-6, 0, 0], [0, 1e-6, 0], [0, 0, 1e-6]]).map((row, i) => vectors.reduce((sum, v) => plus(sum, v, v[i]), row));
  /** @type {(a: Vec) => Vec} */
  const spread = (a) => [dot(rows[0], a), dot(rows[1], a), dot(rows[2], a)];
  let [first, second] = [unit([1, 0.13, 0.07]), unit([0.11, 1, 0.17])];
  for (let i = 0; i < 60; i++) {
    first = unit(spread(first));
    second = unit(flattened(spread(flattened(second, first)), first));
  }
  const axes = [first, second, cross(first, second)];
  return { axes, spreads: axes.map((axis) => dot(axis, spread(axis))) };
}

/**
 * Lays a molecule flat and along the picture, with a tilt that shows its depth.
 * @param {Vec[]} positions
 */
export function flatView(positions) {
  const middle = middleOf(positions);
  return turned(principalAxes(positions.map((at) => plus(at, middle, -1))).axes, 0.15, 0.25);
}

/**
 * The view, near a flat one, in which a few atoms hide each other least.
 * @param {Vec[]} positions
 */
export function clearView(positions) {
  const flat = flatView(positions);
  /** @param {Vec[]} view */
  const leastGap = ([right, up]) =>
    Math.min(...positions.flatMap((a, i) => positions.slice(0, i).map((b) => Math.hypot(dot(right, plus(a, b, -1)), dot(up, plus(a, b, -1))))));
  const views = TILTS.flatMap((right) => TILTS.map((down) => turned(flat, right, down)));
  const gaps = views.map(leastGap);
  return views[gaps.findIndex((gap) => gap >= 0.85 * Math.max(...gaps))];
}

/**
 * Looks nearly along the shortest repeat, where a crystal's atoms line up and its channels open. Sheets lie level.
 * @param {Structure} structure
 */
export function crystalView(structure) {
  const bonds = structure.positions.slice(0, 500).flatMap((at, index) =>
    structure.links[index].map((link) => plus(across(structure, siteOf(structure, index, HOME), link).at, at, -1)));
  const { axes, spreads } = principalAxes(bonds);
  const reach = structure.periodic.map(Number);
  const repeats = Array.from(imagesBetween(reach.map((n) => -n), reach), (image) => moved(HOME, structure.cell, image))
    .filter((vector) => norm(vector) > 0)
    .sort((a, b) => norm(a) - norm(b));
  const sheets = spreads[2] < LAYERED * spreads[1];
  const along = repeats.find((vector) => !sheets || Math.abs(dot(unit(vector), axes[2])) < 0.5);
  if (!along) return turned(axes, 0.15, 0.25);
  const outward = unit(along);
  const [up] = (sheets ? [axes[2]] : [...repeats, ...axes]).map((vector) => flattened(vector, outward)).filter((vector) => norm(vector) > 0.3).map(unit);
  return turned([cross(up, outward), up, outward], 0.12, sheets ? 0.3 : 0.14);
}
