// The list of loads.
import { caseChooser, setPatterned } from "./cases.js";
import { byId, dropdown, html } from "./dom.js";
import {
  boundChoice,
  choiceEntry,
  form,
  numberEntries,
  numberEntry,
  removeButton,
  tickBox,
} from "./entries.js";
import { EDGE_TITLES } from "./forms.js";
import {
  addItem,
  directionEntry,
  isLine,
  itemsIn,
  kindOf,
  nameOf,
  parts,
  placeEntries,
  removeItem,
  reshape,
  reveal,
  select,
  share,
  titleOf,
} from "./items.js";
import { currentMaterial } from "./materials.js";
import { get, set, state } from "./state.js";
import { say } from "./text.js";

export const amountsOf = (item) =>
  kindOf(item).parameters.filter(({ role }) => ["strength", "count", "constant"].includes(role));

export function addLoad(kind, place = {}) {
  const weight = state.options.materials[currentMaterial()]?.unit_weight;
  const own = kind === "self_weight" && weight ? { unit_weight: weight } : {};
  return addItem("loads", kind, { ...own, ...place });
}

function shapeChoices(item) {
  if (isLine(item)) return [directionEntry(item, [0.2, 0.8])];
  const { parameters } = kindOf(item);
  const entries = parameters
    .filter(({ role }) => role === "choice")
    .map(({ key, choices, usual }) =>
      boundChoice(
        key === "edge" ? say("Edge") : say("Along"),
        [...item, key],
        choices.map((each) => [
          each,
          Object.hasOwn(EDGE_TITLES, each) ? say(EDGE_TITLES[each]) : each,
        ]),
        usual,
      ),
    );
  if (!parameters.some(({ role, usual }) => role === "place" && usual === null)) return entries;
  const extents = [
    ["whole", say("whole plate")],
    ["part", say("rectangle")],
  ];
  const resize = (extent) =>
    reshape(item, extent === "part" ? { x: share("x", 0.2, 0.6), y: share("y", 0.2, 0.6) } : {});
  const current = get(item).x || get(item).y ? "part" : "whole";
  return [
    ...entries,
    choiceEntry(say("Extent"), `${nameOf(item)}-shape`, extents, current, resize),
  ];
}

/** On a floor, a uniform load can act on each bay or not. */
function bayBox(item) {
  const load = get(item);
  if (load.kind !== "uniform" || !(load.per_bay || parts().length)) return [];
  const id = `${nameOf(item)}-per_bay`;
  const change = (isTicked) => {
    set([...item, "per_bay"], isTicked || undefined);
    setPatterned(load, id);
  };
  return [tickBox(say("bay by bay"), id, Boolean(load.per_bay), change)];
}

function loadCard(item) {
  const title = titleOf(item);
  const entries = amountsOf(item).flatMap(({ key, symbol, quantity }) =>
    numberEntries(symbol, [...item, key], quantity),
  );
  if ("factor" in get(item)) entries.push(numberEntry(say("Factor"), [...item, "factor"]));
  const places = placeEntries(item);
  return html(
    "div",
    {
      id: `card-${nameOf(item)}`,
      class: `item ${nameOf(item) === state.selected ? "selected" : ""}`,
      role: "group",
      "aria-label": title,
      onfocusin: () => select(item),
    },
    html(
      "div",
      { class: "row" },
      title,
      caseChooser(item),
      removeButton(title, () => removeItem(item)),
    ),
    form(entries.length === 3 ? "thirds" : "", ...entries, ...shapeChoices(item), ...bayBox(item)),
    places.length > 0 ? form(places.length === 3 ? "thirds" : "", ...places) : null,
  );
}

export function buildLoads() {
  byId("load-list").replaceChildren(...itemsIn("loads").map(loadCard));
}

export function buildLoadAdder() {
  const choices = Object.entries(state.options.loads).map(([kind, { caption }]) => [
    kind,
    say(caption),
  ]);
  const kinds = dropdown({ id: "new-kind", "aria-label": say("Kind of load") }, choices, "point");
  const onclick = () => reveal(addLoad(kinds.value));
  byId("load-adder").replaceChildren(
    kinds,
    html("button", { id: "add-load", onclick }, say("Add load")),
  );
}
