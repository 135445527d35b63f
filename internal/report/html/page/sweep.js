// The α slider, and the loss curve that it runs along.

import { between, extent, valueAt } from "./axis.js";
import { Chart, INK, MUTED } from "./chart.js";
import { data, rows, unpack, updateErrors, withRole } from "./data.js";
import { ARROWS, byId, circle, find, input, onKey, strokeLine, surface } from "./dom.js";
import { rounded } from "./format.js";
import { state, update, watch } from "./state.js";

const SECONDS_PER_SWEEP = 6;

const moving = [...withRole("component"), ...withRole("prediction")];

/** Each fit unpacks its columns when they are first needed. */
const fits = [
  { alpha: state.alpha, load: () => moving.map((column) => column.fitted) },
  ...data.sweep.map(({ alpha, columns: packed }) => {
    /** @type {Float64Array[] | undefined} */
    let loaded;
    return { alpha, load: () => (loaded ??= packed.map(unpack)) };
  }),
].sort((a, b) => a.alpha - b.alpha);

export const hasSweep = fits.length > 1;

/**
 * The entries on either side of α, and how far α is from the first to the second.
 * @template {{alpha: number}} T
 * @param {T[]} list
 * @param {number} alpha
 */
function bracket(list, alpha) {
  const from = list.findLast((entry) => entry.alpha <= alpha + 1e-9) ?? list[0];
  const to = list.find((entry) => entry.alpha >= alpha - 1e-9) ?? from;
  return { from, to, t: to.alpha > from.alpha ? (alpha - from.alpha) / (to.alpha - from.alpha) : 0 };
}

function movePoints() {
  const { from, to, t } = bracket(fits, state.alpha);
  const [starts, ends] = [from.load(), to.load()];
  moving.forEach(({ values }, c) => {
    const [start, end] = [starts[c], ends[c]];
    for (let row = 0; row < rows.length; row++) values[row] = start[row] + t * (end[row] - start[row]);
  });
  updateErrors();
  input("alpha").valueAsNumber = state.alpha;
  input("alpha").ariaValueText = byId("alpha-value").textContent = t > 0 ? `α ≈ ${state.alpha.toFixed(2)}` : `α = ${rounded(state.alpha, 3)}`;
}

/** @param {number} alpha */
function nearestFit(alpha) {
  const { from, to, t } = bracket(fits, alpha);
  return (t < 0.5 ? from : to).alpha;
}

/** @param {HTMLCanvasElement} canvas */
function drawLosses(canvas) {
  const regression = data.losses.map((loss) => loss.loss_regr ?? NaN);
  const projection = data.losses.map((loss) => loss.loss_proj ?? NaN);
  const curves = Object.entries({ regression, projection, sum: regression.map((loss, i) => loss + projection[i]) });
  const [, highest] = extent(...curves.map(([, losses]) => losses));
  const chart = new Chart(surface(canvas), between("", [0, 1]), between("test loss", [0, 1.05 * highest]), { top: 20 });
  const { context, box } = chart;
  /** @type {(alpha: number) => number[][]} */
  const upright = (alpha) => [[chart.across(alpha), box.top], [chart.across(alpha), box.top + box.height]];
  strokeLine(context, upright(data.alpha ?? NaN), MUTED, 1, [3, 3]);
  strokeLine(context, upright(state.alpha), INK);
  const { from, to, t } = bracket(data.losses, state.alpha);
  let keyAt = box.left - 6;
  curves.forEach(([name, losses], i) => {
    const colour = data.palettes.categories[i];
    strokeLine(context, losses.map((loss, j) => [chart.across(data.losses[j].alpha), chart.down(loss)]), colour, 1.8);
    circle(context, chart.across(state.alpha), chart.down((1 - t) * losses[data.losses.indexOf(from)] + t * losses[data.losses.indexOf(to)]), 4);
    context.fillStyle = colour;
    context.fill();
    context.fillRect(keyAt, 7, 10, 3);
    Object.assign(context, { fillStyle: INK, textAlign: "left" });
    context.fillText(name, keyAt + 13, 9);
    keyAt += context.measureText(name).width + 21;
  });
  canvas.onclick = (event) => settleAt(valueAt(chart.x, (event.offsetX - box.left) / box.width));
}

let animationFrame = 0;

/**
 * Stops the animation on the fit nearest to α, so that a map at rest is always a true one.
 * @param {number} alpha
 */
function settleAt(alpha) {
  stopPlaying();
  update({ alpha: nearestFit(alpha) });
}

function stopPlaying() {
  cancelAnimationFrame(animationFrame);
  animationFrame = 0;
  byId("play").textContent = "Play";
}

function play() {
  const [started, startAlpha] = [performance.now(), state.alpha];
  const step = () => {
    const phase = (startAlpha + (performance.now() - started) / 1000 / SECONDS_PER_SWEEP) % 2;
    update({ alpha: Math.min(phase, 2 - phase) });
    animationFrame = requestAnimationFrame(step);
  };
  byId("play").textContent = "Pause";
  step();
}

export function startSweep() {
  byId("sweep").hidden = !hasSweep;
  if (!hasSweep) return;
  const [slider, canvas] = [input("alpha"), find("losses", HTMLCanvasElement)];
  byId("alpha-one").textContent = data.alphaOne;
  watch(["alpha"], movePoints);
  if (data.losses.length > 0) {
    watch(["alpha"], () => drawLosses(canvas));
    new ResizeObserver(() => drawLosses(canvas)).observe(canvas);
  }
  slider.oninput = () => {
    stopPlaying();
    update({ alpha: slider.valueAsNumber });
  };
  slider.onchange = () => settleAt(slider.valueAsNumber);
  onKey(slider, ({ key }) => {
    const arrow = ARROWS[key];
    const index = fits.findIndex(({ alpha }) => alpha === nearestFit(state.alpha));
    if (arrow) settleAt((fits[index + arrow[0] - arrow[1]] ?? fits[index]).alpha);
    return Boolean(arrow);
  });
  byId("play").onclick = () => (animationFrame ? settleAt(state.alpha) : play());
  byId("chosen-alpha").onclick = () => settleAt(data.alpha ?? 0);
}
