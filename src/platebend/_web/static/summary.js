// The bar that is always in sight: the governing values, the verdict, and the warnings.
import { follower, model } from "./api.js";
import { stepTable, verdictClass } from "./checks.js";
import { byId, html, note, table } from "./dom.js";
import { emit, state } from "./state.js";
import { labelled, localised, say, shown, symbolOf, unitOf } from "./text.js";

const IN_BAR = ["w", "Mx", "My", "soil_pressure", "sigma_1"];
let values = null; // the server's answer, or its refusal
let areCheckDataBad = false; // then the values are asked for without them

const hasCheck = () => Boolean(state.case.concrete || state.case.limits);
/** What governs does not depend on what is being looked at. */
const wholeModel = () => ({ ...model(), output: { units: state.case.output?.units } });
const peakText = ({ value, singular }, name) => shown(value, name) + (singular ? "*" : "");
const figure = (label, text, unit = "") =>
  html("span", { class: "figure" }, `${label} `, html("strong", {}, text), ` ${unit}`);

/** Both signs, where the field has both. */
function range(name, { min, max }) {
  const size = Math.max(-min.value, max.value);
  const notable = [min, max].filter(({ value }, i) => (i ? value : -value) > 0.005 * size);
  const text = (notable.length ? notable : [max]).map((peak) => peakText(peak, name)).join(" … ");
  const label = name === "w" && state.case.concrete ? say("elastic w") : symbolOf(name);
  return figure(label, text, unitOf(name).name);
}

function figures({ peaks, frequency, buckling_factor: factor, notes }) {
  const shears = ["Qx", "Qy"].flatMap((name) => Object.values(peaks[name]));
  const shear = shears.reduce((a, b) => (Math.abs(b.value) > Math.abs(a.value) ? b : a));
  return [
    ...IN_BAR.filter((name) => name in peaks).map((name) => range(name, peaks[name])),
    figure("Q", peakText({ ...shear, value: Math.abs(shear.value) }, "Qx"), unitOf("Qx").name),
    frequency ? figure("f₁", shown(frequency), "Hz") : "",
    factor ? figure(say("buckling factor"), shown(factor)) : "",
    html("span", { class: "aside" }, localised(notes.join(" "))),
  ];
}

/** The headline, its class, and what stands beside it. */
function verdictWords() {
  const { verdict } = state;
  if (!hasCheck()) return [say("No check was asked for, so there is no verdict."), "none", []];
  if (!verdict) return [say("Checking…"), "none", []];
  if (verdict.refusal) return [say("There is no verdict."), "reserved", [verdict.refusal.message]];
  const { leading, reasons, not_checked: leftOut } = verdict;
  const results = leading.map(({ title, result }) => `${title}: ${localised(result)}.`);
  const rest = verdict.ok === null ? [...leftOut, ...reasons] : [...reasons, ...leftOut];
  return [verdict.headline, verdictClass(verdict), [...results, ...rest]];
}

function fullText(answer, [headline, className]) {
  const { governing = [], reasons = [], not_checked: leftOut = [] } = state.verdict ?? {};
  const rows = Object.entries(answer.peaks).map(([name, { min, max }]) => [
    labelled(name, name),
    peakText(max, name),
    peakText(min, name),
  ]);
  const hasStar = rows.flat().some((cell) => cell.endsWith("*"));
  const star = hasStar
    ? [say("A star marks a design value, where thin-plate theory is singular.")]
    : [];
  return [
    html(
      "div",
      {},
      html(
        "p",
        { class: `verdict ${className}` },
        html("strong", {}, headline),
        ` ${state.verdict?.refusal?.message ?? reasons.join(" ")}`,
      ),
      answer.warnings.map((text) => html("p", { class: "warning" }, text)),
      governing.length > 0 && stepTable(governing),
      html("h3", {}, say("Not checked")),
      note([...leftOut, ...answer.not_checked].join(" ")),
    ),
    html(
      "div",
      {},
      table([say("Elastic peaks"), say("max"), say("min")], rows),
      note([...answer.notes, ...star].join(" ")),
    ),
  ];
}

function draw() {
  const answer = values?.peaks ? values : null;
  const words = values?.refusal
    ? [say("There are no results."), "fails", [values.refusal.message]]
    : verdictWords();
  const [headline, className, beside] = words;
  const warnings = answer?.warnings ?? [];
  if (answer || values?.refusal)
    byId("governing").replaceChildren(...(answer ? figures(answer) : []));
  byId("governing").classList.toggle("waiting", !values);
  byId("summary").className = className === "none" && warnings.length ? "reserved" : className;
  byId("summary").setAttribute("aria-busy", !values || (hasCheck() && !state.verdict));
  byId("verdict").replaceChildren(
    warnings.length ? html("strong", { class: "count" }, `⚠ ${warnings.length}`) : "",
    html("strong", {}, headline),
    ` ${[...new Set([...beside, ...warnings])].join(" ")}`,
  );
  byId("summary-text").replaceChildren(
    ...(answer ? fullText(answer, words) : [note(beside.join(" ") || say("Solving…"))]),
  );
}

function setValues(answer) {
  values = answer;
  draw();
}

function setVerdict(answer) {
  state.verdict = answer;
  draw();
  emit("verdict");
}

const valueFollower = follower({
  question() {
    const { concrete, limits, ...rest } = wholeModel();
    return ["governing", areCheckDataBad ? rest : wholeModel()];
  },
  wait: () => setValues(null),
  show: setValues,
  refuse(refusal) {
    if (areCheckDataBad) return setValues({ refusal });
    areCheckDataBad = true;
    valueFollower.update();
  },
});

const verdictFollower = follower({
  question: () => hasCheck() && ["verdict", wholeModel()],
  wait: () => setVerdict(null),
  show: setVerdict,
  refuse: (refusal) => setVerdict({ refusal }),
});

export function summaryEdited() {
  areCheckDataBad = false;
  valueFollower.edited();
  verdictFollower.edited();
}

export function updateSummary() {
  valueFollower.update();
  verdictFollower.update();
}

/** A case that cannot be solved has neither values nor a verdict. */
export function refuseSummary(refusal) {
  valueFollower.forget();
  verdictFollower.forget();
  setValues({ refusal });
  setVerdict({ refusal });
}
