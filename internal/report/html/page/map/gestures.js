// What the pointer and the keyboard do on the map.

/** @import { MapView } from "./map.js" */
import { rows } from "../data/columns.js";
import { ARROWS, ZOOM_KEYS, byId, onKey, onWheel } from "../dom.js";
import { medoid } from "../plot/chart.js";
import { showTooltip } from "../plot/tooltip.js";
import { select, toggleFocus } from "../reading/focus.js";
import { state, togglePin, update } from "../state.js";

/** A press that moves fewer pixels than this is a click. */
const CLICK_SLACK = 4;

/**
 * The even-odd rule.
 * @param {number[][]} polygon
 * @param {number} x
 * @param {number} y
 */
function encloses(polygon, x, y) {
  let inside = false;
  for (let i = 0, j = polygon.length - 1; i < polygon.length; j = i++) {
    const [a, b] = [polygon[i], polygon[j]];
    if (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1])) inside = !inside;
  }
  return inside;
}

/** @param {MapView} map */
const rowsInView = ({ chart, cloud }) => rows.filter((row) => chart.holds(cloud.xs[row], cloud.ys[row]));

/**
 * What the pointer is on. A label does not keep it from a point right under it.
 * @param {MapView} map
 * @param {number} x
 * @param {number} y
 */
function pointedAt(map, x, y) {
  const label = map.labelAt(x, y);
  const row = map.chart.nearest(map.cloud, x, y, label ? 2 : 12);
  return { row, label: row < 0 ? label : undefined };
}

/**
 * The nearest point in a direction from the current one, or the current one if there is none.
 * @param {MapView} map
 * @param {number[]} direction
 */
function neighbourTowards(map, [dx, dy]) {
  const { chart, cloud: { xs, ys } } = map;
  const [x, y] = [xs[state.current], ys[state.current]];
  if (!chart.holds(x, y)) {
    const row = chart.nearest(map.cloud, chart.box.left + chart.box.width / 2, chart.box.top + chart.box.height / 2, Infinity);
    return row < 0 ? state.current : row;
  }
  let [best, least] = [state.current, Infinity];
  for (const row of rowsInView(map)) {
    const along = (xs[row] - x) * dx + (ys[row] - y) * dy;
    const cost = along + 2 * Math.abs((xs[row] - x) * dy - (ys[row] - y) * dx);
    // Steps of a few pixels cross a crowded map in reasonable time; zooming in reaches the rest.
    if (along > CLICK_SLACK && cost < least) [best, least] = [row, cost];
  }
  return best;
}

/**
 * @param {MapView} map
 * @param {KeyboardEvent} event
 */
function useKey(map, { key, shiftKey }) {
  const [arrow, factor] = [ARROWS[key], ZOOM_KEYS[key]];
  const { left, top, width, height } = map.chart.box;
  const [x, y] = [map.cloud.xs[state.current], map.cloud.ys[state.current]];
  if (arrow && shiftKey) map.pan(-40 * arrow[0], -40 * arrow[1]);
  else if (arrow) update({ current: neighbourTowards(map, arrow) });
  else if (factor && map.chart.holds(x, y)) map.zoom(factor, x, y);
  else if (factor) map.zoom(factor, left + width / 2, top + height / 2);
  else if (key === "0") map.reset();
  else if (key.toLowerCase() === "p") togglePin(state.current);
  else if (key.toLowerCase() === "a") select(rowsInView(map));
  else return false;
  return true;
}

/** @param {MapView} map */
export function startGestures(map) {
  const { canvas } = map;
  const lassoButton = byId("lasso");
  /** @type {{x: number, y: number, moved: boolean, selecting: boolean} | null} */
  let press = null;
  /** @param {boolean} on */
  const setLasso = (on) => lassoButton.setAttribute("aria-pressed", String(canvas.classList.toggle("lasso", on)));

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || !event.isPrimary) return;
    canvas.setPointerCapture(event.pointerId);
    press = { x: event.offsetX, y: event.offsetY, moved: false, selecting: event.shiftKey || canvas.classList.contains("lasso") };
  });
  canvas.addEventListener("pointermove", (event) => {
    const { offsetX: x, offsetY: y, isPrimary } = event;
    const { row, label } = press ? { row: -1 } : pointedAt(map, x, y);
    showTooltip(canvas, row, event);
    if (label) canvas.classList.add("on-point");
    if (!press || !isPrimary || (!press.moved && Math.hypot(x - press.x, y - press.y) < CLICK_SLACK)) return;
    if (press.selecting) {
      map.lasso.push(...(press.moved ? [] : [[press.x, press.y]]), [x, y]);
      map.drawSoon();
    } else {
      map.pan(x - press.x, y - press.y);
    }
    Object.assign(press, { x, y, moved: true });
  });
  canvas.addEventListener("pointerup", ({ offsetX: x, offsetY: y }) => {
    if (press?.moved && press.selecting) {
      const enclosed = rowsInView(map).filter((row) => encloses(map.lasso, map.cloud.xs[row], map.cloud.ys[row]));
      select(enclosed);
      if (enclosed.length > 0) update({ current: medoid(map.cloud, enclosed) });
      setLasso(false);
    } else if (press && !press.moved) {
      const { row, label } = pointedAt(map, x, y);
      if (row >= 0) update({ current: row });
      else if (label) toggleFocus(label.card.focus);
    }
  });
  canvas.addEventListener("lostpointercapture", () => ([press, map.lasso] = [null, []]));
  canvas.addEventListener("pointerleave", () => showTooltip(canvas, -1));
  canvas.addEventListener("dblclick", () => map.reset());
  onWheel(canvas, (factor, event) => {
    showTooltip(canvas, -1);
    map.zoom(factor, event.offsetX, event.offsetY);
  });
  onKey(canvas, (event) => useKey(map, event));
  lassoButton.onclick = () => setLasso(!canvas.classList.contains("lasso"));
  byId("reset-view").onclick = () => map.reset();
}
