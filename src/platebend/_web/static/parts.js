// The list of a floor's columns, walls, beams, openings and zones.
import { byId, dropdown, html } from "./dom.js";
import { form, numberEntry, pairEntries, removeButton } from "./entries.js";
import {
  addItem,
  described,
  directionEntry,
  isLine,
  kindOf,
  nameOf,
  parts,
  placeEntries,
  removeItem,
  reveal,
  select,
  titleOf,
} from "./items.js";
import { listOf, resolved, state } from "./state.js";
import { phrase, say, tidy } from "./text.js";

const GROUPS = {
  column: "supports",
  line_support: "supports",
  beam: "supports",
  opening: "openings",
  zone: "zones",
};
const LABELS = { size: phrase("Size"), k_slope: "kθ" };
const THICKER = 1.5; // a new zone, over the plate

export const isPart = (kind) => Object.hasOwn(GROUPS, kind);
export const partChoices = () =>
  Object.entries(GROUPS).map(([kind, group]) => [kind, say(described(group, kind).caption)]);

/** It takes its sizes and springs from the last of its kind, so that a row of them is quick. */
export function addPart(kind, place = {}) {
  const group = GROUPS[kind];
  const { x, y, ...alike } = listOf(group).findLast((each) => each.kind === kind) ?? {};
  const own = kind === "zone" ? { h: tidy(THICKER * (resolved(["plate", "h"]) ?? 0.2)) } : {};
  return addItem(group, kind, { ...own, ...structuredClone(alike), ...place });
}

function propertyEntries(item) {
  const properties = kindOf(item).parameters.filter(({ role }) => role !== "place");
  return properties.flatMap(({ key, quantity, usual, takes_pair: isPair }) => {
    const [label, path] = [say(LABELS[key] ?? key), [...item, key]];
    const placeholder = { k: say("rigid"), size: say("a point") }[key] ?? "0";
    if (!isPair)
      return numberEntry(
        label,
        path,
        quantity,
        usual === null ? { optional: true, placeholder } : {},
      );
    const blank = key === "size" ? undefined : 0;
    return pairEntries([`${label} x`, `${label} y`], path, quantity, { placeholder, blank });
  });
}

function partCard(item) {
  const [title, places] = [titleOf(item), placeEntries(item)];
  const isSelected = nameOf(item) === state.selected;
  const properties = propertyEntries(item);
  if (isLine(item)) properties.push(directionEntry(item, [0, 1]));
  return html(
    "details",
    {
      id: `card-${nameOf(item)}`,
      class: `item ${isSelected ? "selected" : ""}`,
      name: "part",
      open: isSelected ? "" : null,
      onfocusin: () => select(item),
    },
    html(
      "summary",
      {},
      title,
      removeButton(title, () => removeItem(item)),
    ),
    form(places.length === 3 ? "thirds" : "", ...places),
    properties.length > 0 ? form("", ...properties) : null,
  );
}

export function buildParts() {
  const items = parts();
  byId("part-list").replaceChildren(...items.map(partCard));
  byId("part-count").textContent = items.length ? ` (${items.length})` : "";
}

export function buildPartAdder() {
  const kinds = dropdown(
    { id: "new-part", "aria-label": say("Kind of part") },
    partChoices(),
    "column",
  );
  const onclick = () => reveal(addPart(kinds.value));
  byId("part-adder").replaceChildren(
    kinds,
    html("button", { id: "add-part", onclick }, say("Add part")),
  );
}
