// The cards of the sections, and their pictures.

import { data } from "../data/archive.js";
import { isAtomMap } from "../data/columns.js";
import { byId, whenInView } from "../dom.js";
import { drawScene, elementColours } from "../structure/drawing.js";
import { portraitScene } from "../structure/scene.js";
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
    const [canvas, { portrait }] = [element.querySelector("canvas"), data.foci[focus]];
    if (!canvas || !portrait?.balls.length) continue;
    const scene = portraitScene(portrait, isAtomMap);
    whenInView(canvas, () => drawScene(canvas, scene, { axes: scene.axes, fitted: scene.axes, colourOf: elementColours(scene.elements), bonds: true, cell: false }));
  }
}
