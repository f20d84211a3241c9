// Keeps the case in the address. The browser's history is the list of steps to undo, so Back undoes.
import { byId } from "./dom.js";
import { adopt, emit, get, set, state } from "./state.js";

const ADDRESS_PAUSE = 350; // milliseconds: browsers limit how often the address may change
const RUN_PAUSE = 1500; // edits from one source that follow closer than this are one step
let step = 0;
let lastStep = 0;
let model = null; // as it was last remembered
let run = {};
let unwritten = null;
let timer = 0;

/** How results are shown makes no step. */
function modelNow() {
  const { output, points, ...rest } = state.case;
  return JSON.stringify(rest);
}

function address() {
  const { field, lang } = state;
  return `#${new URLSearchParams({ field, lang, case: JSON.stringify(state.case) })}`;
}

function flush() {
  clearTimeout(timer);
  timer = 0;
  if (!unwritten) return;
  history.replaceState({ step }, "", unwritten);
  unwritten = null;
  timer = setTimeout(flush, ADDRESS_PAUSE);
}

/** `source` names the input that was edited, if edits from it should run together. */
export function remember(source) {
  const [now, at] = [modelNow(), performance.now()];
  const continues = source && source === run.source && at - run.at < RUN_PAUSE;
  if (model !== null && now !== model && !continues) {
    flush();
    step += 1;
    lastStep = step;
    history.pushState({ step }, "", address());
  } else {
    unwritten = address();
    if (!timer) flush();
  }
  if (now !== model) run = { source, at };
  model = now;
  byId("undo").disabled = step === 0;
  byId("redo").disabled = step >= lastStep;
}

/** For what the page itself changes, in the wake of the last step. */
export function amend() {
  model = null;
  remember();
}

/** Returns false if the address holds a case that cannot be read. */
export function readAddress() {
  const query = new URLSearchParams(location.hash.slice(1));
  const isFirst = model === null;
  const isStep = !isFirst && history.state !== null;
  step = history.state?.step ?? (isFirst ? 0 : step + 1);
  lastStep = isStep ? Math.max(lastStep, step) : step;
  [model, run, unwritten] = [null, {}, null];
  const units = get(["output", "units"]);
  if (!isStep) {
    state.view = null;
    if (Object.hasOwn(state.options.fields, query.get("field"))) state.field = query.get("field");
    if (Object.hasOwn(state.options.catalogues, query.get("lang"))) state.lang = query.get("lang");
  }
  try {
    if (query.has("case")) adopt(JSON.parse(query.get("case")));
    if (isStep && units) set(["output", "units"], units);
    return true;
  } catch {
    return false;
  }
}

function travel(by) {
  if (state.dragging || byId(by < 0 ? "undo" : "redo").disabled) return;
  flush();
  history.go(by);
}

export function watchHistory() {
  byId("undo").addEventListener("click", () => travel(-1));
  byId("redo").addEventListener("click", () => travel(1));
  addEventListener("keydown", (event) => {
    const key = event.key?.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || event.altKey || !["z", "y"].includes(key)) return;
    event.preventDefault();
    travel(key === "z" && !event.shiftKey ? -1 : 1);
  });
  addEventListener("popstate", () => emit("address"));
}
