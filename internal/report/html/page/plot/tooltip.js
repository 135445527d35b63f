/** @import { Target } from "../types.js" */
import { targets, withRole } from "../data/columns.js";
import { cellText, confidenceText, originOf, titleOf } from "../data/wording.js";
import { byId } from "../dom.js";
import { state, update } from "../state.js";

/** With more targets than this, a tooltip has only the one that colours the map. */
const MOST_TARGETS = 2;

/**
 * @param {Target} target
 * @param {number} row
 */
function targetLines(target, row) {
  const { value, prediction } = target;
  const confidence = confidenceText(target, row);
  return [
    `${value.caption}: ${cellText(value, row)}`,
    ...(prediction ? [`predicted: ${cellText(prediction, row)}`] : []),
    ...(confidence ? [confidence] : []),
  ];
}

/** @param {number} row */
function tooltipText(row) {
  const painted = [...state.colouring.columns, ...(state.symbol ? [state.symbol] : [])];
  const coloured = targets.filter((target) => Object.values(target).some((column) => painted.includes(column)));
  const told = targets.length <= MOST_TARGETS ? targets : coloured.length > 0 ? coloured : targets.slice(0, 1);
  const others = [...new Set([...painted, ...withRole("group")])]
    .filter((column) => !Number.isNaN(column.at(row)) && !told.some(({ value, prediction }) => column === value || column === prediction));
  return [
    titleOf(row), originOf(row), ...told.flatMap((target) => targetLines(target, row)),
    ...others.map((column) => `${column.caption}: ${cellText(column, row)}`),
  ].join("\n");
}

/**
 * Shows a sample's values beside the pointer.
 * @param {HTMLCanvasElement} canvas
 * @param {number} row -1 hides the tooltip
 */
export function showTooltip(canvas, row, { clientX, clientY } = { clientX: 0, clientY: 0 }) {
  const tooltip = byId("tooltip");
  tooltip.hidden = row < 0;
  canvas.classList.toggle("on-point", row >= 0);
  if (row < 0) return;
  tooltip.textContent = tooltipText(row);
  /** @type {(at: number, size: number, room: number) => string} */
  const beside = (at, size, room) => `${Math.max(0, at + 14 + size > room ? at - 14 - size : at + 14)}px`;
  tooltip.style.left = beside(clientX, tooltip.offsetWidth, document.documentElement.clientWidth);
  tooltip.style.top = beside(clientY, tooltip.offsetHeight, innerHeight);
}

/**
 * Lets the pointer read and choose the samples of a plot.
 * @param {HTMLCanvasElement} canvas
 * @param {(x: number, y: number) => number} rowAt gives -1 where there is none
 */
export function makePickable(canvas, rowAt) {
  canvas.onpointermove = (event) => showTooltip(canvas, rowAt(event.offsetX, event.offsetY), event);
  canvas.onpointerleave = () => showTooltip(canvas, -1);
  canvas.onclick = (event) => {
    const row = rowAt(event.offsetX, event.offsetY);
    if (row < 0) return;
    update({ current: row });
    canvas.dispatchEvent(new Event("shown", { bubbles: true }));
  };
}
