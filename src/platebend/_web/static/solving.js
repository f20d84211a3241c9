// Asks for the plan's view after each edit, and then for all that follows it.
import { channel, plainCase } from "./api.js";
import { decodeMap } from "./colours.js";
import { showCombinations } from "./combinations.js";
import { byId } from "./dom.js";
import { refreshEntries } from "./entries.js";
import { clearErrors, showError } from "./errors.js";
import { fieldPicker, showTerms } from "./forms.js";
import { amend } from "./history.js";
import { parts } from "./items.js";
import { drawOverlay, drawPlan } from "./plan.js";
import { showReadings } from "./readings.js";
import { get, listOf, set, state } from "./state.js";
import { refuseSummary, summaryEdited, updateSummary } from "./summary.js";
import { tab } from "./tabs.js";
import { say } from "./text.js";

const TYPING_PAUSE = 180; // milliseconds
const DRAG_TOLERANCE = 1e-3; // finer than a colour band; the full one follows on release
const { ask, drop } = channel();
let timer = 0;
let asked = null; // the question of the view that is shown, or on its way
let isBusy = false;
let waiting = null; // the newest move of a drag, while an older one is being solved

/** One of "working", "sketching" and "stale", or "" once all that is shown holds. */
function setPhase(phase) {
  document.body.className = phase;
  document.body.setAttribute(
    "aria-busy",
    ["working", "sketching"].includes(phase) || state.dragging,
  );
  if (phase !== "working") state.isRefused = phase === "stale";
}

function painted(since) {
  drawPlan();
  if (since) requestAnimationFrame(() => performance.measure("move to repaint", { start: since }));
}

function followUp() {
  if (state.isRefused) return tab.update(); // a plate that buckles still has its modes
  updateSummary();
  tab.update();
}

function showView(view, since) {
  decodeMap(view.map);
  state.view = view;
  clearErrors("view");
  setPhase(waiting ? "working" : "");
  painted(since);
  showReadings(view);
  showCombinations(view);
  showTerms();
  if (!state.dragging) followUp();
}

/** It keeps the last view's colours, and none of its numbers. */
function showSketch(map, since) {
  decodeMap(map);
  Object.assign(state.view.map, map);
  clearErrors("view");
  setPhase("sketching");
  byId("status").textContent = say("A coarse sketch. The numbers follow on release.");
  painted(since);
}

/** Drops a choice of the page's own that the case has outgrown. Returns whether there was one. */
function dropOutgrown({ key, message }) {
  const isAutomatic = (get(["solver", "method"]) ?? "auto") === "auto";
  const hasSoil = listOf("supports").some(({ kind }) => kind === "foundation");
  if (
    key === "solver.terms" &&
    isAutomatic &&
    get(["solver", "terms"]) &&
    message.includes("'ritz'")
  ) {
    set(["solver", "terms"], undefined);
    refreshEntries(byId("solver-form"));
  } else if (key === "output.combination" && get(["output", "combination"])) {
    set(["output", "combination"], undefined);
  } else if (state.field === "soil_pressure" && !hasSoil) {
    state.field = "w";
    fieldPicker();
  } else {
    return false;
  }
  return true;
}

function showRefusal(refusal) {
  if (dropOutgrown(refusal)) {
    amend();
    return solveSoon({ now: true });
  }
  asked = null;
  setPhase("stale");
  drawPlan();
  showError(refusal, "view");
  refuseSummary(refusal);
  if (!state.dragging) followUp();
}

function question() {
  const body = plainCase();
  const query = { field: state.field, side: state.side, draft: state.dragging, lang: state.lang };
  if (state.dragging && state.view && parts().length) return ["sketch", body, query];
  if (state.dragging && state.view?.method === "ritz")
    body.solver = { ...body.solver, tol: DRAG_TOLERANCE };
  return ["view", body, query];
}

function update(since) {
  const [route, body, query] = question();
  const then = (handle) => (outcome) => {
    isBusy = false;
    handle(outcome, since);
    if (waiting) update(waiting.since);
  };
  [asked, isBusy, waiting] = [JSON.stringify([route, body, query]), true, null];
  ask(route, body, query, then(route === "sketch" ? showSketch : showView), then(showRefusal));
}

/** Until the answer comes, all that the edit outdates is dimmed, and its work is dropped. */
export function solveSoon({ now, since }) {
  summaryEdited();
  tab.edited();
  clearTimeout(timer);
  // During a drag the answer redraws the plan, and one frame per move is enough.
  if (!state.dragging || isBusy) drawOverlay();
  if (state.view && JSON.stringify(question()) === asked) {
    waiting = null;
    if (isBusy || state.dragging) return;
    setPhase("");
    timer = setTimeout(followUp, now ? 0 : TYPING_PAUSE);
    return;
  }
  setPhase("working");
  if (state.dragging && isBusy) {
    waiting = { since };
    return;
  }
  drop();
  [asked, isBusy, waiting] = [null, false, null];
  if (now) update(since);
  else timer = setTimeout(update, TYPING_PAUSE);
}

/** For a page that was built anew, whose readings must be too. */
export function forgetView() {
  asked = null;
}
