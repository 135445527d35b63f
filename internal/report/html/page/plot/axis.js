/** @import { Scale, Step, Tick } from "../payload.js" */
/** @import { Axis } from "../types.js" */
import { printed } from "../data/wording.js";

/**
 * The least and the greatest finite value, or zeros if there is none.
 * @param {(ArrayLike<number> | null)[]} lists
 */
export function extent(...lists) {
  let [low, high] = [Infinity, -Infinity];
  for (const list of lists) {
    for (let i = 0; list && i < list.length; i++) {
      if (!Number.isFinite(list[i])) continue;
      low = Math.min(low, list[i]);
      high = Math.max(high, list[i]);
    }
  }
  return low > high ? [0, 0] : [low, high];
}

/**
 * @param {Scale} scale
 * @param {number} x
 */
export const fractionOf = ({ low, high, log }, x) => (log ? Math.log(x / low) / Math.log(high / low) : (x - low) / (high - low));

/**
 * @param {Scale} scale
 * @param {number} fraction
 */
export const valueAt = ({ low, high, log }, fraction) => (log ? low * (high / low) ** fraction : low + fraction * (high - low));

/**
 * The stretch of an axis between two fractions of it.
 * @param {Axis} axis
 * @param {number} from
 * @param {number} to
 * @returns {Axis}
 */
export const stretch = (axis, from, to) => ({ ...axis, low: valueAt(axis, from), high: valueAt(axis, to) });

/**
 * @param {Scale} scale
 * @param {Step} step
 * @returns {Tick[]}
 */
function multiples({ low, high }, step) {
  const first = Math.ceil(low / step.size - 1e-9);
  const count = Math.floor(high / step.size + 1e-9) - first + 1;
  return Array.from({ length: Math.min(count, 100) }, (_, i) => ({ value: (first + i) * step.size, label: printed(step, (first + i) * step.size) }));
}

/**
 * The finest of an axis's sets of ticks that has at most so many intervals, or a finer one if it takes that to have two ticks.
 * @param {Axis} axis
 * @param {number} most
 */
export function ticksOf(axis, most) {
  const { low, high, steps, decades } = axis;
  if (decades && high > 10 * low) {
    const sets = decades.map((ticks) => ticks.filter(({ value }) => value >= low && value <= high));
    return sets.findLast((ticks) => ticks.length >= 2 && ticks.length <= most + 1) ?? sets.find((ticks) => ticks.length >= 2) ?? [];
  }
  const finest = Math.max(0, steps.findLastIndex(({ size }) => high - low <= size * most));
  return steps.slice(finest, finest + 3).map((step) => multiples(axis, step)).find((ticks) => ticks.length >= 2) ?? [];
}
