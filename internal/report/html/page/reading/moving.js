// Getting around the page. It scrolls itself, as links and scrollIntoView would move a notebook around its frame.

import { byId } from "../dom.js";

/** @param {HTMLElement} element */
export function goTo(element) {
  scrollBy(0, element.getBoundingClientRect().top - 12);
  if (!element.hasAttribute("tabindex")) element.tabIndex = -1;
  element.focus({ preventScroll: true });
}

/** On a narrow screen the map may be far from what was clicked: this goes to it, and offers the way back. */
function startGoingToMap() {
  const [back, stage] = [byId("back"), byId("stage")];
  new IntersectionObserver((entries) => (back.hidden ||= !entries[entries.length - 1].isIntersecting)).observe(stage);
  document.addEventListener("shown", ({ target }) => {
    const { top, bottom } = byId("map").getBoundingClientRect();
    if (!(target instanceof HTMLElement) || (top >= 0 && bottom <= innerHeight) || getComputedStyle(stage).position === "sticky") return;
    const [from, distance] = [scrollY, stage.getBoundingClientRect().top];
    scrollBy(0, distance - 4);
    back.hidden = distance > 0;
    back.onclick = () => {
      back.hidden = true;
      scrollTo(0, from);
      target.focus({ preventScroll: true });
    };
    if (!back.hidden) back.focus();
  });
}

export function startMoving() {
  for (const link of document.querySelectorAll("a")) {
    link.onclick = (event) => {
      event.preventDefault();
      goTo(byId(decodeURIComponent(link.getAttribute("href") ?? "").slice(1)));
    };
  }
  for (const table of document.querySelectorAll(".folded")) {
    table.querySelector(".unfold")?.addEventListener("click", () => {
      table.classList.remove("folded");
      /** @type {HTMLElement | null} */ (table.querySelector(".more button"))?.focus();
    });
  }
  startGoingToMap();
}
