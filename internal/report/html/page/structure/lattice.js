// Periodic images of atoms, and the bonds between them.

/** @import { Link, Site, Structure, Vec } from "../types.js" */
import { cross, distance, dot, middleOf, norm, plus, scaled } from "./vector.js";

/** @type {Vec} */
export const HOME = [0, 0, 0];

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

/** @type {(at: Vec, cell: Vec[], image: Vec) => Vec} */
export const moved = (at, cell, [i, j, k]) => plus(plus(plus(at, cell[0], i), cell[1], j), cell[2], k);

/** @type {(structure: Structure, index: number, image: Vec) => Site} */
export const siteOf = ({ positions, cell }, index, image) => ({ index, image, at: moved(positions[index], cell, image) });

/** @type {(structure: Structure, site: Site, link: Link) => Site} */
export const across = (structure, { image }, { to, shift }) => siteOf(structure, to, plus(image, shift));

/** @param {Site} site */
export const keyOf = ({ index, image }) => `${index} ${image}`;

/**
 * All whole shifts from `first` to `last` along each axis.
 * @param {number[]} first
 * @param {number[]} last
 * @returns {Generator<Vec>}
 */
export function* imagesBetween(first, last) {
  for (let i = first[0]; i <= last[0]; i++) {
    for (let j = first[1]; j <= last[1]; j++) {
      for (let k = first[2]; k <= last[2]; k++) yield [i, j, k];
    }
  }
}

/**
 * Follows the bonds from a site, across the cell's faces too, and reaches each atom once.
 * @param {Structure} structure
 * @param {Site} first
 */
export function fragmentOf(structure, first) {
  const reached = new Map([[first.index, first]]);
  let endless = false;
  for (const site of reached.values()) {
    for (const link of structure.links[site.index]) {
      if (link.hydrogen) continue;
      const [next, known] = [across(structure, site, link), reached.get(link.to)];
      if (known) endless ||= distance(known.image, next.image) > 0;
      else reached.set(link.to, next);
    }
  }
  return { sites: [...reached.values()], endless };
}

/**
 * Moves atoms by cell vectors, so that molecules are whole and lie in the cell, as do the atoms of a framework.
 * @param {Structure} structure
 * @returns {{structure: Structure, endless: boolean}} endless if it has a chain, a sheet or a framework
 */
export function gathered(structure) {
  if (!structure.periodic.includes(true)) return { structure, endless: false };
  const inverse = reciprocal(structure);
  /** @type {Vec[]} */
  const images = [];
  let anyEndless = false;
  for (const first of structure.positions.keys()) {
    if (images[first]) continue;
    const { sites, endless } = fragmentOf(structure, siteOf(structure, first, HOME));
    const middle = middleOf(sites.map(({ at }) => at));
    for (const { index, image, at } of sites) {
      images[index] = plus(image, /** @type {Vec} */ (inverse.map((b) => Math.floor(dot(b, endless ? at : middle) + 1e-4))), -1);
    }
    anyEndless ||= endless;
  }
  const positions = structure.positions.map((at, index) => moved(at, structure.cell, images[index]));
  const links = structure.links.map((own, from) => own.map((link) => ({ ...link, shift: plus(plus(link.shift, images[from]), images[link.to], -1) })));
  return { structure: { ...structure, positions, links }, endless: anyEndless };
}

/**
 * Every image of every atom within `reach` of a centre.
 * @param {Structure} structure
 * @param {Vec} centre
 * @param {number} reach
 */
export function sitesAround(structure, centre, reach) {
  const inverse = reciprocal(structure);
  return structure.positions.flatMap((position, index) => {
    const offsets = inverse.map((b) => dot(b, plus(centre, position, -1)));
    const first = inverse.map((b, axis) => Math.ceil(offsets[axis] - reach * norm(b)));
    const last = inverse.map((b, axis) => Math.floor(offsets[axis] + reach * norm(b)));
    return Array.from(imagesBetween(first, last), (image) => siteOf(structure, index, image)).filter(({ at }) => distance(at, centre) < reach);
  });
}
