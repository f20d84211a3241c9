// Draws the plan: the map, the edges, the loads and the peaks.
import { drawLegend, paintMap } from "./colours.js";
import { byId, svg } from "./dom.js";
import { EDGE_NAMES } from "./forms.js";
import { fitFrame, frame, roundStep } from "./frame.js";
import { caption, shapes, spreadLoads } from "./shapes.js";
import { state } from "./state.js";
import { brief, say, shown, unitOf } from "./text.js";

const HATCH = 9;

function edge(side) {
  const letter = state.case.plate.edges[side];
  const [dx, dy] = [
    [-1, 0],
    [0, 1],
    [1, 0],
    [0, -1],
  ][side];
  const end = dx > 0 || dy < 0 ? 1 : 0; // the right and top edges lie at the far side
  const [[x0, y0], [x1, y1]] = [0, 1].map((t) =>
    frame.toPixels(frame.a * (dx ? end : t), frame.b * (dx ? t : end)),
  );
  const shifted = (by) => `M${x0 + by * dx} ${y0 + by * dy}L${x1 + by * dx} ${y1 + by * dy}`;
  const count = Math.max(Math.round(Math.hypot(x1 - x0, y1 - y0) / HATCH), 1);
  const hatches = Array.from({ length: count + 1 }, (_, k) => {
    const reach = HATCH * (dx - dy);
    return `M${x0 + ((x1 - x0) * k) / count} ${y0 + ((y1 - y0) * k) / count}l${reach} ${-reach}`;
  });
  const kind = state.options.edges[letter] ?? { word: letter };
  const label = `${say(EDGE_NAMES[side])}: ${say(kind.word)}`;
  return svg(
    "g",
    {
      id: `plan-edge-${side}`,
      class: "edge",
      "data-side": side,
      role: "button",
      tabindex: 0,
      "aria-label": label,
    },
    svg("title", {}, label),
    svg("path", { class: "target", d: shifted(8) }),
    svg("path", {
      d: shifted(0),
      "stroke-width": kind.holds_deflection ? 2.5 : 0.7,
      "stroke-linecap": "square",
    }),
    kind.holds_deflection !== kind.holds_slope &&
      svg("path", {
        d: shifted(7),
        "stroke-width": 1.4,
        "stroke-dasharray": kind.holds_slope ? "16 4 2 4" : "7 5",
      }),
    kind.holds_deflection && kind.holds_slope && svg("path", { d: hatches.join("") }),
  );
}

function rulers() {
  const step = roundStep(46);
  const stops = (side) =>
    Array.from({ length: Math.floor(side / step + 1e-9) + 1 }, (_, k) => k * step);
  const text = (x, y, anchor, words) => svg("text", { x, y, "text-anchor": anchor }, words);
  const unit = unitOf("length").name;
  const [right, top] = frame.toPixels(frame.a, frame.b);
  return [
    ...stops(frame.a).map((x) =>
      text(frame.toPixels(x, 0)[0], frame.bottom + 28, "middle", brief(x, "length", 6)),
    ),
    ...stops(frame.b).map((y) =>
      text(frame.left - 18, frame.toPixels(0, y)[1] + 4, "end", brief(y, "length", 6)),
    ),
    text(right, frame.bottom + 44, "end", `x (${unit})`),
    text(frame.left - 12, top - 16, "end", `y (${unit})`),
  ];
}

function peakMarks({ extrema, field, map }) {
  return [
    ["max", -1],
    ["min", 1],
  ].map(([side, direction]) => {
    const peak = extrema[side].usable;
    if (!(Math.abs(peak.value) > 0.01 * Math.max(-map.low, map.high))) return null;
    const [x, y] = frame.toPixels(peak.x, peak.y);
    const inward = (peak.x < 0.1 * frame.a) - (peak.x > 0.9 * frame.a);
    const text = shown(peak.value, field) + (extrema[side].singular ? "*" : "");
    return svg(
      "g",
      { class: "peak" },
      svg("path", { d: `M${x} ${y + 7 * direction}l6 ${-11 * direction}h-12z` }),
      caption(
        [x + 9 * inward, y + (peak.y < 0.1 * frame.b ? -11 : 20)],
        text,
        ["end", "middle", "start"][inward + 1],
      ),
    );
  });
}

function guides({ point }) {
  const [x, y] = frame.toPixels(point.x, point.y);
  const d = `M${frame.left} ${y}h${frame.a * frame.scale}M${x} ${frame.bottom}v${-frame.b * frame.scale}`;
  return [
    svg("path", { class: "guide", d }),
    svg("circle", { class: "guide", cx: x, cy: y, r: 4, "stroke-dasharray": "none" }),
  ];
}

export function drawOverlay() {
  if (!state.dragging) fitFrame();
  const overlay = byId("overlay");
  const focused = overlay.contains(document.activeElement) ? document.activeElement.id : "";
  const { view } = state;
  const layers = [
    rulers(),
    spreadLoads(),
    view && guides(view),
    [0, 1, 2, 3].map(edge),
    shapes(),
    view && peakMarks(view),
  ];
  overlay.replaceChildren(...layers.flat().filter(Boolean));
  byId(focused)?.focus({ preventScroll: true });
}

export function drawPlan() {
  drawOverlay();
  const [width, height] = [frame.a * frame.scale, frame.b * frame.scale];
  Object.assign(byId("map").style, {
    left: `${frame.left}px`,
    top: `${frame.bottom - height}px`,
    width: `${width}px`,
    height: `${height}px`,
    opacity: state.view ? "" : 0,
  });
  if (!state.view) return;
  const density = state.dragging ? 0.6 : Math.min(devicePixelRatio * 1.5, 2);
  paintMap(Math.ceil(width * density), Math.ceil(height * density));
  drawLegend();
}
