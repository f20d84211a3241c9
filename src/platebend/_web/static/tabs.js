// The tabs below the plan. Only the open one asks the server.
import { follower, plainCase } from "./api.js";
import { chart } from "./charts.js";
import { concreteForm, limitsForm, sheet } from "./checks.js";
import { byId, html, note, segments, table } from "./dom.js";
import { choiceEntry, form } from "./entries.js";
import { clearErrors, showError } from "./errors.js";
import { EDGE_NAMES } from "./forms.js";
import { modes, modesForm } from "./modes.js";
import { state } from "./state.js";
import { brief, labelled, localised, phrase, say, shown, withUnit } from "./text.js";

const CORNERS = {
  bottom_left: phrase("Bottom left"),
  bottom_right: phrase("Bottom right"),
  top_right: phrase("Top right"),
  top_left: phrase("Top left"),
};
const MOMENTS = ["Mx", "Mx_neg", "My", "My_neg"];
const split = (...parts) => html("div", { class: "split" }, parts);
let open = "convergence";
let style = "bares";

function refinement(history) {
  if (!history.length)
    return [note(say("This method has no series. Raise the divisions to see it converge."))];
  const header = [
    say("step"),
    say("unknowns"),
    say("degree"),
    say("deflection"),
    say("slopes"),
    say("moments"),
    say("shears"),
  ];
  const rows = history.map((step, i) => [
    i + 1,
    step.unknowns,
    step.degree,
    ...[0, 1, 2, 3].map((group) =>
      step.change ? localised(step.change[group].toExponential(1)) : "–",
    ),
  ]);
  return [
    table(header, rows),
    note(say("The Ritz method refines itself. These are the relative changes from step to step.")),
  ];
}

function convergence({ history, rows, limit, reason }, field) {
  if (!history && !rows) return [note(reason)];
  if (history) return refinement(history);
  if (!rows.length) return [note(say("There is no load."))];
  const miss = (sum) => (limit ? shown(100 * (sum / limit - 1), "", 2) : "–");
  const lines = rows.map(({ index, term, sum }) => [
    index,
    shown(term, field),
    shown(sum, field, 7),
    miss(sum),
  ]);
  const header = [
    "m",
    say("term"),
    labelled(`${say("partial sum")} ${field}`, field),
    say("from the limit (%)"),
  ];
  const curve = chart(
    rows.slice(0, 25).map(({ index, sum }) => [index, sum]),
    {
      title: `${say("limit")}: ${withUnit(limit, field, 7)}`,
      yName: field,
      width: 460,
      height: 270,
      level: limit ?? 0,
    },
  );
  return [split(table(header, lines), curve), note(reason)];
}

function reactions({ reactions: found }) {
  const sides = found.max ? ["max", "min"] : [];
  const columns = found.max ? sides.map((side) => found[side]) : [found];
  const forces = (sides.length ? sides : [phrase("Force")]).map((name) =>
    labelled(say(name), "force"),
  );
  const row = (label, pick) => [
    say(label),
    ...columns.map((each) => shown(pick(each), "force", 5)),
  ];
  const edgeRows = EDGE_NAMES.map((label, i) => row(label, ({ edges }) => Object.values(edges)[i]));
  const cornerRows = Object.entries(CORNERS).map(([name, label]) =>
    row(label, ({ corners }) => corners[name]),
  );
  const sum = (value) => withUnit(value, "force", 6);
  const supportRows = (columns[0].supports ?? []).map((_, i) => {
    const { caption } = state.options.supports[state.case.supports[i].kind];
    return row(`${i + 1}. ${say(caption)}`, ({ supports }) => supports[i]);
  });
  return [
    split(table([say("Edge"), ...forces], edgeRows), table([say("Corner"), ...forces], cornerRows)),
    supportRows.length ? table([say("Support"), ...forces], supportRows) : "",
    note(
      found.max
        ? say("Upward is positive. Each force has its own combination.")
        : say("Upward is positive. The reactions add up to {total}, and the loads to {load}.", {
            total: sum(found.total),
            load: sum(found.load),
          }),
    ),
  ];
}

