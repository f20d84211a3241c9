// What the pointer and the keys do on the plan.
import { byId, dropdown, segments } from "./dom.js";
import { refreshEntries } from "./entries.js";
import { setEdge } from "./forms.js";
import { frame } from "./frame.js";
import { cardOf, halfSides, nameOf, placeOf, removeItem, reveal, select } from "./items.js";
import { addLoad } from "./loads.js";
import { addPart, isPart, partChoices } from "./parts.js";
import { between, shifted, snapped, step } from "./snapping.js";
import { emit, get, set, state } from "./state.js";
import { phrase, place, say, withUnit } from "./text.js";

const TOOLS = {
  select: phrase("Select"),
  point: phrase("Point"),
  line: phrase("Line"),
  patch: phrase("Patch"),
};
const POINTS = ["point", "column"];
const AREAS = ["patch", "opening", "zone"];
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const TREMOR = 3; // pixels: a press that moves less only selects
let tool = "select";
let gesture = null; // takes the pointer's place, while a button is down
let held = null; // the item that it draws or moves

const itemOf = ({ dataset }) => [dataset.group, Number(dataset.index)];

function move(item, where, details) {
  const given = get(item);
  if (JSON.stringify([given.x, given.y]) === JSON.stringify([where.x, where.y])) return;
  Object.assign(given, where);
  refreshEntries(cardOf(item));
  emit("edit", { now: true, ...details });
}

function shiftedBy(item, { x, y }, dx, dy) {
  const [halfX, halfY] = halfSides(item);
  return { x: shifted(x, dx, "x", halfX), y: shifted(y, dy, "y", halfY) };
}

function movingGesture(item, ends, [startX, startY]) {
  const from = placeOf(item);
  const stretch = (axis, end, value, start) =>
    Array.isArray(from[axis])
      ? between(from[axis][1 - end], value, axis)
      : shifted(from[axis], value - start, axis);
  let hasLeft = false;
  return ([toX, toY], since) => {
    hasLeft ||= Math.hypot(toX - startX, toY - startY) * frame.scale > TREMOR;
    if (!hasLeft) return;
    const where = ends
      ? { x: stretch("x", ends[0], toX, startX), y: stretch("y", ends[1], toY, startY) }
      : shiftedBy(item, from, toX - startX, toY - startY);
    move(item, where, { since });
  };
}

function drawingGesture(kind, start) {
  state.selected = "";
  const [x0, y0] = [snapped(start[0], "x"), snapped(start[1], "y")];
  const shapeAt = ([x, y]) => {
    if (POINTS.includes(kind)) return { x: snapped(x, "x"), y: snapped(y, "y") };
    const [isArea, isAlongX] = [AREAS.includes(kind), Math.abs(x - x0) >= Math.abs(y - y0)];
    return {
      x: isArea || isAlongX ? between(x0, x, "x") : x0,
      y: isArea || !isAlongX ? between(y0, y, "y") : y0,
    };
  };
  held = (isPart(kind) ? addPart : addLoad)(kind, shapeAt(start));
  const draw = (to, since) => move(held, shiftedBy(held, shapeAt(to), 0, 0), { since });
  draw(start);
  return draw;
}

function choosePoint([x, y]) {
  state.selected = "";
  set(["points", 0], [snapped(x, "x"), snapped(y, "y")]);
  refreshEntries(byId("point-form"));
  emit("edit", { now: true });
}

function cycleEdge(node) {
  const side = Number(node.dataset.side);
  // A guided edge is rare, and is chosen in the form.
  const letters = Object.entries(state.options.edges)
    .filter(([, kind]) => kind.holds_deflection || !kind.holds_slope)
    .map(([letter]) => letter);
  setEdge(side, letters[(letters.indexOf(state.case.plate.edges[side]) + 1) % letters.length]);
}

