// The α slider, and the loss curves that it runs along.

/** @import { Plot } from "../payload.js" */
import { data, unpack } from "../data/archive.js";
import { columns, rows, updateErrors } from "../data/columns.js";
import { ARROWS, byId, create, find, input, onKey, strokeLine, whenInView } from "../dom.js";
import { valueAt } from "../plot/axis.js";
import { INK, MUTED } from "../plot/chart.js";
import { legendKey, rgbOf } from "../plot/colours.js";
import { drawPlot } from "../plot/series.js";
import { state, update, watch } from "../state.js";

const SECONDS_PER_SWEEP = 6;

const { sweep } = data;
const chosen = sweep.alpha ?? NaN;

/** Each fit unpacks its columns when they are first needed. */
const fits = [{ alpha: chosen, columns: sweep.moving.map((i) => data.columns[i].values) }, ...sweep.fits]
  .map(({ alpha, columns: packed }) => {
    /** @type {Float64Array[] | undefined} */
    let loaded;
    return { alpha, load: () => (loaded ??= packed.map((list) => unpack(list))) };
  })
  .sort((a, b) => a.alpha - b.alpha);

export const isAlphaMoved = () => fits.length > 1 && state.alpha !== chosen;

/**
 * The fits on either side of α, and how far α is from the first to the second.
 * @param {number} alpha
 */
function bracket(alpha) {
  const from = fits.findLast((fit) => fit.alpha <= alpha + 1e-9) ?? fits[0];
  const to = fits.find((fit) => fit.alpha >= alpha - 1e-9) ?? from;
  return { from, to, t: to.alpha > from.alpha ? (alpha - from.alpha) / (to.alpha - from.alpha) : 0 };
}

function movePoints() {
  const { from, to, t } = bracket(state.alpha);
  const [starts, ends] = [from.load(), to.load()];
  sweep.moving.forEach((index, c) => {
    const [values, start, end] = [columns[index].values, starts[c], ends[c]];
    for (let row = 0; row < rows.length; row++) values[row] = start[row] + t * (end[row] - start[row]);
  });
  updateErrors();
  input("alpha").valueAsNumber = state.alpha;
  input("alpha").ariaValueText = byId("alpha-value").textContent = t > 0 ? `α ≈ ${state.alpha.toFixed(2)}` : `α = ${Number(state.alpha.toPrecision(3))}`;
  byId("chosen-alpha").classList.toggle("idle", !isAlphaMoved());
}

/** @param {number} alpha */
function nearestFit(alpha) {
  const { from, to, t } = bracket(alpha);
  return (t < 0.5 ? from : to).alpha;
}

/** @param {Plot} losses */
function startLosses(losses) {
  const canvas = find("losses", HTMLCanvasElement);
  byId("losses-keys").append(...losses.series.map(({ name, colour }) => legendKey(name, rgbOf(colour))), create("span", {}, "Click to move α."));
  watch(["alpha"], whenInView(canvas, () => {
    const { chart } = drawPlot(canvas, losses);
    const { context, box } = chart;
    /** @type {(alpha: number) => number[][]} */
    const upright = (alpha) => [[chart.across(alpha), box.top], [chart.across(alpha), box.top + box.height]];
    strokeLine(context, upright(chosen), MUTED, 1, [3, 3]);
    strokeLine(context, upright(state.alpha), INK);
    canvas.onclick = (event) => settleAt(valueAt(chart.x, (event.offsetX - box.left) / box.width));
  }));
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

/** @param {boolean} playing */
function showPlaying(playing) {
  byId("play").classList.toggle("playing", playing);
  byId("play").ariaLabel = playing ? "Pause" : "Play";
}

function stopPlaying() {
  cancelAnimationFrame(animationFrame);
  animationFrame = 0;
  showPlaying(false);
}

function play() {
  const [started, startAlpha] = [performance.now(), state.alpha];
  const step = () => {
    const phase = (startAlpha + (performance.now() - started) / 1000 / SECONDS_PER_SWEEP) % 2;
    update({ alpha: Math.min(phase, 2 - phase) });
    animationFrame = requestAnimationFrame(step);
  };
  showPlaying(true);
  step();
}

export function startSweep() {
  byId("sweep").hidden = fits.length === 1;
  byId("losses-part").hidden = !sweep.losses;
  if (fits.length === 1) return;
  const slider = input("alpha");
  watch(["alpha"], movePoints);
  if (sweep.losses) startLosses(sweep.losses);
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
  byId("chosen-alpha").onclick = () => settleAt(chosen);
}
