// Which atoms, of the endless many of a crystal, a picture shows.

/** @import { Site, Structure } from "../types.js" */
import { HOME, across, fragmentOf, imagesBetween, keyOf, siteOf, sitesAround } from "./lattice.js";
import { distance, plus } from "./vector.js";

export const MAX_SITES = 4000;
/** The ball of a dense crystal is smaller, so that one can see into it. */
const MOST_IN_BALL = 76;
/** How far beyond the cutoff an environment's surroundings are drawn, in Å. */
const SURROUNDINGS = 1.2;
/** A molecule of fewer atoms is drawn whole around an environment. */
const SMALL_MOLECULE = 300;

/**
 * @param {Structure} structure
 * @param {number} repeats along each periodic axis
 */
export function supercell(structure, repeats) {
  const counts = structure.periodic.map((repeated) => (repeated && structure.positions.length < MAX_SITES ? Math.max(1, repeats) : 1));
  const first = counts.map((count) => -Math.floor((count - 1) / 2));
  const images = [...imagesBetween(first, counts.map((count, axis) => first[axis] + count - 1))];
  return structure.positions.flatMap((_, index) => images.map((image) => siteOf(structure, index, image)));
}

/**
 * A ball cut from a crystal around an atom near the cell's middle, without the atoms that the cut has left with no bond.
 * @param {Structure} structure
 * @param {number} radius
 */
export function ball(structure, radius) {
  const middle = structure.cell.reduce((sum, vector, axis) => plus(sum, vector, structure.periodic[axis] ? 0.5 : 0), HOME);
  const centre = structure.positions.reduce((a, b) => (distance(b, middle) < distance(a, middle) ? b : a));
  const around = sitesAround(structure, centre, radius);
  const [crowdedAt = radius] = around.map(({ at }) => distance(at, centre)).sort((a, b) => a - b).slice(MOST_IN_BALL);
  const sites = around.filter(({ at }) => distance(at, centre) < crowdedAt - 1e-3);
  const keys = new Set(sites.map(keyOf));
  return sites.filter((site) => {
    const links = structure.links[site.index];
    return links.length === 0 || links.some((link) => keys.has(keyOf(across(structure, site, link))));
  });
}

/**
 * Adds the molecules at the far ends of marked hydrogen bonds.
 * @param {Structure} structure of molecules
 * @param {Site[]} sites
 * @param {Set<number>} marked
 * @param {number} most molecules to add
 */
export function withPartners(structure, sites, marked, most) {
  const all = new Map(sites.map((site) => [keyOf(site), site]));
  let added = 0;
  for (const site of sites.filter(({ index }) => marked.has(index))) {
    for (const link of structure.links[site.index]) {
      const partner = across(structure, site, link);
      if (!link.hydrogen || !marked.has(link.to) || all.has(keyOf(partner)) || added++ >= most) continue;
      for (const member of fragmentOf(structure, partner).sites) all.set(keyOf(member), member);
    }
  }
  return [...all.values()];
}

/**
 * An atom's neighbours within the cutoff, periodic ones included, among the faded rest.
 * @param {Structure} structure
 * @param {number} atom
 * @param {number} cutoff 0 if there is none
 * @param {number} repeats
 * @returns {Site[]}
 */
export function environment(structure, atom, cutoff, repeats) {
  const [centre, reach] = [structure.positions[atom], cutoff || 1e-3];
  const wholeMolecule = !structure.periodic.includes(true) && structure.positions.length < SMALL_MOLECULE;
  const rest = repeats || wholeMolecule ? supercell(structure, repeats) : sitesAround(structure, centre, Math.max(reach, 3) + SURROUNDINGS);
  return [
    ...sitesAround(structure, centre, reach).map((site) => ({ ...site, centre: distance(site.at, centre) < 1e-3 })),
    ...rest.filter(({ at }) => distance(at, centre) >= reach).map((site) => ({ ...site, faded: cutoff > 0 })),
  ];
}
