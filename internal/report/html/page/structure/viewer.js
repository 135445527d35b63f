/** @import { Rgb, Scene, Vec } from "../types.js" */
import { counted } from "../data/wording.js";
import { ARROWS, ZOOM_KEYS, onKey, onWheel, perFrame, surface } from "../dom.js";
import { MUTED } from "../plot/chart.js";
import { WHITE } from "../plot/colours.js";
import { drawScene } from "./drawing.js";
import { turned } from "./orientation.js";
import { plus, scaled } from "./vector.js";

const RADIANS_PER_PIXEL = 0.01;
const RADIANS_PER_KEY = 0.15;

/** @param {Scene} scene */
const captionOf = ({ cutoff, sites, omitted }) => [
  cutoff > 0 ? `${counted(sites.filter((site) => !site.faded).length - 1, "neighbour")} within ${Number(cutoff.toFixed(2))} Å` : "",
  omitted > 0 ? `${counted(omitted, "outer atom")} not drawn` : "",
].filter(Boolean).join("; ");

/** A structure that can be turned and magnified. */
export class Viewer {
  /** @type {Scene | null} */
  scene = null;
  /** @type {(atom: number) => Rgb} */
  colourOf = () => WHITE;
  options = { bonds: true, cell: true };
  /** How the user has turned it, from the scene's own view. @type {Vec[]} */
  turning = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
  magnification = 1;
  drawSoon = perFrame(() => this.draw());

  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.canvas = canvas;
    canvas.onpointerdown = (event) => canvas.setPointerCapture(event.pointerId);
    canvas.onpointermove = (event) => {
      if (canvas.hasPointerCapture(event.pointerId)) this.turn(event.movementX * RADIANS_PER_PIXEL, event.movementY * RADIANS_PER_PIXEL);
    };
    onWheel(canvas, (factor) => this.zoom(factor));
    onKey(canvas, ({ key }) => {
      const [arrow, factor] = [ARROWS[key], ZOOM_KEYS[key]];
      if (arrow) this.turn(RADIANS_PER_KEY * arrow[0], RADIANS_PER_KEY * arrow[1]);
      if (factor) this.zoom(factor);
      return Boolean(arrow || factor);
    });
    new ResizeObserver(() => this.draw()).observe(canvas);
  }

  /**
   * @param {number} right
   * @param {number} down
   */
  turn(right, down) {
    this.turning = turned(this.turning, right, down);
    this.drawSoon();
  }

  /** @param {number} factor */
  zoom(factor) {
    this.magnification = Math.min(20, Math.max(0.2, this.magnification * factor));
    this.drawSoon();
  }

  draw() {
    const { scene, canvas, colourOf, magnification } = this;
    if (!scene) {
      const context = Object.assign(surface(canvas), { fillStyle: MUTED, textAlign: "center" });
      context.fillText("This page has no room for this structure.", canvas.clientWidth / 2, canvas.clientHeight / 2);
      return;
    }
    const [right, up, outward] = scene.axes;
    const fitted = scene.isLong && canvas.clientHeight > canvas.clientWidth ? [scaled(up, -1), right, outward] : scene.axes;
    const axes = this.turning.map(([x, y, z]) => plus(plus(scaled(fitted[0], x), fitted[1], y), fitted[2], z));
    const [context, caption] = [drawScene(canvas, scene, { axes, fitted, colourOf, magnification, ...this.options }), captionOf(scene)];
    Object.assign(context, { fillStyle: MUTED, strokeStyle: "white", lineWidth: 3, textAlign: "left", lineJoin: "round" });
    context.strokeText(caption, 1, canvas.clientHeight - 4);
    context.fillText(caption, 1, canvas.clientHeight - 4);
    canvas.setAttribute("aria-description", caption);
  }
}
