/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
export function find(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page has no ${kind.name} #${id}`);
  return element;
}

/** @param {string} id */
export const byId = (id) => find(id, HTMLElement);

/** @param {string} id */
export const menu = (id) => find(id, HTMLSelectElement);

/** @param {string} id */
export const input = (id) => find(id, HTMLInputElement);

/**
 * Strings among the children become text, never markup.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {NoInfer<Partial<HTMLElementTagNameMap[K]>>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function create(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * Clears a canvas, and returns a context that is as sharp as the screen and measures in CSS pixels.
 * @param {HTMLCanvasElement} canvas
 */
export function surface(canvas, width = canvas.clientWidth, height = canvas.clientHeight) {
  const across = Math.round(width * devicePixelRatio);
  const down = Math.round(height * devicePixelRatio);
  if (canvas.width !== across || canvas.height !== down) [canvas.width, canvas.height] = [across, down];
  const context = canvas.getContext("2d");
  if (!context) throw new Error("this browser cannot draw on a canvas");
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.clearRect(0, 0, width + 1, height + 1);
  context.font = `11px ${getComputedStyle(document.body).fontFamily}`;
  return context;
}

/**
 * A canvas of a fixed size, drawn once.
 * @param {number} width
 * @param {number} height
 * @param {(context: CanvasRenderingContext2D) => void} draw
 */
export function picture(width, height, draw) {
  const canvas = create("canvas");
  Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
  draw(surface(canvas, width, height));
  return canvas;
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {number[][]} corners
 * @param {string} colour
 * @param {number[]} dashes
 */
export function strokeLine(context, corners, colour, width = 1, dashes = []) {
  context.beginPath();
  for (const [x, y] of corners) context.lineTo(x, y);
  Object.assign(context, { strokeStyle: colour, lineWidth: width });
  context.setLineDash(dashes);
  context.stroke();
  context.setLineDash([]);
}

/**
 * Starts a path with a circle, to be filled or stroked.
 * @param {CanvasRenderingContext2D} context
 * @param {number} x
 * @param {number} y
 * @param {number} radius
 */
export function circle(context, x, y, radius) {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
}

/**
 * Returns a function that runs `work` before the next frame, once however often it is called.
 * @param {() => void} work
 */
export function perFrame(work) {
  let waiting = false;
  return () => {
    if (waiting) return;
    waiting = true;
    requestAnimationFrame(() => {
      waiting = false;
      work();
    });
  };
}

/** @type {Record<string, [number, number] | undefined>} */
export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @type {Record<string, number | undefined>} */
export const ZOOM_KEYS = { "+": 1.3, "=": 1.3, "-": 1 / 1.3 };

/**
 * @param {HTMLElement} element
 * @param {(factor: number, event: WheelEvent) => void} zoom
 */
export function onWheel(element, zoom) {
  element.addEventListener("wheel", (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    // A pinch on a touchpad arrives as small steps with Ctrl held.
    zoom(Math.exp(-Math.max(-200, Math.min(200, pixels)) * (event.ctrlKey ? 0.006 : 0.002)), event);
  }, { passive: false });
}

/**
 * @param {HTMLElement} element
 * @param {(event: KeyboardEvent) => boolean} handle says whether it used the key
 */
export function onKey(element, handle) {
  element.addEventListener("keydown", (event) => {
    if (!event.ctrlKey && !event.metaKey && !event.altKey && handle(event)) event.preventDefault();
  });
}

/**
 * Draws a canvas when its size changes, and returns a function to draw it again.
 * One that is far from view waits, so that a long page opens and moves as fast as a short one.
 * @param {HTMLCanvasElement} canvas
 * @param {() => void} draw
 */
export function whenInView(canvas, draw) {
  let [near, stale] = [false, true];
  const refresh = () => {
    stale = !near;
    if (near) draw();
  };
  new ResizeObserver(refresh).observe(canvas);
  new IntersectionObserver((entries) => {
    near = entries[entries.length - 1].isIntersecting;
    if (stale) refresh();
  }, { rootMargin: "300px" }).observe(canvas);
  addEventListener("beforeprint", draw);
  return refresh;
}