function press(event) {
  if (event.button !== 0) return;
  const start = frame.fromEvent(event);
  const [edge, shape] = [".edge", ".shape"].map((selector) => event.target.closest(selector));
  const reach = (tool === "select" ? 0 : 20) / frame.scale;
  const isOnPlate = [frame.a, frame.b].every(
    (side, i) => -reach <= start[i] && start[i] <= side + reach,
  );
  if (edge && tool === "select") return cycleEdge(edge);
  // Only the server can read a side such as 12'-6", so the plan may then be out of scale.
  if (state.isRefused && ["a", "b"].some((side) => typeof get(["plate", side]) !== "number"))
    return;
  if (!((shape && tool === "select") || isOnPlate)) return;
  state.dragging = true;
  byId("hover").replaceChildren();
  byId("overlay").setPointerCapture(event.pointerId);
  if (tool !== "select") {
    gesture = drawingGesture(tool, start);
  } else if (shape) {
    event.preventDefault();
    held = itemOf(shape);
    gesture = movingGesture(held, event.target.dataset.ends, start);
    shape.focus({ preventScroll: true });
    select(held);
  } else {
    gesture = choosePoint;
    choosePoint(start);
  }
}

/** With Shift, the tool stays in hand. */
function release({ shiftKey }) {
  if (!gesture) return;
  state.dragging = false;
  if (tool !== "select") {
    if (!shiftKey) takeTool("select");
    emit("items"); // a line may have turned, and then has other entries
  }
  if (held) reveal(held);
  [gesture, held] = [null, null];
  emit("edit", { now: true });
}

/** The value at the nearest node of the map, with that node's own coordinates. */
function hover([x, y]) {
  const { view } = state;
  if (!view || x < 0 || y < 0 || x > frame.a || y > frame.b) return "";
  const { nx, ny, nodes, singular } = view.map;
  const [i, j] = [Math.round((x / frame.a) * (nx - 1)), Math.round((y / frame.b) * (ny - 1))];
  const value = singular.includes(j * nx + i)
    ? say("singular")
    : withUnit(nodes[j * nx + i], view.field);
  return `${view.field} ${place((i * frame.a) / (nx - 1), (j * frame.b) / (ny - 1))} = ${value}`;
}

function key(event) {
  const { dataset } = event.target;
  const item = dataset.group && itemOf(event.target);
  if (dataset.side && ["Enter", " "].includes(event.key)) {
    cycleEdge(event.target);
  } else if (item && event.key in ARROWS) {
    const [dx, dy] = ARROWS[event.key].map((sign) => sign * step() * (event.shiftKey ? 5 : 1));
    select(item);
    move(item, shiftedBy(item, placeOf(item), dx, dy), { path: [nameOf(item)] });
  } else if (item && ["Delete", "Backspace"].includes(event.key)) {
    removeItem(item);
  } else {
    return;
  }
  event.preventDefault();
}

function takeTool(name) {
  tool = name;
  byId("overlay").classList.toggle("drawing", name !== "select");
  byId("part-tool").value = isPart(name) ? name : "select";
  byId("part-tool").classList.toggle("primary", isPart(name));
  for (const button of byId("tools").children)
    button.setAttribute("aria-pressed", button.dataset.value === name);
}

export function buildTools() {
  const loads = Object.entries(TOOLS).map(([name, label]) => [name, say(label)]);
  segments(byId("tools"), loads, tool, takeTool);
  const onchange = ({ target }) => takeTool(target.value);
  const choices = [["select", say("Draw a part…")], ...partChoices()];
  const attributes = { id: "part-tool", "aria-label": say("Draw a part…"), onchange };
  byId("part-tool").replaceWith(dropdown(attributes, choices, "select"));
  takeTool(tool);
}

export function watchPlan() {
  const overlay = byId("overlay");
  overlay.addEventListener("pointerdown", press);
  overlay.addEventListener("pointermove", (event) => {
    gesture?.(frame.fromEvent(event), event.timeStamp);
    if (!gesture) byId("hover").textContent = hover(frame.fromEvent(event));
  });
  overlay.addEventListener("pointerleave", () => byId("hover").replaceChildren());
  overlay.addEventListener("pointerup", release);
  overlay.addEventListener("pointercancel", release);
  overlay.addEventListener("keydown", key);
}
