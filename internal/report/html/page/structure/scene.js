// Turns a structure into the atoms, bonds and cell edges that are drawn.

/** @import { Portrait } from "../payload.js" */
/** @import { Scene, Site, Stick, Structure, Vec } from "../types.js" */
import { data } from "../data/archive.js";
import { HOME, across, fragmentOf, gathered, imagesBetween, keyOf, moved, siteOf } from "./lattice.js";
import { clearView, crystalView, flatView } from "./orientation.js";
import { MAX_SITES, ball, environment, supercell, withPartners } from "./sites.js";
import { distance, dot, middleOf, norm, plus } from "./vector.js";

/** A cell of few atoms shows no pattern, so a ball is cut from the crystal. Its radius is in Å. */
const FEW_ATOMS = 32;
const BALL_RADIUS = 5.2;
const MOST_PARTNERS = 4;
/** An environment is seen so that its centre and those that it is bonded to, or so many nearest atoms, are all clear. */
const FEWEST_CLEAR = 5;

/** @type {(places: Vec[], to: Vec, count: number) => Vec[]} */
const nearest = (places, to, count) => places.toSorted((a, b) => distance(a, to) - distance(b, to)).slice(0, count);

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
 * The middle of the box around some places.
 * @param {Vec[]} places
 * @param {Vec[]} axes of the box
 */
function boxMiddle(places, axes) {
  return axes.reduce((middle, axis) => {
    const along = places.map((at) => dot(axis, at));
    return plus(middle, axis, (Math.min(...along) + Math.max(...along)) / 2);
  }, HOME);
}

/**
 * @param {Structure} structure
 * @param {Site[]} all
 * @param {Set<number>} marked
 * @param {{endless: boolean, stubs?: boolean, cell?: boolean, cutoff?: number, facing?: Site[]}} options `facing` are the sites to lay flat
 * @returns {Scene}
 */
function sceneOf(structure, all, marked, { endless, stubs = false, cell = true, cutoff = 0, facing = all }) {
  const centre = all.find((site) => site.centre);
  const middle = centre?.at ?? middleOf(all.map(({ at }) => at));
  const sites = all.length > MAX_SITES ? all.sort((a, b) => distance(a.at, middle) - distance(b.at, middle)).slice(0, MAX_SITES) : all;
  const [places, sticks] = [sites.map(({ at }) => at), sticksBetween(structure, sites, stubs)];
  const bonded = sticks.filter(({ from, to }) => from.centre || to.centre).length;
  const axes = centre ? clearView(nearest(places, middle, Math.max(FEWEST_CLEAR, bonded + 1))) : endless ? crystalView(structure) : flatView(facing.map(({ at }) => at));
  const focus = cutoff > 0 ? middle : boxMiddle(places, axes);
  return {
    sites, sticks, marked, axes, focus, cutoff,
    elements: structure.elements,
    edges: cell ? edgesOf(structure.cell) : [],
    isLong: !endless && !centre,
    reach: Math.max(2.5, cutoff, ...places.map((at) => distance(at, focus) + 0.4)),
    omitted: all.length - sites.length,
  };
}

/**
 * A molecule with those that it is joined to by marked hydrogen bonds. Null if there are no such bonds.
 * @param {Structure} structure of molecules
 * @param {Set<number>} marked
 */
function bondedMolecules(structure, marked) {
  const first = [...marked].find((index) => structure.links[index].some(({ hydrogen, to }) => hydrogen && marked.has(to)));
  if (first === undefined || !structure.periodic.includes(true)) return null;
  const { sites } = fragmentOf(structure, siteOf(structure, first, HOME));
  return { first: sites, all: withPartners(structure, sites, marked, MOST_PARTNERS) };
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
  // Hydrogen bonds cross the cell's faces, and a whole cell with its neighbours would bury them.
  const molecules = repeats === 0 && !endless ? bondedMolecules(structure, marked) : null;
  if (molecules) return sceneOf(structure, molecules.all, marked, { endless, cell: false, facing: molecules.first });
  const count = structure.positions.length;
  const cut = repeats === 0 && (endless || count < 8) && count < FEW_ATOMS ? ball(structure, BALL_RADIUS) : [];
  // In a box of vacuum the ball would hold few images, and might lose a part of the cell's atoms.
  if (cut.length > 1.5 * count) return sceneOf(structure, cut, marked, { endless });
  return sceneOf(structure, supercell(structure, repeats), marked, { endless, stubs: endless });
}

/**
 * The scene of a card, which Go has cut and posed.
 * @param {Portrait} portrait
 * @param {boolean} ofAtom whether what is marked is the centre of an environment
 * @returns {Scene}
 */
export function portraitScene({ balls, sticks }, ofAtom) {
  /** @type {Vec[]} */
  const axes = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
  const sites = balls.map(({ at, faded, marked }, index) => ({ index, image: HOME, at, faded, centre: ofAtom && marked }));
  const focus = boxMiddle(balls.map(({ at }) => at), axes);
  return {
    sites, axes, focus,
    elements: balls.map(({ element }) => element),
    sticks: sticks.map(({ from, to, hydrogen }) => ({ from: sites[from], to: sites[to], hydrogen, loose: false })),
    marked: new Set(ofAtom ? [] : balls.flatMap(({ marked }, index) => (marked ? [index] : []))),
    reach: Math.max(...balls.map(({ at }) => distance(at, focus) + 0.4)),
    edges: [], isLong: false, cutoff: 0, omitted: 0,
  };
}
