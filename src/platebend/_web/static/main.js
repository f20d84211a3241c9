// Joins the parts: an edit is remembered and solved, and some events build the forms anew.
import { buildCases } from "./cases.js";
import { releaseDepth } from "./checks.js";
import { buildLegend } from "./colours.js";
import { buildCombinations } from "./combinations.js";
import { byId } from "./dom.js";
import { refreshEntries } from "./entries.js";
import { clearErrors, showError } from "./errors.js";
import { watchFiles } from "./files.js";
import { buildForms } from "./forms.js";
import { watchGallery } from "./gallery.js";
import { readAddress, remember, watchHistory } from "./history.js";
import { buildLoadAdder, buildLoads } from "./loads.js";
import { buildFoundation, currentMaterial, matchDepths } from "./materials.js";
import { buildPartAdder, buildParts } from "./parts.js";
import { drawOverlay, drawPlan } from "./plan.js";
import { buildTools, watchPlan } from "./pointer.js";
import { forgetView, solveSoon } from "./solving.js";
import { get, on, set, state } from "./state.js";
import { buildTabs, showVerdict } from "./tabs.js";
import { say, system } from "./text.js";

/** A plate that shrinks past the chosen point should not be an error. */
function keepPointOnPlate() {
  const { a, b } = state.case.plate;
  const [x, y] = get(["points", 0]) ?? [];
  if (!((x > a && a > 0) || (y > b && b > 0))) return;
  state.case.points.shift();
  refreshEntries(byId("point-form"));
}

function edited({ now, since, path }) {
  if (path?.[0] === "plate") {
    byId("material").value = currentMaterial();
    matchDepths(path);
    keepPointOnPlate();
    if (path[1] === "h") releaseDepth();
  }
  byId("terms-slider")?.refresh();
  clearErrors("file");
  if (!state.dragging) remember(path?.join("-"));
  solveSoon({ now, since });
}

function relabelled({ key, text }) {
  set([key], text || undefined);
  remember(key);
}

function buildItems() {
  buildFoundation();
  buildParts();
  buildLoads();
  buildCases();
  buildCombinations();
}

function rebuild() {
  const focused = document.activeElement?.id;
  document.documentElement.lang = state.lang === "pt" ? "pt-BR" : "en";
  for (const node of document.querySelectorAll("[data-text]"))
    node.textContent = say(node.dataset.text);
  for (const node of document.querySelectorAll("[data-label]")) {
    node.setAttribute("aria-label", say(node.dataset.label));
    node.title = say(node.dataset.label);
  }
  Object.assign(byId("title"), {
    value: state.case.title ?? "",
    placeholder: say("Untitled slab"),
  });
  byId("lang").value = state.lang;
  byId("units").value = system();
  state.range = [null, null];
  buildForms();
  buildItems();
  buildLoadAdder();
  buildPartAdder();
  buildTools();
  buildLegend(drawPlan);
  buildTabs();
  drawPlan();
  byId(focused)?.focus({ preventScroll: true });
  forgetView();
  edited({ now: true });
}

/** On a phone. Without an argument, it toggles. */
function showMenu(isOpen) {
  byId("menu").setAttribute("aria-expanded", byId("actions").classList.toggle("open", isOpen));
}

function openAddress() {
  const isReadable = readAddress();
  rebuild();
  if (!isReadable)
    showError(
      { message: say("The link does not hold a readable case, so it was not opened.") },
      "file",
    );
}

state.options = await (await fetch("api/options")).json();
on("edit", edited);
on("label", relabelled);
on("items", buildItems);
on("rebuild", rebuild);
on("redraw", drawOverlay);
on("verdict", showVerdict);
on("address", openAddress);
byId("title").addEventListener("input", ({ target }) =>
  relabelled({ key: "title", text: target.value }),
);
byId("lang").addEventListener("change", ({ target }) => {
  state.lang = target.value;
  rebuild();
});
byId("units").addEventListener("change", ({ target }) => {
  set(["output", "units"], target.value);
  rebuild();
});
byId("menu").addEventListener("click", () => showMenu());
byId("actions").addEventListener(
  "click",
  ({ target }) => target.matches("button") && showMenu(false),
);
watchHistory();
watchPlan();
watchFiles();
watchGallery();
openAddress();
new ResizeObserver(drawPlan).observe(byId("plan"));
