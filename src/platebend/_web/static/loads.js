// The list of loads.
import { byId, dropdown, html } from "./dom.js";
import { boundChoice, choiceEntry, form, numberEntry } from "./entries.js";
import { currentMaterial } from "./forms.js";
import { emit, resolved, state } from "./state.js";
import { say, tidy } from "./text.js";

// For each kind: its name, and the key, label and quantity of each of its strengths.
export const KINDS = {
  uniform: ["Uniform", ["q", "q", "pressure"]],
  self_weight: ["Own weight", ["unit_weight", "γ", "unit_weight"]],
  patch: ["Patch", ["q", "q", "pressure"]],
  line: ["Line", ["p", "p", "line_force"]],
  point: ["Point", ["P", "P", "force"]],
  trapezoidal: ["Trapezoidal", ["q0", "q₀", "pressure"], ["q1", "q₁", "pressure"]],
  sinusoidal: ["Sinusoidal", ["q", "q", "pressure"], ["m", "m", ""], ["n", "n", ""]],
};
export const kindOf = (load) => (Object.hasOwn(KINDS, load.kind) ? KINDS[load.kind] : [String(load.kind)]);

function share(axis, ...fractions) {
  const side = resolved(["plate", axis === "x" ? "a" : "b"]) ?? 1;
  const places = fractions.map((fraction) => tidy(fraction * side));
  return places.length > 1 ? places : places[0];
}

function freshLoad(kind) {
  const values = {
    uniform: { q: 2000 },
    self_weight: { unit_weight: state.options.materials[currentMaterial()]?.unit_weight ?? 25000 },
    patch: { q: 10000, x: share("x", 0.2, 0.4), y: share("y", 0.2, 0.4) },
    line: { p: 6000, x: share("x", 0.2, 0.8), y: share("y", 0.3) },
    point: { P: 10000, x: share("x", 0.3), y: share("y", 0.7) },
    trapezoidal: { q0: 0, q1: 5000, along: "x" },
    sinusoidal: { q: 2000, m: 1, n: 1 },
  };
  return { kind, ...values[kind] };
}

export function addLoad(kind, place = {}) {
  state.selected = state.case.loads.push({ ...freshLoad(kind), ...place }) - 1;
  buildLoads();
  emit("edit", { now: true });
  return state.selected;
}

export function removeLoad(index) {
  state.case.loads.splice(index, 1);
  state.selected = -1;
  buildLoads();
  byId("new-kind").focus();
  emit("edit", { now: true });
}

export function selectLoad(index) {
  state.selected = index;
  [...byId("load-list").children].forEach((card, i) => card.classList.toggle("selected", i === index));
}

function reshape(index, id, place) {
  const { x, y, ...rest } = state.case.loads[index];
  state.case.loads[index] = { ...rest, ...place };
  buildLoads();
  byId(id).focus();
  emit("edit", { now: true });
}

function shapeChoices(load, index) {
  const id = `loads-${index}-shape`;
  const axes = [["x", "x"], ["y", "y"]];
  if (load.kind === "line") {
    const turn = (axis) => {
      const other = axis === "x" ? "y" : "x";
      reshape(index, id, { [axis]: share(axis, 0.2, 0.8), [other]: share(other, 0.3) });
    };
    return [choiceEntry(say("Along"), id, axes, Array.isArray(load.x) ? "x" : "y", turn)];
  }
  if (load.kind !== "trapezoidal") return [];
  const extents = [["whole", say("whole plate")], ["part", say("rectangle")]];
  const resize = (extent) => reshape(index, id, extent === "part" ? { x: share("x", 0.2, 0.6), y: share("y", 0.2, 0.6) } : {});
  return [
    boundChoice(say("Along"), ["loads", index, "along"], axes, "x"),
    choiceEntry(say("Extent"), id, extents, load.x || load.y ? "part" : "whole", resize),
  ];
}

function placeEntries(load, index) {
  return ["x", "y"].flatMap((axis) => {
    const path = ["loads", index, axis];
    if (!Array.isArray(load[axis])) return axis in load ? [numberEntry(axis, path, "length")] : [];
    return ["₀", "₁"].map((end, i) => numberEntry(axis + end, [...path, i], "length"));
  });
}

function loadCard(load, index) {
  const [name, ...strengths] = kindOf(load);
  const title = `${index + 1}. ${say(name)}`;
  const remove = html("button", { class: "quiet", "aria-label": `${say("Remove")} ${title}`, onclick: () => removeLoad(index) }, "✕");
  const entries = strengths.map(([key, label, quantity]) => numberEntry(label, ["loads", index, key], quantity));
  const places = placeEntries(load, index);
  const focus = () => {
    selectLoad(index);
    emit("redraw");
  };
  return html(
    "div",
    { class: `load ${index === state.selected ? "selected" : ""}`, role: "group", "aria-label": title, onfocusin: focus },
    html("div", { class: "row" }, title, remove),
    form(entries.length === 3 ? "thirds" : "", ...entries, ...shapeChoices(load, index)),
    places.length > 0 ? form(places.length === 3 ? "thirds" : "", ...places) : null,
  );
}

export function buildLoads() {
  byId("load-list").replaceChildren(...state.case.loads.map(loadCard));
}

export function buildLoadAdder() {
  const choices = Object.entries(KINDS).map(([kind, [name]]) => [kind, say(name)]);
  const kinds = dropdown({ id: "new-kind", "aria-label": say("Kind of load") }, choices, "point");
  byId("load-adder").replaceChildren(kinds, html("button", { id: "add-load", onclick: () => addLoad(kinds.value) }, say("Add load")));
}
