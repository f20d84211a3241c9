// The case that is being edited. A value is a number in SI, or the text that was typed.

const EXAMPLE = {
  title: "",
  plate: { a: 7, b: 5, h: 0.14, E: 26.8e9, nu: 0.2, edges: "CSSS" },
  loads: [
    { kind: "uniform", q: 5000 },
    { kind: "patch", q: 12000, x: [4.4, 5.9], y: [2.8, 4] },
  ],
};

export const state = {
  case: structuredClone(EXAMPLE),
  field: "Mx",
  side: "largest", // of an envelope
  lang: navigator.language.startsWith("pt") ? "pt" : "en",
  options: null, // from the server
  view: null, // its last good answer
  isRefused: false, // whether the case has since become one that cannot be solved
  verdict: null, // the answer of the case's check, or its refusal
  selected: "", // the name of a load or a part
  range: [null, null], // the colour range in SI, where it was typed
  dragging: false,
};

/** The events, and what each one does, are listed at the end of main.js. */
export const events = new EventTarget();
export const emit = (name, detail) => events.dispatchEvent(new CustomEvent(name, { detail }));
export const on = (name, listener) =>
  events.addEventListener(name, (event) => listener(event.detail));

const lookUp = (root, path) => path.reduce((node, step) => node?.[step], root);
export const get = (path) => lookUp(state.case, path);

export function set(path, value) {
  let parent = state.case;
  path.slice(0, -1).forEach((step, i) => {
    parent = parent[step] ??= typeof path[i + 1] === "number" ? [] : {};
  });
  if (value === undefined) delete parent[path.at(-1)];
  else parent[path.at(-1)] = value;
}

/** A value in SI: its own if it is a number, else what the server last made of it. */
export function resolved(path) {
  const value = get(path);
  return typeof value === "number" ? value : lookUp(state.view?.case, path);
}

/** The server's name for a path, such as loads[1].x. */
export function keyOf(path) {
  const [head, second, third] = path;
  if (head === "points") return "points[1]";
  if (typeof second === "number") return `${head}[${second + 1}].${third}`;
  return second === "stiffness" ? `plate.stiffness.${third}` : `${head}.${second}`;
}

const LISTS = ["loads", "supports", "openings", "zones", "cases", "combinations"];
export const listOf = (name) => (Array.isArray(state.case[name]) ? state.case[name] : []);

export function adopt(given) {
  const isTable = (value) => value?.constructor === Object;
  const tables = [
    given?.plate,
    given?.solver ?? {},
    given?.output ?? {},
    given?.concrete ?? {},
    given?.limits ?? {},
    given?.plate?.stiffness ?? {},
  ];
  const isList = (value) => Array.isArray(value) && value.every(isTable);
  if (
    !tables.every(isTable) ||
    !LISTS.every((name) => isList(given[name] ?? [])) ||
    !Array.isArray(given.points ?? [])
  ) {
    throw new TypeError("not a case");
  }
  const edges = String(given.plate.edges ?? "SSSS").toUpperCase();
  if (!/^[SCFG]{4}$/.test(edges)) throw new TypeError("not a case");
  for (const part of given.supports ?? []) if (part.kind === "wall") part.kind = "line_support";
  state.case = { ...given, plate: { ...given.plate, edges }, loads: given.loads ?? [] };
  Object.assign(state, { selected: "", range: [null, null] });
}

/** Another case altogether, which shares nothing with the last answer. */
export function startFrom(given) {
  adopt(given);
  state.view = null;
  emit("rebuild");
}
