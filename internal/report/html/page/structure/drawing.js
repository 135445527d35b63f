// A scene as balls and sticks, painted from the back to the front.

/** @import { Rgb, Scene, Site, Stick, Vec } from "../types.js" */
import { data } from "../data/archive.js";
import { kinds } from "../data/structures.js";
import { circle, strokeLine, surface } from "../dom.js";
import { MARKED } from "../plot/chart.js";
import { WHITE, css, mix, rgbOf } from "../plot/colours.js";
import { distance, dot, plus, scaled } from "./vector.js";

/**
 * The atoms fill the canvas when seen along `fitted`, and keep that scale as they turn.
 * @typedef {{axes: Vec[], fitted: Vec[], colourOf: (atom: number) => Rgb, bonds: boolean, cell: boolean, magnification?: number}} Look
 */
/** @typedef {{depth: number, paint: () => void}} Stroke */

/** @type {Rgb} */
const STICK = [150, 155, 164];
/** @type {Rgb} */
const HYDROGEN_BOND = [40, 60, 90];
/** @type {Rgb} */
const BLACK = [0, 0, 0];
/** An edge of the cell is drawn in pieces, so that it passes behind some atoms and in front of others. */
const EDGE_PIECES = 12;
/** A picture has at most so many pixels to the Å. */
const LARGEST_SCALE = 48;
/** Corners of the cell that lie farther out than this, as in a box of vacuum, may leave the picture. */
const NEAR_CELL = 1.5;
/** A motif's atoms and bonds glow in this colour, which is no element's, to so many Å beyond them. */
export const GLOW = "#ffc400";
const GLOW_WIDTH = 0.2;

/** @type {(elements: number[]) => (atom: number) => Rgb} */
export const elementColours = (elements) => (atom) => rgbOf(kinds[elements[atom]].colour);