function classical({ comparison, coefficients }) {
  const percent = (value) =>
    value ? ` (${value > 0 ? "+" : "−"}${localised(Math.abs(value).toFixed(1))}%)` : "";
  const star = (row, name) => (row.design_values?.split(", ").includes(name) ? "*" : "");
  const rows = comparison.rows.map((row) => [
    row.source,
    row.nu === null ? "–" : brief(row.nu),
    ...MOMENTS.map(
      (name) => shown(row[name], "moment") + star(row, name) + percent(row[`${name}_diff`]),
    ),
  ]);
  const names = Object.keys(coefficients.rows[0]).filter(
    (name) =>
      name !== "nu" &&
      !name.includes("_at_") &&
      coefficients.rows.some((row) => row[name] !== null),
  );
  const cells = coefficients.rows.map((row) =>
    names.map((name) => (name === "ratio" ? brief(row[name], "", 4) : shown(row[name]))),
  );
  return [
    html("h3", {}, labelled(say("Moments of this slab"), "moment")),
    table([say("Source"), "ν", ...MOMENTS], rows),
    note(comparison.notes.join(" ")),
    html("h3", {}, say("Coefficients for these edges, under a uniform load")),
    table(
      names.map((name) => (name === "ratio" ? "b/a" : name)),
      cells,
    ),
    note(coefficients.notes.join(" ")),
  ];
}

// Each tab's label, its route, and what shows the answer. The checks share the summary's answer.
const TABS = {
  convergence: [phrase("Convergence"), "convergence", convergence],
  reactions: [phrase("Reactions"), "solve", reactions],
  tables: [phrase("Classical tables"), "tables", classical],
  modes: [phrase("Modes"), "modes", modes],
  concrete: [phrase("Concrete")],
  limits: [phrase("Limits")],
};
const CHECK_FORMS = { concrete: concreteForm, limits: limitsForm };

function fill(children, isWaiting = false) {
  clearErrors("tab-content");
  if (children) byId("tab-content").replaceChildren(...children);
  byId("tab-content").classList.toggle("waiting", isWaiting);
}

function refuse(refusal) {
  fill([html("p", { class: "error" }, refusal.message)]);
  if (!state.isRefused) showError(refusal, "tab-content", true);
  if (byId("error-tab-content")) byId("tab-content").replaceChildren();
}

export function showVerdict() {
  if (!(open in CHECK_FORMS)) return;
  const { verdict } = state;
  if (!state.case[open]) fill([]);
  else if (!verdict) fill(null, true);
  else if (verdict.refusal) refuse(verdict.refusal);
  else fill(sheet(verdict));
}

export const tab = follower({
  question() {
    const [, route] = TABS[open];
    const { points, ...rest } = plainCase();
    if (open === "convergence") return [route, { ...rest, points }, { field: state.field }];
    if (open === "reactions") rest.output = { ...rest.output, fields: ["w"] };
    return route && [route, rest, { style }];
  },
  wait: () => open in CHECK_FORMS || fill(null, true),
  show: (answer) => (answer ? fill(TABS[open][2](answer, state.field)) : showVerdict()),
  refuse,
});

function tabForm() {
  if (open in CHECK_FORMS) return CHECK_FORMS[open]();
  if (open === "modes") return modesForm();
  if (open !== "tables") return "";
  const styles = ["Bares", "Czerny", "Timoshenko", "Navier"].map((name) => [
    name.toLowerCase(),
    name,
  ]);
  return form(
    "",
    choiceEntry(say("Style"), "table-style", styles, style, (chosen) => {
      style = chosen;
      tab.edited();
      tab.update();
    }),
  );
}

function openTab(name) {
  open = name;
  byId("tab-content-form").replaceChildren(tabForm());
  fill([]);
  tab.forget();
}

export function buildTabs() {
  segments(
    byId("tabs"),
    Object.entries(TABS).map(([name, [label]]) => [name, say(label)]),
    open,
    (name) => {
      openTab(name);
      tab.update();
      byId("details").scrollIntoView({ block: "start", behavior: "smooth" });
    },
  );
  openTab(open);
}
