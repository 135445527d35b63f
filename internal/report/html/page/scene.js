// Turns a structure into the atoms, bonds and cell edges that the viewer draws.

/** @import { Scene, Site, Structure, Vec } from "./types.js" */
import { data } from "./data.js";
import { bondRadius, gathered, imagesOf, middleOf, sitesAround } from "./lattice.js";
import { distance, norm, plus } from "./vector.js";

const MAX_SITES = 4000;
/** A cell of few atoms shows no pattern, so a ball of this radius, in Å, is cut from the crystal. */
const FEW_ATOMS = 32;
const BALL_RADIUS = 5.2;
/** How far beyond the cutoff an environment's surroundings are drawn, in Å. */
const SURROUNDINGS = 1.2;

/**
 * @param {Structure} structure
 * @param {number} repeats along each periodic axis
 */
function supercellSites({ cell, periodic, positions }, repeats) {
  const counts = periodic.map((repeated) => (repeated && positions.length < MAX_SITES ? Math.max(1, repeats) : 1));
  const first = counts.map((count) => -Math.floor((count - 1) / 2));
  const last = counts.map((count, axis) => first[axis] + count - 1);
  return positions.flatMap((position, index) => Array.from(imagesOf(position, cell, first, last), (at) => ({ index, at })));
}

/**
 * @param {Structure} structure
 * @param {number} repeats 0 to choose by the cell's size
 * @returns {Site[]}
 */
function wholeSites(structure, repeats) {
  const { positions, periodic } = structure;
  const small = repeats === 0 && periodic.includes(true) && positions.length < FEW_ATOMS;
  const ball = small ? [...sitesAround(structure, middleOf(positions), BALL_RADIUS)] : [];
  // In a box of vacuum the ball would hold few images, and might lose a part of the molecule.
  const sites = ball.length > 1.5 * positions.length ? ball : supercellSites(structure, repeats);
  return sites.map((site) => ({ ...site, faded: false, centre: false }));
}

/**
 * @param {Site[]} sites
 * @param {number[]} elements
 */
function bondsBetween(sites, elements) {
  const radii = sites.map(({ index }) => bondRadius(elements[index]));
  /** @type {[Site, Site][]} */
  const bonds = [];
  for (let i = 0; i < sites.length; i++) {
    for (let j = 0; j < i; j++) {
      if (distance(sites[i].at, sites[j].at) < radii[i] + radii[j]) bonds.push([sites[i], sites[j]]);
    }
  }
  return bonds;
}

/**
 * @param {Vec[]} cell
 * @returns {[Vec, Vec][]}
 */
function edgesOf(cell) {
  return cell.flatMap((vector, axis) => {
    const corners = imagesOf([0, 0, 0], cell, [0, 0, 0], [1, 1, 1].with(axis, 0));
    return norm(vector) > 0 ? Array.from(corners, (corner) => /** @type {[Vec, Vec]} */ ([corner, plus(corner, vector)])) : [];
  });
}

/**
 * An atom's neighbours within the cutoff, periodic ones included, among the faded rest.
 * @param {Structure} structure
 * @param {number} atom
 * @param {number} repeats
 * @returns {Site[]}
 */
function environmentSites(structure, atom, repeats) {
  const centre = structure.positions[atom];
  const cutoff = data.cutoff || 1e-3;
  const wholeMolecule = !structure.periodic.includes(true) && structure.positions.length < 300;
  const rest = repeats || wholeMolecule ? supercellSites(structure, repeats) : [...sitesAround(structure, centre, Math.max(cutoff, 3) + SURROUNDINGS)];
  return [
    ...Array.from(sitesAround(structure, centre, cutoff), (site) => ({ ...site, faded: false, centre: distance(site.at, centre) < 1e-3 })),
    ...rest.filter(({ at }) => distance(at, centre) >= cutoff).map((site) => ({ ...site, faded: data.cutoff > 0, centre: false })),
  ];
}

/**
 * @param {Structure} original with at least one atom
 * @param {number} atom the centre, or -1 for none
 * @param {number} repeats along each periodic axis; 0 to choose
 * @returns {Scene}
 */
export function buildScene(original, atom, repeats) {
  const structure = { ...original, positions: gathered(original) };
  const all = atom >= 0 ? environmentSites(structure, atom, repeats) : wholeSites(structure, repeats);
  const focus = atom >= 0 ? structure.positions[atom] : middleOf(all.map(({ at }) => at));
  const sites = all.length > MAX_SITES ? all.sort((a, b) => distance(a.at, focus) - distance(b.at, focus)).slice(0, MAX_SITES) : all;
  const cutoff = atom >= 0 ? data.cutoff : 0;
  const edges = edgesOf(structure.cell);
  const atomsReach = Math.max(2.5, cutoff, ...sites.map(({ at }) => distance(at, focus) + 0.4));
  const cellReach = Math.max(atomsReach, ...edges.flat().map((corner) => distance(corner, focus)));
  return {
    structure, sites, focus, cutoff, edges,
    bonds: bondsBetween(sites, structure.elements),
    // A box that is mostly vacuum may leave the picture.
    reach: atom < 0 && cellReach < 1.6 * atomsReach ? cellReach : atomsReach,
    omitted: all.length - sites.length,
  };
}
