// The forms and the sheets of the concrete checks, and of the limits for other materials.
import { byId, folded, html, note, table } from "./dom.js";
import { boundChoice, boundTick, form, numberEntry } from "./entries.js";
import { parts } from "./items.js";
import { emit, set, state } from "./state.js";
import { brief, labelled, localised, say, shown, tidy } from "./text.js";

const INNER_LAYER = 0.015; // m: how far inside the cover the server takes the steel given
const LEAST_COVER = 0.01;

/** A button that adds a table to the case, or else that table's entries. */
function optionalForm(name, id, invitation, start, entries) {
  const change = (values) => () => {
    // A plate has one kind of check or the other.
    if (values) for (const other of ["concrete", "limits"]) delete state.case[other];
    set([name], values && { ...values });
    emit("rebuild");
    byId(values ? `${name}-${Object.keys(values)[0]}` : id).focus();
  };
  const other =
    state.case.concrete || state.case.limits ? note(say("It replaces the present check.")) : "";
  if (!state.case[name])
    return html(
      "div",
      {},
      html("p", {}, html("button", { id, onclick: change(start) }, invitation)),
      other,
    );
  const entry = (label, key, quantity, placeholder) =>
    numberEntry(label, [name, key], quantity, { optional: placeholder !== undefined, placeholder });
  return form("", ...entries(entry), html("button", { onclick: change() }, say("Remove")));
}

/** A case file's slab may have a g and a q of its own, which the page does not offer. */
function ownLoadsForm() {
  const onclick = () => {
    const { g, q, psi2, loads, nu, ...rest } = state.case.concrete;
    state.case.concrete = rest;
    emit("rebuild");
  };
  return html(
    "div",
    {},
    html(
      "p",
      { class: "warning" },
      say("This check has loads of its own, from its file. It does not take those that are drawn."),
    ),
    html(
      "p",
      {},
      html(
        "button",
        { id: "take-drawn", class: "primary", onclick },
        say("Check the drawn loads instead"),
      ),
    ),
  );
}

export function concreteForm() {
  if (state.case.concrete && "g" in state.case.concrete) return ownLoadsForm();
  const editions = ["2023", "2014"].map((year) => [year, year]);
  const uses = ["floor", "roof"].map((use) => [use, say(use)]);
  const invitation = say("Design this slab to NBR 6118");
  return optionalForm(
    "concrete",
    "start-check",
    invitation,
    { fck: 30e6, cover: 0.025 },
    (entry) => [
      entry("fck", "fck", "stress"),
      entry("fyk", "fyk", "stress", brief(500e6, "stress")),
      entry(say("Cover"), "cover", "thickness", say("automatic")),
      "d" in state.case.concrete && entry("d", "d", "thickness", say("automatic")),
      (!parts().length || "As" in state.case.concrete) &&
        entry("As", "As", "steel", say("automatic")),
      entry(say("t₀ (months)"), "t0", "", "1"),
      entry(say("Camber"), "camber", "thickness", "0"),
      boundChoice(say("Use"), ["concrete", "use"], uses, "floor"),
      boundChoice(say("Edition"), ["concrete", "edition"], editions, "2023"),
      boundTick(say("Carries masonry"), ["concrete", "masonry"]),
    ],
  );
}

/** A depth from a file would not follow h, so it gives way to the cover that it stands for. */
export function releaseDepth() {
  const { concrete } = state.case;
  if (concrete?.d === undefined || "g" in concrete) return;
  const cover = (state.view?.case.plate.h ?? 0) - concrete.d - INNER_LAYER;
  if (cover > (concrete.cover ?? LEAST_COVER)) concrete.cover = tidy(cover);
  delete concrete.d;
  byId("concrete-cover")?.refresh();
  byId("concrete-d")?.parentElement.remove();
}

export function limitsForm() {
  const criteria = [
    ["", say("both")],
    ["von_mises", "von Mises"],
    ["principal", say("Principal stress")],
  ];
  const invitation = say("Check a stress or a deflection limit");
  const start = { deflection: "L/250", criterion: "von_mises" };
  return optionalForm("limits", "start-limits", invitation, start, (entry) => [
    entry(say("Allowable stress"), "stress", "stress", say("none")),
    boundChoice(say("Criterion"), ["limits", "criterion"], criteria, ""),
    entry(say("Deflection"), "deflection", "deflection", say("none")),
  ]);
}

export const verdictClass = ({ ok, has_reservations: hasReservations }) =>
  ok === false ? "fails" : hasReservations || !ok ? "reserved" : "ok";

export function stepTable(steps) {
  const rows = steps.map(({ title, formula, numbers, result, passes }) => [
    title,
    localised(`${formula}\n${numbers}`.trim()),
    localised(result),
    passes === null ? "" : passes ? say("OK") : say("fails"),
  ]);
  return table([say("Step"), say("Formula and numbers"), say("Result"), ""], rows, "sheet");
}

function reinforcement({ table: { header, rows }, chapters, edge_loads: beams }) {
  const edges = { left: "Left edge", bottom: "Bottom edge", right: "Right edge", top: "Top edge" };
  const quantities = { mean: "line_force", equivalent: "line_force", total: "force" };
  const loads = Object.keys(quantities).filter((name) => name in beams[0]);
  return [
    table(
      header,
      rows.map((row) => row.map(localised)),
    ),
    ...chapters.map(({ title, steps }) => folded(title, stepTable(steps))),
    folded(
      say("Loads on the beams"),
      table(
        [say("Case"), say("Edge"), ...loads.map((name) => labelled(say(name), quantities[name]))],
        beams.map((row) => [
          say(row.case),
          say(edges[row.edge] ?? row.edge),
          ...loads.map((name) => shown(row[name], quantities[name])),
        ]),
      ),
    ),
  ];
}

export function sheet(answer) {
  const { headline, remarks, caveats } = answer;
  return [
    html(
      "p",
      { class: `verdict ${verdictClass(answer)}` },
      html("strong", {}, headline),
      ` ${caveats.join(" ")}`,
    ),
    ...(answer.chapters ? reinforcement(answer) : [stepTable(answer.steps)]),
    note(remarks.filter((text) => !caveats.includes(text)).join(" ")),
  ];
}
