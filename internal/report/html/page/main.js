import { startControls } from "./controls.js";
import { byId, find } from "./dom.js";
import { startDownloads } from "./download.js";
import { startGestures } from "./gestures.js";
import { startInspector } from "./inspector.js";
import { MapView } from "./map.js";
import { startPaint } from "./paint.js";
import { hasParity, startParity } from "./parity.js";
import { flush } from "./state.js";
import { hasSweep, startSweep } from "./sweep.js";

/** The plots take the height that the summary leaves of the window. */
function fitWindow() {
  const plots = byId("plots");
  plots.style.setProperty("--above", `${plots.offsetTop}px`);
}

byId("fit-card").hidden = !hasParity && !hasSweep;
fitWindow();
addEventListener("resize", fitWindow);

// Watchers run in this order: the points move, then get their colours, then are drawn.
startControls();
startSweep();
startPaint();
const mapView = new MapView(find("map", HTMLCanvasElement));
startGestures(mapView);
startParity();
startInspector();
startDownloads();
flush();

// For scripts that drive the page: where in the window a sample's point is.
window.soapmap = {
  position(row) {
    const { left, top } = mapView.canvas.getBoundingClientRect();
    return { x: left + mapView.cloud.xs[row], y: top + mapView.cloud.ys[row] };
  },
};
document.body.dataset.ready = "true";
