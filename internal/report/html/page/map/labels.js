// The cards' labels on the map, each beside its points and where it hides few of them.

/** @import { Chart } from "../plot/chart.js" */
/** @import { Box, Cloud } from "../types.js" */
import { circle, strokeLine } from "../dom.js";
import { INK, MUTED, medoid } from "../plot/chart.js";
import { cards } from "../reading/cards.js";

const HEIGHT = 20;
/** A title is broken into at most so many lines of this width and height. */
const LINES = { most: 3, width: 124, height: 13 };
/** The side of the cells in which points are counted, in pixels. */
const CELL = 5;
const REACHES = [12, 22, 36, 54, 78, 108, 145];
const DIRECTIONS = Array.from({ length: 12 }, (_, i) => [Math.cos((i * Math.PI) / 6), Math.sin((i * Math.PI) / 6)]);
/** Costs are in hidden cells of points. */
const COSTS = { pixelAway: 0.22, noTitle: 60, clash: 1000 };

/** @typedef {{card: (typeof cards)[number], row: number, lines: string[], offset: number[], width: number, height: number}} Label */

/**
 * Returns a function that counts the cells with points in a box.
 * @param {Chart} chart
 * @param {Cloud} cloud
 */
function crowding(chart, { xs, ys }) {
  const across = Math.ceil((chart.box.left + chart.box.width) / CELL) + 1;
  const taken = new Uint8Array(across * (Math.ceil((chart.box.top + chart.box.height) / CELL) + 1));
  for (let row = 0; row < xs.length; row++) {
    if (chart.holds(xs[row], ys[row])) taken[Math.floor(ys[row] / CELL) * across + Math.floor(xs[row] / CELL)] = 1;
  }
  return (/** @type {Box} */ { left, top, width, height }) => {
    let count = 0;
    for (let y = Math.floor(top / CELL); y <= (top + height) / CELL; y++) {
      for (let x = Math.floor(left / CELL); x <= (left + width) / CELL; x++) count += taken[y * across + x] ?? 0;
    }
    return count;
  };
}

/** @type {(a: Box, b: Box) => boolean} */
const overlap = (a, b) => a.left < b.left + b.width + 3 && b.left < a.left + a.width + 3 && a.top < b.top + b.height + 3 && b.top < a.top + a.height + 3;

/** @type {(cloud: Cloud, label: Label) => Box} */
export const boxOf = ({ xs, ys }, { row, offset, width, height }) => ({ left: xs[row] + offset[0], top: ys[row] + offset[1], width, height });

/**
 * @param {CanvasRenderingContext2D} context
 * @param {string} title
 * @param {number} width
 */
function wrapped(context, title, width) {
  /** @type {string[]} */
  const lines = [];
  for (const word of title.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && context.measureText(longer).width <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/**
 * Breaks a title into lines of even length, or gives none if it is too long for the map.
 * @param {CanvasRenderingContext2D} context
 * @param {string} title
 */
function linesOf(context, title) {
  const tries = [1, 0.9, 0.8, 0.7, 0.6].map((share) => wrapped(context, title, share * LINES.width));
  const lines = tries.findLast(({ length }) => length === tries[0].length) ?? [];
  return lines.length > LINES.most || lines.some((line) => context.measureText(line).width > 1.5 * LINES.width) ? [] : lines;
}

/**
 * Places the labels one by one. One that has no room for its title keeps its badge.
 * @param {Chart} chart
 * @param {Cloud} cloud
 * @param {number} radius of a point
 */
export function placeLabels(chart, cloud, radius) {
  const anchored = cards.flatMap((card) => {
    const inView = card.rows.filter((row) => chart.holds(cloud.xs[row], cloud.ys[row]));
    return inView.length > 0 ? [{ card, row: medoid(cloud, inView) }] : [];
  });
  if (anchored.length === 0) return [];
  const [hidden, weight] = [crowding(chart, cloud), Math.max(1, ((2 * radius) / CELL) ** 2)];
  /** @type {Box[]} */
  const occupied = anchored.map(({ row }) => ({ left: cloud.xs[row] - 2, top: cloud.ys[row] - 2, width: 4, height: 4 }));
  return anchored.map(({ card, row }) => {
    const options = [linesOf(chart.context, card.title), []].flatMap((lines) => {
      const width = HEIGHT + Math.max(0, ...lines.map((line) => chart.context.measureText(line).width + 11));
      const height = HEIGHT + LINES.height * Math.max(0, lines.length - 1);
      return REACHES.flatMap((reach) => DIRECTIONS.map(([dx, dy]) => {
        const label = { card, row, lines, width, height, offset: [reach * dx + ((dx - 1) * width) / 2, reach * dy + ((dy - 1) * height) / 2] };
        const box = boxOf(cloud, label);
        const inside = chart.holds(box.left - 2, box.top - 2) && chart.holds(box.left + width + 2, box.top + height + 2);
        const clashes = occupied.filter((other) => overlap(box, other)).length + (inside ? 0 : 2);
        return { label, box, cost: weight * hidden(box) + COSTS.pixelAway * reach + COSTS.clash * clashes + (lines.length > 0 ? 0 : COSTS.noTitle) };
      }));
    });
    const best = options.reduce((a, b) => (b.cost < a.cost ? b : a));
    occupied.push(best.box);
    return best.label;
  });
}

/**
 * @param {Chart} chart
 * @param {Cloud} cloud
 * @param {Label[]} labels
 * @param {number} chosen the focus that is shown
 */
export function drawLabels({ context }, cloud, labels, chosen) {
  const radius = HEIGHT / 2;
  for (const label of labels) {
    const [{ left, top, width, height }, x, y] = [boxOf(cloud, label), cloud.xs[label.row], cloud.ys[label.row]];
    const leader = [[x, y], [Math.min(Math.max(x, left + radius), left + width - radius), Math.min(Math.max(y, top + radius), top + height - radius)]];
    strokeLine(context, leader, "#ffffffc0", 3);
    strokeLine(context, leader, INK, 1);
  }
  for (const label of labels) {
    const [{ left, top, width, height }, { card, lines }] = [boxOf(cloud, label), label];
    const isChosen = card.focus === chosen;
    context.beginPath();
    context.roundRect(left, top, width, height, radius);
    Object.assign(context, { fillStyle: isChosen ? INK : "#fffffff0", strokeStyle: `${MUTED}80`, lineWidth: 1 });
    context.fill();
    context.stroke();
    circle(context, left + radius, top + radius, radius - 1);
    Object.assign(context, { fillStyle: "white", strokeStyle: card.colour, lineWidth: 2.5 });
    context.fill();
    context.stroke();
    context.save();
    Object.assign(context, { fillStyle: isChosen ? "white" : INK, textAlign: "left", textBaseline: "middle" });
    lines.forEach((line, i) => context.fillText(line, left + HEIGHT + 4, top + radius + 0.5 + i * LINES.height));
    Object.assign(context, { fillStyle: INK, textAlign: "center", font: `bold ${context.font.replace("11px", "10px")}` });
    context.fillText(card.badge, left + radius, top + radius + 0.5);
    context.restore();
  }
}
