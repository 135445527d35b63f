/** @import { Vec } from "../types.js" */

/** @type {(a: Vec, b: Vec, times?: number) => Vec} */
export const plus = (a, b, times = 1) => [a[0] + times * b[0], a[1] + times * b[1], a[2] + times * b[2]];

/** @type {(a: Vec, factor: number) => Vec} */
export const scaled = (a, factor) => [a[0] * factor, a[1] * factor, a[2] * factor];

/** @type {(a: Vec, b: Vec) => number} */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** @type {(a: Vec, b: Vec) => Vec} */
export const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

/** @param {Vec} a */
export const norm = (a) => Math.sqrt(dot(a, a));

/** @type {(a: Vec, b: Vec) => number} */
export const distance = (a, b) => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);

/** @param {Vec} a */
export const unit = (a) => scaled(a, 1 / norm(a));

/** @param {Vec[]} positions */
export const middleOf = (positions) => positions.reduce((sum, at) => plus(sum, at, 1 / positions.length), [0, 0, 0]);
