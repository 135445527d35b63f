// Reads what archive.go writes.

/** @import { Packed, Payload } from "../payload.js" */
import { byId } from "../dom.js";

/**
 * @param {string} base64
 * @returns {Uint8Array<ArrayBuffer>}
 */
function decoded(base64) {
  if ("fromBase64" in Uint8Array && typeof Uint8Array.fromBase64 === "function") return Uint8Array.fromBase64(base64);
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

async function unseal() {
  const holder = byId("data");
  const sealed = decoded(holder.textContent);
  holder.remove();
  const whole = await new Response(new Response(sealed).body?.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  const indexLength = new DataView(whole).getUint32(0, true);
  return { index: new TextDecoder().decode(new Uint8Array(whole, 4, indexLength)), lists: new Uint8Array(whole, 4 + indexLength) };
}

const { index, lists } = await unseal();

/** @type {Payload} */
export const data = JSON.parse(index);

const double = new DataView(new ArrayBuffer(8));

/**
 * One number of a list; NaN if it is missing.
 * @param {Packed} packed
 * @param {number} i
 * @returns {number}
 */
export function numberAt({ at, length, width, offset, scale, table, base }, i) {
  if (scale === 0) {
    for (let plane = 0; plane < width; plane++) double.setUint8(plane, lists[at + plane * length + i]);
    return double.getFloat64(0, true);
  }
  let code = 0;
  for (let plane = width - 1; plane >= 0; plane--) code = 256 * code + lists[at + plane * length + i];
  if (code === 0) return NaN;
  return table ? numberAt(table, offset + code) : (offset + code) / scale + (base ? numberAt(base, i) : 0);
}

/** @param {Packed} packed */
export function unpack(packed, from = 0, to = packed.length) {
  const numbers = new Float64Array(to - from);
  for (let i = from; i < to; i++) numbers[i - from] = numberAt(packed, i);
  return numbers;
}
