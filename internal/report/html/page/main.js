import { find } from "./dom.js";
import { startControls } from "./map/controls.js";
import { startGestures } from "./map/gestures.js";
import { MapView } from "./map/map.js";
import { startSweep } from "./map/sweep.js";
import { startPaint } from "./plot/paint.js";
import { startParity } from "./plot/parity.js";
import { startPlots } from "./plot/series.js";
import { startCards } from "./reading/cards.js";
import { startDownloads } from "./reading/download.js";
import { startFocus } from "./reading/focus.js";
import { startMoving } from "./reading/moving.js";
import { startSelection } from "./reading/selection.js";
import { flush } from "./state.js";
import { startInspector } from "./structure/inspector.js";

// Watchers run in this order: the points move, then get their colours, then are drawn.
startControls();
startSweep();
startPaint();
const mapView = new MapView(find("map", HTMLCanvasElement));
startGestures(mapView);
startParity();
startPlots();
startCards();
startFocus();
startMoving();
startSelection();
startDownloads();
startInspector();
flush();

// For scripts that drive the page: where in the window a sample's point is.
window.soapmap = {
  position(row) {
    const { left, top } = mapView.canvas.getBoundingClientRect();
    return { x: left + mapView.cloud.xs[row], y: top + mapView.cloud.ys[row] };
  },
};
document.body.dataset.ready = "true";
