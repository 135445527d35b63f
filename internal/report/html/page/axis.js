/** @import { Axis } from "./types.js" */
import { typeset } from "./format.js";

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
 * An axis that has some length, and is logarithmic only if it can be.
 * @param {string} label
 * @param {number[]} ends
 * @returns {Axis}
 */
export function between(label, [low, high], log = false) {
  const size = Math.max(Math.abs(low), Math.abs(high));
  const margin = high - low > 1e-12 * size ? 0 : 0.1 * size || 1;
  return { label, low: low - margin, high: high + margin, log: log && low - margin > 0 };
}

/**
 * @param {Axis} axis
 * @param {number} x
 */
export const fractionOf = ({ low, high, log }, x) => (log ? Math.log(x / low) / Math.log(high / low) : (x - low) / (high - low));

/**
 * @param {Axis} axis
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
 * At least two round values along an axis, with about `most` steps between them at the most.
 * @param {Axis} axis
 * @param {number} most
 */
export function ticksOf(axis, most) {
  const ticks = roundTicks(axis, Math.max(2, most));
  return ticks.length < 2 ? roundTicks(axis, Math.max(4, most + 1)) : ticks;
}

/**
 * @param {Axis} axis
 * @param {number} intervals
 */
function roundTicks({ low, high, log }, intervals) {
  const ticks = [];
  if (log && high > 10 * low) {
    const decades = Math.log10(high / low);
    for (let power = Math.floor(Math.log10(low)); power <= Math.log10(high); power += Math.ceil(decades / intervals)) {
      for (const factor of 2 * decades <= intervals + 2 ? [1, 3] : [1]) {
        const value = Number(`${factor}e${power}`);
        if (value >= low && value <= high) ticks.push({ value, text: typeset(Math.abs(power) > 4 ? value.toExponential() : String(value)) });
      }
    }
    return ticks;
  }
  const rough = (high - low) / intervals;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= 0.85 * rough) ?? 10);
  const size = Math.max(-low, high);
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  const first = Math.ceil(low / step - 1e-9);
  for (let i = 0; i <= 2 * intervals && first + i <= high / step + 1e-9; i++) {
    const value = (first + i) * step + 0;
    const plain = size >= 1e-3 && size < 1e6;
    ticks.push({ value, text: typeset(plain ? value.toFixed(decimals) : value ? Number(value.toPrecision(12)).toExponential() : "0") });
  }
  return ticks;
}
