// The numbers beside the plan: peaks, the chosen point, sections, accuracy and warnings.
import { chart } from "./charts.js";
import { byId, html, note, table } from "./dom.js";
import { state } from "./state.js";
import { brief, labelled, localised, place, say, shown, symbolOf, unitOf } from "./text.js";

function peaks({ combination, thinnest, extrema, field }) {
  const sides = ["max", "min"];
  const rows = sides.map((side) => {
    const peak = extrema[side].usable;
    return [
      say(side),
      shown(peak.value, field) + (extrema[side].singular ? "*" : ""),
      place(peak.x, peak.y),
    ];
  });
  const governing = sides
    .filter((side) => extrema[side].combination && extrema[side].usable.value)
    .map((side) => note(`${say(side)}: ${localised(extrema[side].combination.text)}`));
  const notes = new Set(sides.flatMap((side) => extrema[side].notes));
  const corners = new Set(
    sides.flatMap((side) => extrema[side].corners.map(([x, y]) => place(x, y))),
  );
  const half = `${brief(thinnest / 2, "thickness", 4)} ${unitOf("thickness").name}`;
  const remarks = [
    say("* A design value, where thin-plate theory is singular; h/2 = {half}.", { half }),
    ...notes,
  ];
  if (corners.size)
    remarks.push(say("Singular corners: {places}.", { places: [...corners].join(", ") }));
  return [
    table(["", labelled(field, field), labelled(say("at"), "length")], rows),
    ...governing,
    combination ? note(localised(combination)) : "",
    notes.size ? note(remarks.join(" ")) : "",
  ];
}

function sections({ case: { plate }, field, point, extrema, sections: values }) {
  return [
    ["x", "y", plate.a],
    ["y", "x", plate.b],
  ].map(([axis, other, side]) =>
    chart(
      values[axis].map((value, i) => [(i * side) / (values[axis].length - 1), value]),
      {
        title: say("{field} along {axis}, at {other} = {value}", {
          field: symbolOf(field),
          axis,
          other,
          value: `${brief(point[other], "length", 4)} ${unitOf("length").name}`,
        }),
        xName: "length",
        yName: field,
        downward: field === "w",
        cap: 2 * Math.max(-extrema.min.usable.value, extrema.max.usable.value) || 1,
        mark: [point[axis], point.values[field]],
      },
    ),
  );
}

export function showReadings(view) {
  const { point } = view;
  byId("peaks").replaceChildren(...peaks(view));
  const rows = Object.entries(point.values).map(([name, value]) => [
    labelled(name, name),
    value === null ? say("singular") : shown(value, name, 6),
  ]);
  byId("point-values").replaceChildren(table(null, rows));
  [point.x, point.y].forEach((value, i) => {
    byId(`points-0-${i}`).placeholder = brief(value, "length");
  });
  byId("sections").replaceChildren(...sections(view));
  const error = localised(view.error.toExponential(0));
  byId("status").textContent = say("Solved by {method}. Estimated error: {error}.", {
    method: say(state.options.methods[view.method].title),
    error,
  });
  byId("warnings").replaceChildren(
    ...view.warnings.map((text) => html("p", { class: "warning" }, text)),
  );
}
