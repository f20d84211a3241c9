// The numbers beside the plan: peaks, the chosen point, sections, accuracy and warnings.
import { chart } from "./charts.js";
import { byId, html, note, table } from "./dom.js";
import { METHODS } from "./forms.js";
import { brief, labelled, localised, place, say, shown, unitOf } from "./text.js";

function peaks({ extrema, field }) {
  const sides = ["max", "min"];
  const rows = sides.map((side) => {
    const peak = extrema[side].outside ?? extrema[side];
    return [say(side), shown(peak.value, field) + (extrema[side].singular ? "*" : ""), place(peak.x, peak.y)];
  });
  const singular = sides.map((side) => extrema[side]).find((peak) => peak.singular);
  const remark = singular && note(say("* Singular at {place}. This is the peak a tenth of the short side away.", { place: place(singular.x, singular.y) }));
  return [table(["", labelled(field, field), labelled(say("at"), "length")], rows), remark ?? ""];
}

function sections({ case: { plate }, field, point, map, sections: values }) {
  return [["x", "y", plate.a], ["y", "x", plate.b]].map(([axis, other, side]) =>
    chart(values[axis].map((value, i) => [(i * side) / (values[axis].length - 1), value]), {
      title: say("{field} along {axis}, at {other} = {value}", {
        field, axis, other, value: `${brief(point[other], "length", 4)} ${unitOf("length").name}`,
      }),
      xName: "length",
      yName: field,
      downward: field === "w",
      cap: 2 * Math.max(-map.low, map.high),
      mark: [point[axis], point.values[field]],
    }),
  );
}

export function showReadings(view) {
  const { point } = view;
  byId("peaks").replaceChildren(...peaks(view));
  const rows = Object.entries(point.values).map(([name, value]) => [
    labelled(name, name), value === null ? say("singular") : shown(value, name, 6),
  ]);
  byId("point-values").replaceChildren(table(null, rows));
  [point.x, point.y].forEach((value, i) => {
    byId(`points-0-${i}`).placeholder = brief(value, "length");
  });
  byId("sections").replaceChildren(...sections(view));
  const error = localised(view.error.toExponential(0));
  byId("status").textContent = say("Solved by {method}. Estimated error: {error}.", { method: say(METHODS[view.method]), error });
  byId("warnings").replaceChildren(...view.warnings.map((text) => html("p", { class: "warning" }, text)));
}
