/** @import { Rgb, Scene, Site, Vec } from "./types.js" */
import { MUTED } from "./chart.js";
import { css, mix, rgbOf } from "./colours.js";
import { data } from "./data.js";
import { ARROWS, ZOOM_KEYS, circle, onKey, onWheel, perFrame, strokeLine, surface } from "./dom.js";
import { counted, rounded } from "./format.js";
import { distance, dot, plus, scaled } from "./vector.js";

/**
 * The colours that chemists expect.
 * @type {Record<string, string | undefined>}
 */
const ELEMENT_COLOURS = {
  H: "#e3e5e8", B: "#f2a9a9", C: "#6b7078", N: "#3b5fe0", O: "#e5352b", F: "#8fd957", Si: "#e3b778", P: "#f58a1f",
  S: "#f0d830", Cl: "#35c24a", Fe: "#d06a35", Cu: "#c27d3a", Br: "#a02c2c", Ag: "#bfc3c9", I: "#8d2a9c", Au: "#f0c530",
};
/** @type {Rgb} */
const WHITE = [255, 255, 255];
const CENTRE_COLOUR = "#d7263d";
const BOND_WIDTH = 0.17;
const RADIANS_PER_PIXEL = 0.01;

/**
 * Other elements get hues that are far from those of their neighbours in the table.
 * @param {number} element
 * @returns {Rgb}
 */
export function elementColour(element) {
  const known = ELEMENT_COLOURS[data.structures.symbols[element]];
  const channel = (/** @type {number} */ shift) => Math.round(155 + 75 * Math.cos(2.4 * element + shift));
  return known ? rgbOf(known) : [channel(0), channel(2.1), channel(4.2)];
}

