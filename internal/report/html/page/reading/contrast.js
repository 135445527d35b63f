// Finds which of the conditions that Go has worded set some samples apart from the rest.

/** @import { Condition } from "../payload.js" */
/** @import { Column } from "../types.js" */

/** Conditions are compared on so many samples of each side. */
const MOST_COMPARED = 2000;
/** A condition must hold for this share of the selection, and for so much less of the rest. */
const [LEAST_SHARE, LEAST_GAP] = [0.6, 0.3];
/** Thousands of conditions are tried, so only a gap of many standard errors is more than chance. */
const LEAST_Z = 4;
/** Once the others that fit the description are this few, against the selection, more of it would be hair-splitting. */
const FEW_OTHERS = 0.15;

/** @typedef {{column: Column, condition: Condition}} Trait */

/** @type {(trait: Trait, row: number) => boolean} */
const holds = ({ column, condition: { min, max } }, row) => column.at(row) >= (min ?? -Infinity) && column.at(row) <= (max ?? Infinity);

/**
 * The share of the rows with a value that meet a condition.
 * @param {Trait} trait
 * @param {number[]} rows
 */
export function shareOf(trait, rows) {
  const known = trait.column.labels ? rows : rows.filter((row) => !Number.isNaN(trait.column.at(row)));
  return known.filter((row) => holds(trait, row)).length / Math.max(1, known.length);
}

/** @param {number[]} rows */
function sampled(rows) {
  const count = Math.min(rows.length, MOST_COMPARED);
  return Array.from({ length: count }, (_, i) => rows[Math.floor((i * rows.length) / count)]);
}

/**
 * Returns how many of the rows count, and a function that gives the share of them that meets a condition.
 * A sample without a label counts, as it is not of that class; one without a number does not.
 * @param {Column} column
 * @param {number[]} rows
 */
function counter(column, rows) {
  const all = new Float64Array(rows.length);
  let known = 0;
  for (const row of rows) {
    all[known] = column.at(row);
    if (!Number.isNaN(all[known])) known++;
  }
  const sorted = all.subarray(0, known).sort();
  const size = column.labels ? rows.length : sorted.length;
  const countWhile = (/** @type {(x: number) => boolean} */ test) => {
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      [low, high] = test(sorted[middle]) ? [middle + 1, high] : [low, middle];
    }
    return low;
  };
  /** @type {(condition: Condition) => number} */
  const share = ({ min, max }) => (countWhile((x) => x <= (max ?? Infinity)) - countWhile((x) => x < (min ?? -Infinity))) / size;
  return { size, share };
}

/**
 * @param {Column[]} columns
 * @param {number[]} inside
 * @param {number[]} outside
 */
function bestTrait(columns, inside, outside) {
  /** @type {{trait: Trait | null, score: number}} */
  let best = { trait: null, score: 0 };
  for (const column of columns) {
    const [these, others] = [counter(column, inside), counter(column, outside)];
    for (const condition of column.conditions) {
      const [p, q] = [these.share(condition), others.share(condition)];
      const pooled = (p * these.size + q * others.size) / (these.size + others.size);
      const z = (p - q) / Math.sqrt(pooled * (1 - pooled) * (1 / these.size + 1 / others.size));
      const score = p - q - condition.cost;
      if (p >= LEAST_SHARE && p - q >= LEAST_GAP && z >= LEAST_Z && score > best.score) best = { trait: { column, condition }, score };
    }
  }
  return best.trait;
}

/**
 * Up to `most` traits, best first. Each is judged among the samples that have
 * the ones before it, so that it says something new.
 * @param {Column[]} columns
 * @param {number[]} inside
 * @param {number[]} outside
 * @param {number} most
 * @returns {Trait[]}
 */
export function traitsOf(columns, inside, outside, most) {
  const trait = most > 0 ? bestTrait(columns, sampled(inside), sampled(outside)) : null;
  if (!trait) return [];
  const [these, others] = [inside, outside].map((rows) => rows.filter((row) => holds(trait, row)));
  const isEnough = others.length < FEW_OTHERS * Math.min(these.length, outside.length);
  return [trait, ...traitsOf(columns.filter((column) => column !== trait.column), these, others, isEnough ? 0 : most - 1)];
}
