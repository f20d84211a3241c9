// The tab of natural frequencies and buckling factors, with each mode's shape.
import { decodeMap, paint } from "./colours.js";
import { html, note } from "./dom.js";
import { form, numberEntry } from "./entries.js";
import { resolved } from "./state.js";
import { say, shown } from "./text.js";

const LONG_SIDE = 190; // pixels

export function modesForm() {
  const mass = (label, key, quantity) =>
    numberEntry(label, ["plate", key], quantity, { optional: true });
  return form(
    "",
    mass(say("Density"), "density", "density"),
    mass(say("Added mass"), "added_mass", "area_mass"),
  );
}

function figure(shape, caption) {
  const sides = ["a", "b"].map((side) => resolved(["plate", side]));
  const [width, height] = sides.map((side) =>
    Math.round(Math.max((LONG_SIDE * side) / Math.max(...sides), 16)),
  );
  const canvas = html("canvas", { width, height, role: "img", "aria-label": caption });
  decodeMap(shape);
  paint(canvas, shape, [-1, 1]);
  return html("figure", {}, canvas, html("figcaption", {}, caption));
}

function result({ title, frequencies, factors, k, shapes, notes, warnings }) {
  const caption = (i) =>
    frequencies
      ? `${i + 1}: ${shown(frequencies[i])} Hz`
      : `${i + 1}: λ = ${shown(factors[i])}; k = ${shown(k[i])}`;
  return [
    html("h3", {}, title),
    ...warnings.map((text) => html("p", { class: "warning" }, text)),
    html(
      "div",
      { class: "modes" },
      shapes.map((shape, i) => figure(shape, caption(i))),
    ),
    note(notes.join(" ")),
  ];
}

export function modes({ results }) {
  if (results.length) return results.flatMap(result);
  return [note(say("Give a density for the frequencies, or compress a panel for its buckling."))];
}