/** A structure in 3D: balls and sticks, painted from the back to the front. */
export class Viewer {
  /** @type {Scene | null} */
  scene = null;
  /** @type {(atom: number) => Rgb} */
  colourOf = () => WHITE;
  options = { bonds: true, cell: true };
  /** The screen's right, up and outward directions. @type {Vec[]} */
  axes = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
  magnification = 1;
  drawSoon = perFrame(() => this.draw());

  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.canvas = canvas;
    this.turn(0.35, 0.25);
    canvas.onpointerdown = (event) => canvas.setPointerCapture(event.pointerId);
    canvas.onpointermove = (event) => {
      if (canvas.hasPointerCapture(event.pointerId)) this.turn(event.movementX * RADIANS_PER_PIXEL, event.movementY * RADIANS_PER_PIXEL);
    };
    onWheel(canvas, (factor) => this.zoom(factor));
    onKey(canvas, ({ key }) => {
      const [arrow, factor] = [ARROWS[key], ZOOM_KEYS[key]];
      if (arrow) this.turn(0.15 * arrow[0], 0.15 * arrow[1]);
      if (factor) this.zoom(factor);
      return Boolean(arrow || factor);
    });
    new ResizeObserver(() => this.draw()).observe(canvas);
  }

  /**
   * Turns the front of the structure to the right and down, by angles in radians.
   * @param {number} right
   * @param {number} down
   */
  turn(right, down) {
    for (const [axis, angle] of [[0, right], [1, -down]]) {
      const [side, outward] = [this.axes[axis], this.axes[2]];
      this.axes[axis] = plus(scaled(side, Math.cos(angle)), outward, Math.sin(angle));
      this.axes[2] = plus(scaled(outward, Math.cos(angle)), side, -Math.sin(angle));
    }
    this.drawSoon();
  }

  /** @param {number} factor */
  zoom(factor) {
    this.magnification = Math.min(20, Math.max(0.2, this.magnification * factor));
    this.drawSoon();
  }

  draw() {
    const { scene, canvas } = this;
    const context = surface(canvas);
    const [width, height] = [canvas.clientWidth, canvas.clientHeight];
    Object.assign(context, { fillStyle: MUTED, textAlign: "center", lineCap: "round" });
    if (!scene) {
      context.fillText("This page has no room for this structure.", width / 2, height / 2);
      return;
    }
    const scale = (this.magnification * Math.min(width, height)) / 2 / scene.reach;
    /** @type {(at: Vec) => Vec} */
    const project = (at) => {
      const [x, y, z] = this.axes.map((axis) => dot(axis, plus(at, scene.focus, -1)));
      return [width / 2 + scale * x, height / 2 - scale * y, z];
    };
    const strokes = this.strokes(context, scene, project, scale);
    for (const { paint } of strokes.sort((a, b) => a.depth - b.depth)) paint();
    if (scene.cutoff > 0) drawSphere(context, project(scene.focus), scale * scene.cutoff);
    const caption = [
      scene.cutoff > 0 ? `${counted(scene.sites.filter((site) => !site.faded).length - 1, "neighbour")} within ${rounded(scene.cutoff)} Å` : "",
      scene.omitted > 0 ? `${counted(scene.omitted, "outer atom")} not drawn` : "",
    ].filter(Boolean).join("; ");
    Object.assign(context, { fillStyle: MUTED, strokeStyle: "white", lineWidth: 3, textAlign: "left", lineJoin: "round" });
    context.strokeText(caption, 1, height - 4);
    context.fillText(caption, 1, height - 4);
    canvas.setAttribute("aria-description", caption);
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Scene} scene
   * @param {(at: Vec) => Vec} project
   * @param {number} scale pixels per Å
   */
  strokes(context, scene, project, scale) {
    /** @type {{depth: number, paint: () => void}[]} */
    const strokes = [];
    const radiusOf = (/** @type {Site} */ site) => (site.faded ? 0.6 : 1) * (0.14 + 0.25 * data.structures.radii[scene.structure.elements[site.index]]);
    /** @type {(site: Site, depth: number) => number} */
    const haze = (site, depth) => (site.faded ? 0.74 : Math.max(0, 0.12 - (0.3 * depth) / scene.reach));
    /** @type {(from: Vec, to: Vec, colour: (depth: number) => string, width: number) => void} */
    const addLine = (from, to, colour, width) => {
      const ends = [project(from), project(to)];
      const depth = (ends[0][2] + ends[1][2]) / 2;
      strokes.push({ depth, paint: () => strokeLine(context, ends, colour(depth), width) });
    };
    for (const site of scene.sites) {
      const at = project(site.at);
      strokes.push({ depth: at[2], paint: () => drawBall(context, at, scale * radiusOf(site), this.colourOf(site.index), haze(site, at[2]), site.centre) });
    }
    for (const [a, b] of this.options.bonds ? scene.bonds : []) {
      const along = plus(b.at, a.at, -1);
      const middle = plus(a.at, along, 0.5);
      const width = scale * BOND_WIDTH * (a.faded || b.faded ? 0.6 : 1);
      for (const [site, sign] of /** @type {const} */ ([[a, 1], [b, -1]])) {
        const colour = (/** @type {number} */ depth) => css(mix([150, 155, 164], WHITE, haze(b.faded ? b : a, depth)));
        addLine(plus(site.at, along, (sign * radiusOf(site)) / distance(a.at, b.at)), middle, colour, width);
      }
    }
    // In pieces, so that an edge passes behind some atoms and in front of others.
    const pieces = 12;
    for (const [from, to] of this.options.cell ? scene.edges : []) {
      const step = scaled(plus(to, from, -1), 1 / pieces);
      for (let i = 0; i < pieces; i++) addLine(plus(from, step, i), plus(from, step, i + 1), () => "#0b63b6", 1);
    }
    return strokes;
  }
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Vec} at
 * @param {number} radius
 * @param {Rgb} colour
 * @param {number} haze how far it fades to white
 * @param {boolean} marked
 */
function drawBall(context, [x, y], radius, colour, haze, marked) {
  /** @type {(towards: Rgb, t: number) => string} */
  const shade = (towards, t) => css(mix(mix(colour, towards, t), WHITE, haze));
  const light = context.createRadialGradient(x - 0.35 * radius, y - 0.35 * radius, 0, x, y, radius);
  light.addColorStop(0, shade(WHITE, 0.5));
  light.addColorStop(0.6, shade(WHITE, 0));
  light.addColorStop(1, shade([0, 0, 0], 0.2));
  circle(context, x, y, radius);
  Object.assign(context, { fillStyle: light, strokeStyle: shade([0, 0, 0], 0.55), lineWidth: 0.6 });
  context.fill();
  context.stroke();
  if (!marked) return;
  circle(context, x, y, radius + 3);
  Object.assign(context, { strokeStyle: CENTRE_COLOUR, lineWidth: 2.5 });
  context.stroke();
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Vec} at
 * @param {number} radius
 */
function drawSphere(context, [x, y], radius) {
  const rim = context.createRadialGradient(x, y, 0.75 * radius, x, y, radius);
  rim.addColorStop(0, `${CENTRE_COLOUR}00`);
  rim.addColorStop(1, `${CENTRE_COLOUR}18`);
  circle(context, x, y, radius);
  Object.assign(context, { fillStyle: rim, strokeStyle: `${CENTRE_COLOUR}90`, lineWidth: 1 });
  context.fill();
  context.stroke();
}
