// Words, numbers and units in the reader's language.
import { state } from "./state.js";

/** Marks text for the catalogues, where it is translated later. */
export const phrase = (text) => text;

export function say(text, values = {}) {
  const catalogue = state.options.catalogues[state.lang];
  const template = Object.hasOwn(catalogue, text) ? catalogue[text] : text;
  return template.replace(/\{(\w+)\}/g, (match, name) => values[name] ?? match);
}

export const system = () => (String(state.case.output?.units).toUpperCase() === "US" ? "US" : "SI");

/** The unit of a field or of a quantity; none for a pure number. */
export function unitOf(name) {
  const quantity = state.options.fields[name]?.quantity ?? name;
  return state.options.units[system()][quantity] ?? { name: "", size: 1 };
}

export const localised = (text) =>
  state.lang === "pt" ? text.replace(/(\d)\.(?=\d)/g, "$1,") : text;
export const tidy = (value) => Number(value.toPrecision(12));

/** A result, to so many significant digits. */
export function shown(value, name = "", digits = 4) {
  if (typeof value !== "number") return "–";
  const scaled = value / unitOf(name).size;
  const size = Math.abs(scaled);
  let text = scaled.toPrecision(digits);
  if (size === 0) text = "0";
  else if (size < 1e-4 || size >= 1e9) text = scaled.toExponential(digits - 1);
  else if (text.includes("e")) text = scaled.toFixed(0);
  return localised(text).replace("-", "−");
}

const SHORT_NAMES = { soil_pressure: "p", sigma_1: "σ₁", von_mises: "σvM" };
export const symbolOf = (field) => SHORT_NAMES[field] ?? field;

export const withUnit = (value, name, digits) =>
  `${shown(value, name, digits)} ${unitOf(name).name}`;
export const labelled = (label, name) =>
  unitOf(name).name ? `${label} (${unitOf(name).name})` : label;

/** An input, without padding. One that was typed in other units is cut short. */
export function brief(value, name = "", digits = null) {
  const rounded = (count) => Number((value / unitOf(name).size).toPrecision(count));
  const scaled = rounded(digits ?? (rounded(7) === rounded(10) ? 7 : 4));
  return localised(
    scaled !== 0 && Math.abs(scaled) < 1e-4 ? scaled.toExponential() : String(scaled),
  );
}

export function place(x, y) {
  const parts = [x, y].map((value) => brief(Number(value.toFixed(6)), "length", 4));
  return `(${parts.join(state.lang === "pt" ? "; " : ", ")})`;
}

const METRES = { m: 1, cm: 0.01, mm: 0.001, ft: 0.3048, in: 0.0254 };

/** Typed text as a number in SI if it is a plain one. Anything else is for the server to read. */
export function parseTyped(typed, name) {
  const text = typed.trim().replace("−", "-");
  // The plan needs lengths even while the server refuses the case.
  const isLength = ["length", "thickness"].includes(name);
  const [, digits = text, unit] = (isLength && /^(.*\d) ?(m|cm|mm|ft|in)$/.exec(text)) || [];
  // The other language's decimal mark could stand between thousands here.
  const foreign = state.lang === "pt" ? /^[-+]?[1-9]\d{0,2}\.\d{3}$/ : /^[-+]?[1-9]\d{0,2},\d{3}$/;
  if (!foreign.test(digits) && /^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i.test(digits)) {
    const value = tidy(Number(digits.replace(",", ".")) * (METRES[unit] ?? unitOf(name).size));
    if (Number.isFinite(value)) return value;
  }
  // A number without a unit is in the unit on the label, not in SI.
  const isBare =
    /^[-+]?[\d.,¼-¾⅐-⅞]([\d.,\s/⁄¼-¾⅐-⅞^*×⁰¹²³⁴-⁹⁻+-]|[ex](?=[\s\d+-])|['’](?=\d{3}))*$/i.test(
      text,
    );
  return isBare ? `${text} ${unitOf(name).name}`.trim() : text;
}
