// Load cases: each load's case, and what each case is.
import { byId, dropdown, html } from "./dom.js";
import { choiceEntry, form, nameEntry, removeButton, tickBox } from "./entries.js";
import { nameOf } from "./items.js";
import { emit, get, listOf, set, state } from "./state.js";
import { phrase, say } from "./text.js";

const LIVE = phrase("live");
const ANOTHER = "\n"; // no case can have this name

/** `id` is the control that keeps the focus. */
export function regrouped(id) {
  emit("items");
  byId(id)?.focus();
  emit("edit", { now: true });
}

const isTaken = (name) =>
  [...listOf("cases"), ...listOf("combinations")].some((each) => each.name === name);

/** The first of "stem 1", "stem 2" and so on that nothing has. */
export function freeName(stem) {
  let number = 1;
  while (isTaken(`${stem} ${number}`)) number += 1;
  return `${stem} ${number}`;
}

/** Wherever a case or a combination is referred to. Without a new name, the references go. */
export function renameEverywhere(old, name) {
  const paths = [
    ["output", "combination"],
    ["limits", "combination"],
    ["limits", "deflection_combination"],
    ...listOf("loads").map((_, index) => ["loads", index, "case"]),
  ];
  for (const path of paths) if (get(path) === old) set(path, name);
  for (const { factors } of listOf("combinations")) {
    if (!Object.hasOwn(factors ?? {}, old)) continue;
    if (name) factors[name] = factors[old];
    delete factors[old];
  }
}

/** For a case or a combination. A name that is empty or taken is turned down. */
export const renamingEntry = (id, named) =>
  nameEntry(id, named.name, (name) => {
    if (name && !isTaken(name)) {
      renameEverywhere(named.name, name);
      named.name = name;
    }
    regrouped();
  });

function declare(loadCase) {
  if (!listOf("cases").some(({ name }) => name === loadCase.name))
    state.case.cases = [...listOf("cases"), { ...loadCase }];
  return loadCase.name;
}

/** A load is split by bay only so that its case can be patterned. */
export function setPatterned(load, id) {
  const loadCase = listOf("cases").find(({ name }) => name === load.case);
  const isSplit = listOf("loads").some((each) => each.case === load.case && each.per_bay);
  if (loadCase?.variable) loadCase.pattern = isSplit;
  regrouped(id);
}

/** For a load's card. Choosing the live case, or another, declares it. */
export function caseChooser(item) {
  const [load, id] = [get(item), `${nameOf(item)}-case`];
  const declared = listOf("cases").map(({ name }) => name);
  const live = declared.includes(LIVE) ? LIVE : say(LIVE);
  const names = new Set([...declared, live, load.case ?? ""]);
  names.delete("");
  const choose = ({ target: { value } }) => {
    if (value === live) declare({ name: live, variable: true, psi: "residential" });
    const name =
      value === ANOTHER ? declare({ name: freeName(say("case")), variable: true }) : value;
    set([...item, "case"], name || undefined);
    if (load.per_bay) setPatterned(load, id);
    else regrouped(value === ANOTHER ? `cases-${listOf("cases").length - 1}-name` : id);
  };
  const choices = [...names].map((name) => [name, name]);
  return dropdown(
    { id, "aria-label": say("Case"), onchange: choose },
    [["", say("permanent")], ...choices, [ANOTHER, say("New case…")]],
    load.case ?? "",
  );
}

function psiEntry(loadCase, index, update) {
  const own = Array.isArray(loadCase.psi) ? loadCase.psi.join(" / ") : "";
  const uses = [
    ["", own || "1 / 1 / 1"],
    ...state.options.occupancies.map((use) => [use, say(use)]),
  ];
  const current = own ? "" : (loadCase.psi ?? "");
  const choose = (use) => update("psi", use || undefined);
  const psi = choiceEntry("ψ₀ / ψ₁ / ψ₂", `cases-${index}-psi`, uses, current, choose);
  psi.classList.add("wide");
  return psi;
}

function caseCard(loadCase, index) {
  const update = (key, value) => {
    set(["cases", index, key], value);
    regrouped(`cases-${index}-${key}`);
  };
  const flag = (key, label) =>
    tickBox(label, `cases-${index}-${key}`, Boolean(loadCase[key]), (isTicked) => {
      if (key === "variable") delete loadCase.psi;
      update(key, isTicked);
    });
  const remove = () => {
    renameEverywhere(loadCase.name, undefined);
    state.case.cases.splice(index, 1);
    regrouped("new-kind");
  };
  const namer = renamingEntry(`cases-${index}-name`, loadCase);
  return html(
    "div",
    { class: "item", role: "group", "aria-label": loadCase.name },
    html("div", { class: "row" }, say("Case"), namer, removeButton(loadCase.name, remove)),
    form("", flag("variable", say("variable")), flag("pattern", say("patterned"))),
    loadCase.variable ? form("", psiEntry(loadCase, index, update)) : null,
  );
}

export function buildCases() {
  byId("case-list").replaceChildren(...listOf("cases").map(caseCard));
}
