// The cases to start from, each with a small plan.
import { byId, html, svg } from "./dom.js";
import { showError } from "./errors.js";
import { startFrom, state } from "./state.js";
import { say } from "./text.js";

const ICON = 100; // the longer side

function icon({ plate: { a, b, edges }, supports = [], openings = [], loads }) {
  const scale = ICON / Math.max(a, b);
  const path = (className, x, y) => {
    const [[x0, x1], [y0, y1]] = [x, y].map((where) =>
      [0, -1].map((end) => [where].flat().at(end) * scale),
    );
    return svg("path", {
      class: className,
      d: `M${x0} ${b * scale - y0}H${x1}V${b * scale - y1}H${x0}z`,
    });
  };
  const sides = [
    [0, [0, b]],
    [[0, a], 0],
    [a, [0, b]],
    [[0, a], b],
  ];
  const placed = (className, list) =>
    list.filter((each) => "x" in each).map(({ kind, x, y }) => path(`${className} ${kind}`, x, y));
  const isBedded = supports.some(({ kind }) => kind === "foundation");
  return svg(
    "svg",
    { viewBox: `-6 -6 ${a * scale + 12} ${b * scale + 12}`, "aria-hidden": true },
    path(isBedded ? "slab bedded" : "slab", [0, a], [0, b]),
    sides.map((side, i) => path(`side-${edges[i]}`, ...side)),
    placed("hole", openings),
    placed("support", supports),
    placed("weight", loads),
  );
}

function translateCases({ cases = [], loads }) {
  const names = { live: say("live"), wind: say("wind") };
  for (const each of cases) each.name = names[each.name];
  for (const load of loads) load.case &&= names[load.case];
}

async function openGallery() {
  const starts = await fetch("api/gallery")
    .then((response) => response.json())
    .catch(() => null);
  if (!starts)
    return showError(
      { message: say("The server does not answer. Is platebend serve still running?") },
      "file",
    );
  const buttons = starts.map(({ name, title, field, case: given }) => {
    const onclick = () => {
      const { project, author, output } = state.case;
      state.field = field;
      byId("gallery").close();
      translateCases(given);
      startFrom({ ...given, title: say(title), project, author, output: { units: output?.units } });
    };
    return html("button", { id: `start-${name}`, onclick }, icon(given), say(title));
  });
  byId("starts").replaceChildren(...buttons);
  byId("gallery").showModal();
}

export function watchGallery() {
  byId("new").addEventListener("click", openGallery);
}
