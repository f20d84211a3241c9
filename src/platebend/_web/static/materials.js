// The forms for the plate's material or stiffness, and for its foundation.
import { byId } from "./dom.js";
import { boundChoice, choiceEntry, form, numberEntry, refreshEntries, tickBox } from "./entries.js";
import { emit, get, listOf, set, state } from "./state.js";
import { say, tidy } from "./text.js";

const STIFFNESS = ["plate", "stiffness"];
const USUAL = { E: 26.8e9, nu: 0.2 };
const TIMBER = 4.5e3; // N/m³
const GRAVITY = 10; // as the codes round it, which makes 25 kN/m³ of 2500 kg/m³
const LAYER_COUNTS = [1, 3, 5, 7, 9];

const stiffnessKind = () => (get(STIFFNESS) ? (get(STIFFNESS).kind ?? "given") : null);
const usualValues = ({ parameters }) =>
  Object.fromEntries(
    parameters.filter(({ usual }) => usual !== null).map(({ key, usual }) => [key, usual]),
  );

/** The name of a material, or of a kind of stiffness. */
export function currentMaterial() {
  const { E, nu } = state.case.plate;
  const materials = Object.entries(state.options.materials);
  return stiffnessKind() ?? materials.find(([, each]) => each.E === E && each.nu === nu)?.[0] ?? "";
}

/** A layup's depth is that of its layers, and the other sections take the plate's. */
export function matchDepths(path) {
  const layers = get([...STIFFNESS, "layers"]);
  if (path?.[1] === "h" && get(STIFFNESS)) set([...STIFFNESS, "h"], undefined);
  if (path?.[2] !== "layers" || !layers.every(Number.isFinite)) return;
  state.case.plate.h = tidy(layers.reduce((sum, each) => sum + each));
  byId("plate-h")?.refresh();
}

/** The own weight and the density are the material's too. */
function takeWeight(weight) {
  const { plate, loads } = state.case;
  for (const load of loads) if (load.kind === "self_weight") load.unit_weight = weight;
  if (plate.density !== undefined) plate.density = weight / GRAVITY;
}

function chooseMaterial(name) {
  const { plate } = state.case;
  if (Object.hasOwn(state.options.stiffnesses, name)) {
    for (const key of Object.keys(USUAL)) delete plate[key];
    plate.stiffness = structuredClone({
      kind: name,
      ...usualValues(state.options.stiffnesses[name]),
    });
    if (!plate.stiffness.layers) return;
    matchDepths([...STIFFNESS, "layers"]);
    takeWeight(TIMBER);
    return;
  }
  const { unit_weight: weight, ...elastic } = state.options.materials[name] ?? {};
  Object.assign(plate, plate.stiffness && USUAL, elastic);
  delete plate.stiffness;
  if (weight) takeWeight(weight);
}

function listEntries({ key, quantity }, changed) {
  const path = [...STIFFNESS, key];
  const values = get(path);
  if (!Array.isArray(values)) return [];
  const entries = values.map((_, i) =>
    numberEntry(`${key === "layers" ? "t" : "θ"}${i + 1}`, [...path, i], quantity),
  );
  if (key !== "layers") return entries;
  const resize = (count) => {
    set(path, Array(Number(count)).fill(values[0]));
    set([...STIFFNESS, "angles"], undefined);
    matchDepths(path);
    changed("layer-count");
  };
  const counts = [...new Set([...LAYER_COUNTS, values.length])].map((n) => [n, n]);
  return [choiceEntry(say("Layers"), "layer-count", counts, values.length, resize), ...entries];
}

function stiffnessEntries(changed) {
  const parameters = state.options.stiffnesses[stiffnessKind()]?.parameters ?? [];
  return parameters.flatMap((parameter) => {
    const { key, role, quantity, usual, choices, takes_list: isList } = parameter;
    const path = [...STIFFNESS, key];
    if (isList) return listEntries(parameter, changed);
    if (role === "choice") {
      const axes = choices.map((each) => [each, each === "both" ? "x, y" : each]);
      return boundChoice(say("Along"), path, axes, usual);
    }
    if (key === "h" || role === "switch") return [];
    return numberEntry(key, path, quantity, { optional: usual === null });
  });
}

/** After a change that alters the form itself; `id` is the control that keeps the focus. */
const rebuilding = (rebuild) => (id) => {
  rebuild();
  refreshEntries(byId("panels"));
  byId(id).focus();
  emit("edit", { now: true });
};

export function materialForms(rebuild) {
  const changed = rebuilding(rebuild);
  const choices = [
    ["", say("Other")],
    ...Object.keys(state.options.materials).map((name) => [name, say(name)]),
    ...Object.entries(state.options.stiffnesses).map(([name, { caption }]) => [name, say(caption)]),
  ];
  const choose = (name) => {
    chooseMaterial(name);
    changed("material");
  };
  const material = choiceEntry(say("Material"), "material", choices, currentMaterial(), choose);
  material.classList.add("wide");
  if (stiffnessKind()) return [form("", material), form("thirds", ...stiffnessEntries(changed))];
  const modulus = numberEntry("E", ["plate", "E"], "modulus");
  return [form("", material, modulus, numberEntry("ν", ["plate", "nu"]))];
}

export function buildFoundation() {
  const supports = listOf("supports");
  const isSoil = ({ kind }) => kind === "foundation";
  const toggle = (isTicked) => {
    const soil = { kind: "foundation", ...usualValues(state.options.supports.foundation) };
    const kept = [
      ...listOf("supports").filter((each) => !isSoil(each)),
      ...(isTicked ? [soil] : []),
    ];
    set(["supports"], kept.length ? kept : undefined);
    emit("items");
    byId("foundation").focus();
    emit("edit", { now: true });
  };
  const moduli = supports.flatMap((each, i) =>
    isSoil(each) ? numberEntry("k", ["supports", i, "k"], "bedding") : [],
  );
  const box = tickBox(say("Foundation"), "foundation", supports.some(isSoil), toggle);
  byId("foundation-form").replaceChildren(form("", box, ...moduli));
}
