// The cards of the sections, and their pictures.

import { data } from "../data/archive.js";
import { atomOf, columns } from "../data/columns.js";
import { hasAtoms, markedAtoms, structureAt } from "../data/structures.js";
import { byId, whenInView } from "../dom.js";
import { drawScene, elementColours } from "../structure/drawing.js";
import { buildPortrait } from "../structure/scene.js";
import { rowsOf } from "./focus.js";

export const cards = [...document.querySelectorAll("button")].filter((button) => button.matches(".card[data-focus]")).map((element) => {
  const [focus, badge] = [Number(element.dataset.focus), element.querySelector(".badge") ?? element];
  const [members, { example }] = [rowsOf(focus), data.foci[focus]];
  return {
    element,
    focus,
    /** Where its label points. */
    rows: members.length > 0 || example < 0 ? members : [example],
    badge: badge.textContent,
    colour: getComputedStyle(badge).borderTopColor,
    title: element.querySelector("strong")?.textContent ?? "",
  };
});

export function startCards() {
  byId("labels-label").hidden = cards.length === 0;
  for (const { element, focus } of cards) {
    const [canvas, { example, atoms, motifs }] = [element.querySelector("canvas"), data.foci[focus]];
    if (!canvas || example < 0 || !hasAtoms(example)) continue;
    whenInView(canvas, () => {
      const marked = markedAtoms(example, { motifs: motifs.map((motif) => columns[motif]), row: example, atoms });
      const scene = buildPortrait(structureAt(example), atomOf[example], marked);
      drawScene(canvas, scene, { axes: scene.axes, fitted: scene.axes, colourOf: elementColours(scene.structure), bonds: true, cell: false });
    });
  }
}
