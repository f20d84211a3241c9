// The user's own combinations, and which case, combination or envelope is shown.
import { freeName, regrouped, renameEverywhere, renamingEntry } from "./cases.js";
import { byId, dropdown, html } from "./dom.js";
import { boundChoice, form, pairEntries, removeButton } from "./entries.js";
import { emit, get, listOf, set, state } from "./state.js";
import { say } from "./text.js";

const PERMANENT = "permanent"; // the case of the loads that name none
const USUAL_FACTOR = 1.4;

function caseNames() {
  const hasRest = listOf("loads").some((load) => !load.case);
  return [
    ...new Set([...(hasRest ? [PERMANENT] : []), ...listOf("cases").map(({ name }) => name)]),
  ];
}

function combinationCard(combination, index) {
  const remove = () => {
    renameEverywhere(combination.name, undefined);
    state.case.combinations.splice(index, 1);
    regrouped("add-combination");
  };
  const names = new Set([...caseNames(), ...Object.keys(combination.factors ?? {})]);
  const factors = [...names].flatMap((name) =>
    pairEntries([`× ${say(name)}`, say("or")], ["combinations", index, "factors", name], ""),
  );
  const namer = renamingEntry(`combinations-${index}-name`, combination);
  return html(
    "div",
    { class: "item", role: "group", "aria-label": combination.name },
    html("div", { class: "row" }, namer, removeButton(combination.name, remove)),
    form("", ...factors),
  );
}

function addCombination() {
  const factors = Object.fromEntries(caseNames().map((each) => [each, USUAL_FACTOR]));
  const [name, index] = [freeName("C"), listOf("combinations").length];
  set(["combinations", index], { name, factors });
  set(["output", "combination"], name);
  regrouped(`combinations-${index}-name`);
}

export function buildCombinations() {
  const { codes } = state.options;
  const code = boundChoice(
    say("Factors of"),
    ["code"],
    codes.map((each) => [each, each]),
    codes[0],
  );
  const adder = html(
    "button",
    { id: "add-combination", onclick: addCombination },
    say("Add combination"),
  );
  byId("combination-list").replaceChildren(
    form("", code),
    ...listOf("combinations").map(combinationCard),
    adder,
  );
  byId("combination-card").hidden = !(listOf("cases").length || listOf("combinations").length);
}

/** It stays away while the case has nothing to combine. */
export function showCombinations({ combination: caption, combinations, is_envelope: isEnvelope }) {
  const focused = document.activeElement?.id;
  const chooser = (id, label, choices, current, choose) => {
    const onchange = ({ target }) => {
      choose(target.value);
      state.range = [null, null];
      emit("edit", { now: true });
    };
    return dropdown({ id, "aria-label": label, onchange }, choices, current);
  };
  const names = chooser(
    "combination",
    say("Combination"),
    [["", say("All loads at once")], ...combinations.map((name) => [name, say(name)])],
    get(["output", "combination"]) ?? "",
    (name) => set(["output", "combination"], name || undefined),
  );
  const sides = chooser(
    "side",
    say("Side of the envelope"),
    ["largest", "max", "min"].map((side) => [side, say(side)]),
    state.side,
    (side) => {
      state.side = side;
    },
  );
  byId("combinations").replaceChildren(...(caption ? [names, ...(isEnvelope ? [sides] : [])] : []));
  if (["combination", "side"].includes(focused)) byId(focused)?.focus();
}
