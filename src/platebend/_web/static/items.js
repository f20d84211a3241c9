// What loads and a floor's parts share. An item is its path in the case: a group and an index.
import { byId } from "./dom.js";
import { choiceEntry, numberEntries } from "./entries.js";
import { emit, get, listOf, resolved, set, state } from "./state.js";
import { say, tidy } from "./text.js";

export const PART_GROUPS = ["supports", "openings", "zones"];
export const nameOf = (item) => item.join("-");
export const itemsIn = (group) => listOf(group).map((_, index) => [group, index]);
/** A foundation is the whole plate's, and has no place. */
export const parts = () =>
  PART_GROUPS.flatMap(itemsIn).filter((item) => get(item).kind !== "foundation");

/** A caption and parameters, as the server describes them. */
export function described(group, kind) {
  const known = state.options[group];
  if (known.parameters) return known;
  return Object.hasOwn(known, kind) ? known[kind] : { caption: String(kind), parameters: [] };
}

export const kindOf = (item) => described(item[0], get(item).kind);
export const titleOf = (item) => `${item[1] + 1}. ${say(kindOf(item).caption)}`;

export function share(axis, ...fractions) {
  const side = resolved(["plate", axis === "x" ? "a" : "b"]) ?? 1;
  const places = fractions.map((fraction) => tidy(fraction * side));
  return places.length > 1 ? places : places[0];
}

/** Where it lies, as {x, y} with each a number or a pair; null if that is not known. */
export function placeOf(item) {
  const given = get(item);
  const [x, y] = ["x", "y"].map((axis) => {
    if (!(axis in given)) return share(axis, 0, 1);
    return Array.isArray(given[axis])
      ? [0, 1].map((end) => resolved([...item, axis, end]))
      : resolved([...item, axis]);
  });
  return [x, y].flat().every(Number.isFinite) ? { x, y } : null;
}

/** A column's half sides; zeros for anything else. */
export function halfSides(item) {
  const sides =
    get(item).size === undefined ? [] : [0, 1].map((i) => resolved([...item, "size", i]));
  return [0, 1].map((i) => (Number.isFinite(sides[i]) ? sides[i] / 2 : 0));
}

/** The paths of the coordinates that lie at the far edge, each with its distance from that. */
export function placesAtEdge(axis, side) {
  return [...parts(), ...itemsIn("loads")].flatMap((item) => {
    const path = Array.isArray(get(item)[axis]) ? [...item, axis, 1] : [...item, axis];
    const gap = halfSides(item)[axis === "x" ? 0 : 1];
    const isAtEdge = get(path) !== undefined && Math.abs(resolved(path) + gap - side) < 1e-9 * side;
    return isAtEdge ? [[path, gap]] : [];
  });
}

/** With the usual values of its kind, where `values` has none. */
export function addItem(group, kind, values = {}) {
  const fresh = { kind };
  for (const { key, role, usual } of described(group, kind).parameters) {
    if (usual !== null) fresh[key] = role === "place" ? share(key, ...[usual].flat()) : usual;
  }
  const item = [group, listOf(group).length];
  set(item, { ...fresh, ...values });
  state.selected = nameOf(item);
  emit("items");
  emit("edit", { now: true });
  return item;
}

export function removeItem([group, index]) {
  state.case[group].splice(index, 1);
  state.selected = "";
  // The last answer's list would now lend typed text the wrong item's numbers.
  state.view?.case[group]?.splice(index, 1);
  emit("items");
  byId(group === "loads" ? "new-kind" : "new-part").focus({ preventScroll: true });
  emit("edit", { now: true });
}

export const cardOf = (item) => byId(`card-${nameOf(item)}`);

export function select(item) {
  state.selected = nameOf(item);
  for (const card of document.querySelectorAll(".item"))
    card.classList.toggle("selected", card === cardOf(item));
  emit("redraw");
}

/** Bring its card into sight. */
export function reveal(item) {
  const card = cardOf(item);
  for (let fold = card.closest("details"); fold; fold = fold.parentElement.closest("details"))
    fold.open = true;
  if (innerHeight > 520) card.scrollIntoView({ block: "nearest" });
}

export function reshape(item, place) {
  const { x, y, ...rest } = get(item);
  set(item, { ...rest, ...place });
  emit("items");
  byId(`${nameOf(item)}-shape`).focus();
  emit("edit", { now: true });
}

export function isLine(item) {
  const places = kindOf(item).parameters.filter(({ role }) => role === "place");
  return places.filter(({ usual }) => Array.isArray(usual)).length === 1;
}

/** For a line. It lies anew over these fractions of the side. */
export function directionEntry(item, ends) {
  const turn = (axis) => {
    const other = axis === "x" ? "y" : "x";
    reshape(item, { [axis]: share(axis, ...ends), [other]: share(other, 0.3) });
  };
  const axes = ["x", "y"].map((axis) => [axis, axis]);
  const current = Array.isArray(get(item).x) ? "x" : "y";
  return choiceEntry(say("Along"), `${nameOf(item)}-shape`, axes, current, turn);
}

export const placeEntries = (item) =>
  ["x", "y"]
    .filter((axis) => axis in get(item))
    .flatMap((axis) => numberEntries(axis, [...item, axis], "length"));
