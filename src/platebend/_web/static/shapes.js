// The loads and the floor's parts, as shapes on the plan.
import { svg } from "./dom.js";
import { frame } from "./frame.js";
import { halfSides, itemsIn, nameOf, parts, placeOf, titleOf } from "./items.js";
import { amountsOf } from "./loads.js";
import { get, resolved, state } from "./state.js";
import { brief, unitOf } from "./text.js";

const LEAST_HALF = 4; // pixels, of a column
const PAST_MARKS = 11; // pixels: an opening at the outline covers the edge's marks too

export const caption = ([x, y], text, anchor = "middle") =>
  svg("text", { class: "caption", x, y, "text-anchor": anchor }, text);

const rectangle = (className, [x0, y0], [x1, y1], more = {}) =>
  svg("rect", {
    class: className,
    x: Math.min(x0, x1),
    y: Math.min(y0, y1),
    width: Math.abs(x1 - x0),
    height: Math.abs(y1 - y0),
    ...more,
  });
const line = (className, [x1, y1], [x2, y2]) => svg("line", { class: className, x1, y1, x2, y2 });

/** The first and the last corner, in pixels. */
const cornersOf = ({ x, y }) =>
  [0, -1].map((end) => frame.toPixels([x].flat().at(end), [y].flat().at(end)));

function strengthOf(item) {
  const strengths = amountsOf(item);
  const amounts = strengths.map(({ key, quantity }) =>
    brief(resolved([...item, key]) ?? 0, quantity, 4),
  );
  return `${amounts.join(" → ")} ${unitOf(strengths[0]?.quantity).name}`;
}

/** A trapezoidal load's outline, which stands on one side of its rectangle. */
function ramp(item, [[x0, y0], [x1, y1]]) {
  const ends = ["q0", "q1"].map((key) => Math.abs(resolved([...item, key]) ?? 0));
  const isAlongX = (get(item).along ?? "x") === "x";
  const room = Math.min(34, Math.abs(isAlongX ? y1 - y0 : x1 - x0) / 2);
  const [first, last] = ends.map((each) => (room * each) / (Math.max(...ends) || 1));
  const d = isAlongX
    ? `M${x0} ${y0}v${-first}L${x1} ${y0 - last}V${y0}z`
    : `M${x0} ${y0}h${first}L${x0 + last} ${y1}H${x0}z`;
  return svg("path", { class: "ramp", d });
}

function loadMarks(item, corners, dimensions) {
  const [[x0, y0], [x1, y1]] = corners;
  const label = caption(
    [(x0 + x1) / 2, Math.min(y0, y1) - (dimensions ? 8 : 14)],
    strengthOf(item),
  );
  if (dimensions === 1) return [line("target", ...corners), line("", ...corners), label];
  if (dimensions === 2)
    return [rectangle("body", ...corners), "q0" in get(item) && ramp(item, corners), label];
  const cross = `M${x0 - 6} ${y0 - 6}l12 12m0 -12l-12 12`;
  return [svg("circle", { cx: x0, cy: y0, r: 9 }), svg("path", { d: cross }), label];
}

function columnMarks(item, [[x, y]]) {
  const [dx, dy] = halfSides(item).map((half) => Math.max(half * frame.scale, LEAST_HALF));
  return [
    svg("circle", { class: "target", cx: x, cy: y, r: 13 }),
    rectangle("post", [x - dx, y - dy], [x + dx, y + dy]),
  ];
}

function openingMarks(item, corners) {
  const { x, y } = placeOf(item);
  const [[x0, y0], [x1, y1]] = corners;
  const past = (isAtEdge) => (isAtEdge ? PAST_MARKS : 0);
  const low = [x0 - past(x[0] <= 0), y0 + past(y[0] <= 0)];
  const high = [x1 + past(x[1] >= frame.a), y1 - past(y[1] >= frame.b)];
  return [
    rectangle("void", low, high),
    rectangle("opening", ...corners),
    svg("path", { class: "cross", d: `M${x0} ${y0}L${x1} ${y1}M${x0} ${y1}L${x1} ${y0}` }),
  ];
}

function partMarks(item, corners) {
  const [group] = item;
  const { kind } = get(item);
  if (group === "openings") return openingMarks(item, corners);
  if (group === "zones") {
    const text = `h = ${brief(resolved([...item, "h"]) ?? 0, "thickness", 4)} ${unitOf("thickness").name}`;
    return [
      rectangle("zone", ...corners),
      caption([corners[0][0] + 4, corners[1][1] + 14], text, "start"),
    ];
  }
  if (kind === "column") return columnMarks(item, corners);
  return [
    line("target", ...corners),
    line("wall", ...corners),
    kind === "beam" && line("beam", ...corners),
  ];
}

function handles({ x, y }) {
  const [xs, ys] = [x, y].map((where) => [where].flat());
  if (xs.length * ys.length === 1) return [];
  return xs.flatMap((atX, i) =>
    ys.map((atY, j) => {
      const [cx, cy] = frame.toPixels(atX, atY);
      return svg("circle", { class: "handle", cx, cy, r: 5, "data-ends": `${i}${j}` });
    }),
  );
}

const hasPlace = (item) => ("x" in get(item) || "y" in get(item)) && placeOf(item);
export const placedItems = () => [...parts(), ...itemsIn("loads")].filter(hasPlace);
const dimensionsOf = (item) => Object.values(placeOf(item)).filter(Array.isArray).length;

function shape(item) {
  const [place, isLoad] = [placeOf(item), item[0] === "loads"];
  const marks = (isLoad ? loadMarks : partMarks)(item, cornersOf(place), dimensionsOf(item));
  return svg(
    "g",
    {
      id: `plan-${nameOf(item)}`,
      class: `shape ${isLoad ? "" : "floor"} ${nameOf(item) === state.selected ? "selected" : ""}`,
      "data-group": item[0],
      "data-index": item[1],
      tabindex: 0,
      role: "group",
      "aria-label": titleOf(item),
    },
    svg("title", {}, titleOf(item)),
    marks,
    handles(place),
  );
}

/** Areas lie under lines, and lines under points, so that each can be picked. */
export const shapes = () =>
  placedItems()
    .sort((one, other) => dimensionsOf(other) - dimensionsOf(one))
    .map(shape);

/** The trapezoidal loads that cover the whole plate, and so cannot be moved. */
export function spreadLoads() {
  const ramps = itemsIn("loads").filter(
    (item) => "q0" in get(item) && !hasPlace(item) && placeOf(item),
  );
  return ramps.flatMap((item, i) => {
    const corners = cornersOf(placeOf(item));
    const [x, y] = corners[0];
    return [ramp(item, corners), caption([x + 40, y - 40 - 15 * i], strengthOf(item), "start")];
  });
}
