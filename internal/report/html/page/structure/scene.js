// Turns a structure into the atoms, bonds and cell edges that are drawn.

/** @import { Scene, Site, Stick, Structure, Vec } from "../types.js" */
import { data } from "../data/archive.js";
import { HOME, across, fragmentOf, gathered, imagesBetween, keyOf, moved, siteOf } from "./lattice.js";
import { crystalView, flatView } from "./orientation.js";
import { MAX_SITES, ball, bondedShells, environment, supercell, withPartners } from "./sites.js";
import { distance, middleOf, norm, plus } from "./vector.js";

/** A cell of few atoms shows no pattern, so a ball is cut from the crystal. Its radius is in Å. */
const FEW_ATOMS = 32;
const BALL_RADIUS = 5.2;
/** A card is small: its ball grows until it has so many atoms, and an atom's setting until it has so many. */
const PORTRAIT = { ball: 44, setting: 8, radii: [3, 3.5, 4, 4.5, 5, 5.5, 6, 7], partners: 3, cell: 120 };
const MOST_PARTNERS = 8;

/**
 * @param {Structure} structure
 * @param {Site[]} sites
 * @param {boolean} stubs whether bonds that leave the picture are begun, so that each atom shows all that it has
 */
function sticksBetween(structure, sites, stubs) {
  const places = new Map(sites.map((site, i) => [keyOf(site), i]));
  /** @type {Stick[]} */
  const sticks = [];
  sites.forEach((from, i) => {
    for (const link of structure.links[from.index]) {
      const to = across(structure, from, link);
      const j = places.get(keyOf(to));
      if (j === undefined ? stubs && !link.hydrogen : j < i) sticks.push({ from, to: j === undefined ? to : sites[j], hydrogen: link.hydrogen, loose: j === undefined });
    }
  });
  return sticks;
}

/**
 * @param {Vec[]} cell
 * @returns {[Vec, Vec][]}
 */
function edgesOf(cell) {
  return cell.flatMap((vector, axis) => {
    const corners = Array.from(imagesBetween(HOME, [1, 1, 1].with(axis, 0)), (image) => moved(HOME, cell, image));
    return norm(vector) > 0 ? corners.map((corner) => /** @type {[Vec, Vec]} */ ([corner, plus(corner, vector)])) : [];
  });
}

/**
 * @param {Structure} structure
 * @param {Site[]} all
 * @param {Set<number>} marked
 * @param {{endless: boolean, stubs?: boolean, cutoff?: number}} options
 * @returns {Scene}
 */
function sceneOf(structure, all, marked, { endless, stubs = false, cutoff = 0 }) {
  const centre = all.find((site) => site.centre);
  const focus = centre?.at ?? middleOf(all.map(({ at }) => at));
  const sites = all.length > MAX_SITES ? all.sort((a, b) => distance(a.at, focus) - distance(b.at, focus)).slice(0, MAX_SITES) : all;
  const [edges, sticks] = [edgesOf(structure.cell), sticksBetween(structure, sites, stubs)];
  const near = centre ? sticks.filter(({ from, to }) => from.centre || to.centre).flatMap(({ from, to }) => [from, to]) : [];
  return {
    structure, sites, sticks, focus, cutoff, edges,
    // A glow around every atom would single out none.
    marked: marked.size < structure.elements.length ? marked : new Set(),
    axes: endless && !centre ? crystalView(structure) : flatView((near.length >= 6 ? near : sites).map(({ at }) => at)),
    isLong: !endless && !centre,
    reach: Math.max(2.5, cutoff, ...sites.map(({ at }) => distance(at, focus) + 0.4)),
    omitted: all.length - sites.length,
  };
}

/**
 * The scene of the viewer.
 * @param {Structure} original with at least one atom
 * @param {number} atom the centre, or -1 for none
 * @param {Set<number>} marked
 * @param {number} repeats along each periodic axis; 0 to choose
 */
export function buildScene(original, atom, marked, repeats) {
  const { structure, endless } = gathered(original);
  if (atom >= 0) return sceneOf(structure, environment(structure, atom, data.cutoff, repeats), marked, { endless, cutoff: data.cutoff });
  const count = structure.positions.length;
  const cut = repeats === 0 && (endless || count < 8) && count < FEW_ATOMS ? ball(structure, BALL_RADIUS, new Set()) : [];
  // In a box of vacuum the ball would hold few images, and might lose a part of the cell's atoms.
  if (cut.length > 1.5 * count) return sceneOf(structure, cut, marked, { endless });
  const sites = supercell(structure, repeats);
  return sceneOf(structure, endless ? sites : withPartners(structure, sites, marked, MOST_PARTNERS), marked, { endless, stubs: endless });
}

/**
 * The scene of a card: few atoms, which show the motif.
 * @param {Structure} original with at least one atom
 * @param {number} atom the centre, or -1 for none
 * @param {Set<number>} marked
 */
export function buildPortrait(original, atom, marked) {
  const { structure, endless } = gathered(original);
  if (atom >= 0) return sceneOf(structure, bondedShells(structure, atom, PORTRAIT.setting), new Set(), { endless });
  // In so small a picture, a glow around most atoms would only hide them.
  const telling = marked.size > structure.positions.length / 2 ? new Set() : marked;
  if (endless) {
    const radius = PORTRAIT.radii.find((r) => ball(structure, r, marked).length >= PORTRAIT.ball) ?? Math.max(...PORTRAIT.radii);
    return sceneOf(structure, ball(structure, radius, marked), telling, { endless });
  }
  const [first = 0] = marked;
  const isBonding = [...marked].some((index) => structure.links[index].some(({ hydrogen, to }) => hydrogen && marked.has(to)));
  const alone = structure.periodic.includes(true) && (isBonding || structure.positions.length > PORTRAIT.cell);
  const sites = alone ? fragmentOf(structure, siteOf(structure, first, HOME)).sites : supercell(structure, 1);
  return sceneOf(structure, withPartners(structure, sites, marked, PORTRAIT.partners), telling, { endless });
}