/** Puts the strokes of a scene on a canvas. */
class Painter {
  /** @type {Stroke[]} */
  strokes = [];

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Scene} scene
   * @param {Look} look
   */
  constructor(canvas, scene, look) {
    this.context = surface(canvas);
    this.scene = scene;
    this.look = look;
    const size = [canvas.clientWidth, canvas.clientHeight];
    const corners = look.cell ? scene.edges.flat().filter((corner) => distance(corner, scene.focus) < NEAR_CELL * scene.reach) : [];
    const halves = [0, 1].map((axis) =>
      Math.max(scene.cutoff + 0.1, ...[...scene.sites.map(({ at }) => at), ...corners].map((at) => Math.abs(dot(look.fitted[axis], plus(at, scene.focus, -1))) + 0.6)));
    this.middle = size.map((length) => length / 2);
    this.scale = (look.magnification ?? 1) * Math.min(LARGEST_SCALE, ...halves.map((half, axis) => this.middle[axis] / half));
  }

  /** @type {(at: Vec) => Vec} */
  project = (at) => {
    const [x, y, z] = this.look.axes.map((axis) => dot(axis, plus(at, this.scene.focus, -1)));
    return [this.middle[0] + this.scale * x, this.middle[1] - this.scale * y, z];
  };

  /** @param {Site} site */
  radiusOf = (site) => (site.faded ? 0.6 : 1) * kinds[this.scene.elements[site.index]].radius;

  /** @param {Site} site */
  isMarked = (site) => !site.faded && this.scene.marked.has(site.index);

  /** @type {(faded: boolean | undefined, depth: number) => number} */
  haze = (faded, depth) => (faded ? 0.68 : Math.min(0.6, Math.max(0, 0.12 - (0.36 * depth) / this.scene.reach)));

  /**
   * A glow around nearly every atom singles out none, and is paler.
   * @param {number} depth
   */
  glow(depth) {
    const paleness = this.scene.marked.size < 0.8 * this.scene.elements.length ? 0.15 : 0.55;
    return css(mix(mix(rgbOf(GLOW), WHITE, paleness), WHITE, this.haze(false, depth)));
  }

  /**
   * @param {Vec} from
   * @param {Vec} to
   * @param {(depth: number) => string} colour
   * @param {number} width
   * @param {number[]} dashes
   * @param {number} lift towards the eye, in the order of painting
   */
  addLine(from, to, colour, width, dashes = [], lift = 0) {
    const ends = [this.project(from), this.project(to)];
    const depth = (ends[0][2] + ends[1][2]) / 2;
    this.strokes.push({ depth: depth + lift, paint: () => strokeLine(this.context, ends, colour(depth), width, dashes) });
  }

  /** @param {Stick} stick */
  addStick({ from, to, hydrogen, loose }) {
    const [along, length, faded] = [plus(to.at, from.at, -1), distance(from.at, to.at), from.faded || to.faded];
    const colour = (/** @type {number} */ depth) => css(mix(hydrogen ? HYDROGEN_BOND : STICK, WHITE, this.haze(faded, depth)));
    const width = this.scale * data.structures.bondWidth * (faded ? 0.6 : 1);
    const [start, end] = [plus(from.at, along, this.radiusOf(from) / length), plus(to.at, along, -this.radiusOf(to) / length)];
    if (!loose && this.isMarked(from) && this.isMarked(to)) this.addLine(start, end, (depth) => this.glow(depth), width + 1.4 * GLOW_WIDTH * this.scale, [], -1.2);
    if (hydrogen) return this.addLine(start, end, colour, Math.max(1.2, 0.55 * width), [0.1, Math.max(3, 1.1 * width)]);
    const middle = plus(from.at, along, 0.5);
    this.addLine(start, middle, colour, width);
    if (!loose) this.addLine(end, middle, colour, width);
  }

  /** @param {Site} site */
  addBall(site) {
    const [{ context }, [x, y, depth], radius] = [this, this.project(site.at), this.scale * this.radiusOf(site)];
    const haze = this.haze(site.faded, depth);
    /** @type {(towards: Rgb, t: number) => string} */
    const shade = (towards, t) => css(mix(mix(this.look.colourOf(site.index), towards, t), WHITE, haze));
    const paint = () => {
      const light = context.createRadialGradient(x - 0.35 * radius, y - 0.35 * radius, 0, x, y, radius);
      light.addColorStop(0, shade(WHITE, 0.5));
      light.addColorStop(0.6, shade(WHITE, 0));
      light.addColorStop(1, shade(BLACK, 0.2));
      circle(context, x, y, radius);
      Object.assign(context, { fillStyle: light, strokeStyle: shade(BLACK, 0.55), lineWidth: 0.6 });
      context.fill();
      context.stroke();
      if (!site.centre) return;
      circle(context, x, y, radius + 3);
      Object.assign(context, { strokeStyle: MARKED, lineWidth: 2.5 });
      context.stroke();
    };
    const paintGlow = () => {
      circle(context, x, y, radius + Math.max(2, GLOW_WIDTH * this.scale));
      context.fillStyle = this.glow(depth);
      context.fill();
    };
    this.strokes.push({ depth, paint }, ...(this.isMarked(site) ? [{ depth: depth - 0.8, paint: paintGlow }] : []));
  }

  /** @param {[Vec, Vec]} edge */
  addEdge([from, to]) {
    const step = scaled(plus(to, from, -1), 1 / EDGE_PIECES);
    for (let i = 0; i < EDGE_PIECES; i++) this.addLine(plus(from, step, i), plus(from, step, i + 1), () => data.palettes.cell[0], 0.8);
  }

  drawSphere() {
    const [{ context }, [x, y], radius] = [this, this.project(this.scene.focus), this.scale * this.scene.cutoff];
    const rim = context.createRadialGradient(x, y, 0.75 * radius, x, y, radius);
    rim.addColorStop(0, `${MARKED}00`);
    rim.addColorStop(1, `${MARKED}18`);
    circle(context, x, y, radius);
    Object.assign(context, { fillStyle: rim, strokeStyle: `${MARKED}90`, lineWidth: 1 });
    context.fill();
    context.stroke();
  }
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Scene} scene
 * @param {Look} look
 */
export function drawScene(canvas, scene, look) {
  const painter = new Painter(canvas, scene, look);
  painter.context.lineCap = "round";
  for (const site of scene.sites) painter.addBall(site);
  for (const stick of look.bonds ? scene.sticks : []) painter.addStick(stick);
  for (const edge of look.cell ? scene.edges : []) painter.addEdge(edge);
  for (const { paint } of painter.strokes.sort((a, b) => a.depth - b.depth)) paint();
  if (scene.cutoff > 0) painter.drawSphere();
  return painter.context;
}
