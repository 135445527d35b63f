// A canvas takes too long over tens of thousands of circles, so points are stamped into pixels.

/** @import { Box, Cloud } from "../types.js" */
import { create } from "../dom.js";

/**
 * Each symbol as the distance from its middle, in units of its edge's.
 * @type {((x: number, y: number) => number)[]}
 */
export const SYMBOLS = [
  (x, y) => Math.hypot(x, y),
  (x, y) => Math.max(1.2 * Math.abs(x) - 0.7 * y, 1.4 * y),
  (x, y) => 1.1 * Math.max(Math.abs(x), Math.abs(y)),
  (x, y) => Math.max(0.7 * Math.max(Math.abs(x), Math.abs(y)), 2.6 * Math.min(Math.abs(x), Math.abs(y))),
  (x, y) => 0.75 * (Math.abs(x) + Math.abs(y)),
  (x, y) => SYMBOLS[1](x, -y),
  (x, y) => SYMBOLS[3]((x + y) / Math.SQRT2, (x - y) / Math.SQRT2),
  (x, y) => Math.abs(Math.hypot(x, y) - 0.9) / 0.3,
];

/**
 * The pixels of a symbol: their offsets from its middle in an image `stride` wide, and their cover out of 256.
 * @param {number} symbol
 * @param {number} radius
 * @param {number} stride
 */
function stencil(symbol, radius, stride) {
  const reach = Math.ceil(1.5 * radius);
  const pixels = [];
  for (let y = -reach; y <= reach; y++) {
    for (let x = -reach; x <= reach; x++) {
      let cover = 0;
      for (let i = 0; i < 16; i++) {
        if (SYMBOLS[symbol]((x + ((i & 3) - 1.5) / 4) / radius, (y + ((i >> 2) - 1.5) / 4) / radius) <= 1) cover += 16;
      }
      if (cover > 0) pixels.push(y * stride + x, cover);
    }
  }
  return Int32Array.from(pixels);
}

/** @param {number[]} rgb */
export const pixelOf = ([red, green, blue]) => red | (green << 8) | (blue << 16);

/** Room around the box for the parts of symbols that stick out of it, in CSS pixels. */
const BLEED = 12;
/** Transparent, and white for the edges of points to blend with. */
const CLEAR = 0x00ffffff;

/** A sheet for points, which is clear where there are none. */
export class Dots {
  sheet = create("canvas");
  image = new ImageData(1, 1);
  pixels = new Int32Array(1);
  /** @type {Box} */
  box = { left: 0, top: 0, width: 0, height: 0 };

  /** @param {Box} box */
  clear(box) {
    const [width, height] = [box.width, box.height].map((length) => Math.ceil((Math.max(0, length) + 2 * BLEED) * devicePixelRatio));
    if (width !== this.image.width || height !== this.image.height) {
      Object.assign(this.sheet, { width, height });
      this.image = new ImageData(width, height);
      this.pixels = new Int32Array(this.image.data.buffer);
    }
    this.box = box;
    this.pixels.fill(CLEAR);
  }

  /**
   * @param {Cloud} cloud
   * @param {Iterable<number>} order
   * @param {number} radius
   * @param {Int32Array | number} colours a pixel for each row, or one for all
   * @param {Uint8Array | null} symbols
   */
  stamp({ xs, ys }, order, radius, colours, symbols = null) {
    const { pixels, box } = this;
    const [ratio, stride] = [devicePixelRatio, this.image.width];
    /** @type {Int32Array[]} */
    const stencils = [];
    for (const row of order) {
      const x = xs[row] - box.left;
      const y = ys[row] - box.top;
      if (!(x >= 0 && x <= box.width && y >= 0 && y <= box.height)) continue;
      const symbol = symbols ? symbols[row] : 0;
      const shape = (stencils[symbol] ??= stencil(symbol, radius * ratio, stride));
      const colour = typeof colours === "number" ? colours : colours[row];
      const middle = Math.floor((y + BLEED) * ratio) * stride + Math.floor((x + BLEED) * ratio);
      for (let i = 0; i < shape.length; i += 2) {
        const at = middle + shape[i];
        const cover = shape[i + 1];
        // Red and blue are far enough apart in a pixel to be blended in one product.
        const redBlue = (Math.imul(colour & 0xff00ff, cover) + Math.imul(pixels[at] & 0xff00ff, 256 - cover)) >>> 8;
        const green = ((colour & 0xff00) * cover + (pixels[at] & 0xff00) * (256 - cover)) >>> 8;
        pixels[at] = 0xff000000 | (redBlue & 0xff00ff) | (green & 0xff00);
      }
    }
  }

  /** @param {CanvasRenderingContext2D} context */
  show(context) {
    this.sheet.getContext("2d")?.putImageData(this.image, 0, 0);
    context.save();
    context.resetTransform();
    context.drawImage(this.sheet, Math.round((this.box.left - BLEED) * devicePixelRatio), Math.round((this.box.top - BLEED) * devicePixelRatio));
    context.restore();
  }
}

/**
 * A radius at which `count` points neither vanish nor bury each other.
 * @param {Box} box
 * @param {number} count
 */
export const dotRadius = (box, count) => Math.min(4.5, Math.max(1.3, 0.27 * Math.sqrt((box.width * box.height) / count) || 0));
