// The forms for the plate, the solver, the chosen point and the field.
import { byId, dropdown, html, segments } from "./dom.js";
import { boundTick, choiceEntry, entry, form, numberEntry, refreshEntries } from "./entries.js";
import { placesAtEdge } from "./items.js";
import { materialForms } from "./materials.js";
import { emit, get, resolved, set, state } from "./state.js";
import { phrase, say, tidy } from "./text.js";

export const EDGE_TITLES = {
  left: phrase("Left edge"),
  bottom: phrase("Bottom edge"),
  right: phrase("Right edge"),
  top: phrase("Top edge"),
};
export const EDGE_NAMES = Object.values(EDGE_TITLES);
const MAIN_FIELDS = ["w", "Mx", "My", "Mxy", "Qx", "Qy"];
const SLIDER_END = 52; // one past the last number of terms: the full answer
const translated = (described, label) =>
  Object.entries(described).map(([value, each]) => [value, say(each[label])]);
// The automatic choice is a series wherever there is one.
const takes = (method, option) =>
  state.options.methods[method === "auto" ? "levy" : method]?.options.includes(option);

export function setEdge(side, letter) {
  const letters = [...state.case.plate.edges];
  letters[side] = letter;
  state.case.plate.edges = letters.join("");
  byId(`edge-${side}`).value = letter;
  emit("edit", { now: true });
}

/** Whatever reached the far edge when typing began stays there. */
function sideEntry(name, axis) {
  let atEdge = null;
  const before = (side) => {
    atEdge ??= placesAtEdge(axis, resolved(["plate", name]));
    if (!(typeof side === "number" && side > 0)) return;
    for (const [path, gap] of atEdge) set(path, tidy(side - gap));
    for (const list of ["part-list", "load-list"]) refreshEntries(byId(list));
  };
  const label = numberEntry(name, ["plate", name], "length", { before });
  label.addEventListener("focusout", () => {
    atEdge = null;
  });
  return label;
}

function plateForm() {
  const edges = [0, 2, 1, 3].map((side) => {
    const choose = (chosen) => setEdge(side, chosen);
    const letter = state.case.plate.edges[side];
    return choiceEntry(
      say(EDGE_NAMES[side]),
      `edge-${side}`,
      translated(state.options.edges, "word"),
      letter,
      choose,
      "plate.edges",
    );
  });
  const depth = numberEntry("h", ["plate", "h"], "thickness");
  depth.lastChild.readOnly = Boolean(get(["plate", "stiffness", "layers"])); // it is their sum
  byId("plate-form").replaceChildren(
    form("thirds", sideEntry("a", "x"), sideEntry("b", "y"), depth),
    ...materialForms(plateForm),
    form("", ...edges),
  );
}

function chooseMethod(method) {
  set(["solver", "method"], method);
  for (const option of ["terms", "max_terms", "divisions"]) {
    if (!takes(method, option)) set(["solver", option], undefined);
  }
  solverForm();
  byId("solver-method").focus();
  emit("edit", { now: true });
}

function termsSlider() {
  const slider = html("input", {
    id: "terms-slider",
    type: "range",
    min: 1,
    max: SLIDER_END,
    "aria-label": say("Terms"),
  });
  slider.refresh = () => {
    slider.value = Number(get(["solver", "terms"])) || SLIDER_END;
  };
  slider.addEventListener("input", () => {
    set(["solver", "terms"], slider.valueAsNumber < SLIDER_END ? slider.valueAsNumber : undefined);
    byId("solver-terms").refresh();
    emit("edit", { now: true, path: ["solver", "terms"] });
  });
  slider.refresh();
  return slider;
}

function theoryEntries() {
  const theory = get(["solver", "theory"]) ?? "linear";
  const choose = (chosen) => {
    set(["solver", "theory"], chosen === "linear" ? undefined : chosen);
    if (chosen === "linear" && state.field.startsWith("N")) state.field = "w";
    fieldPicker();
    chooseMethod("auto");
    byId("solver-theory").focus();
  };
  const theories = Object.entries(state.options.theories).map(([key, name]) => [key, say(name)]);
  const chooser = choiceEntry(say("Theory"), "solver-theory", theories, theory, choose, "solver");
  chooser.classList.add("wide");
  if (theory === "linear") return [chooser];
  const held = boundTick(say("Edges held in the plane"), ["plate", "immovable"]);
  held.classList.add("wide");
  held.firstChild.id = "immovable";
  return [chooser, held];
}

/** Terms are for a series, and the automatic choice is not always one. */
export function showTerms() {
  const isSeries = takes(state.view?.method ?? "auto", "terms");
  for (const node of [byId("solver-terms")?.parentElement, byId("terms-slider")])
    if (node) node.hidden = !isSeries;
}

function solverForm() {
  const method = get(["solver", "method"]) ?? "auto";
  const methods = [["auto", say("automatic")], ...translated(state.options.methods, "title")];
  const chooser = choiceEntry(
    say("Method"),
    "solver-method",
    methods,
    method,
    chooseMethod,
    "solver",
  );
  chooser.classList.add("wide");
  const optional = (label, path, quantity, placeholder, before) =>
    numberEntry(say(label), path, quantity, { optional: true, placeholder, before });
  const controls = [
    optional(phrase("Tolerance"), ["solver", "tol"], "", say("automatic")),
    optional(phrase("Grid spacing"), ["output", "spacing"], "length", say("automatic"), () =>
      set(["output", "grid"], undefined),
    ),
  ];
  if (takes(method, "divisions"))
    controls.push(optional(phrase("Divisions"), ["solver", "divisions"], "", say("automatic")));
  else if (takes(method, "terms"))
    controls.push(optional(phrase("Terms"), ["solver", "terms"], "", say("all")), termsSlider());
  byId("solver-form").replaceChildren(form("", chooser, ...controls, ...theoryEntries()));
  showTerms();
}

function pointForm() {
  const startAtCentre = () => get(["points", 0]) ?? set(["points", 0], ["", ""]);
  const entries = ["x", "y"].map((axis, i) =>
    numberEntry(axis, ["points", 0, i], "length", { before: startAtCentre }),
  );
  byId("point-form").replaceChildren(form("", ...entries));
}

function reportForm() {
  const text = (label, key, placeholder) => {
    const input = html("input", {
      id: key,
      type: "text",
      maxlength: 200,
      value: state.case[key],
      placeholder,
    });
    input.addEventListener("input", () => emit("label", { key, text: input.value }));
    return entry(label, input);
  };
  const project = text(say("Project"), "project");
  project.classList.add("wide");
  byId("report-form").replaceChildren(
    form("", project, text(say("Author"), "author"), text(say("Date"), "date", say("today"))),
  );
}

export function fieldPicker() {
  const choose = (name) => {
    Object.assign(state, { field: name, range: [null, null] });
    others.value = name;
    for (const button of buttons.children)
      button.setAttribute("aria-pressed", button.dataset.value === name);
    emit("edit", { now: true });
  };
  const choices = Object.entries(state.options.fields).map(([name, { label }]) => [
    name,
    `${name}: ${say(label)}`,
  ]);
  const others = dropdown(
    { id: "other-field", "aria-label": say("Field"), onchange: () => choose(others.value) },
    choices,
    state.field,
  );
  const group = html("div", { class: "segments", role: "group", "aria-label": say("Field") });
  const buttons = segments(
    group,
    MAIN_FIELDS.map((name) => [name, name]),
    state.field,
    choose,
  );
  byId("field-picker").replaceChildren(buttons, others);
}

export function buildForms() {
  plateForm();
  solverForm();
  pointForm();
  reportForm();
  fieldPicker();
}
