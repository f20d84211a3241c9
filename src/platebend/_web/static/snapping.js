// Where a place that is pointed at comes to lie.
import { byId } from "./dom.js";
import { frame, roundStep } from "./frame.js";
import { nameOf, placeOf } from "./items.js";
import { placedItems } from "./shapes.js";
import { state } from "./state.js";
import { tidy } from "./text.js";

const PULL = 6; // pixels

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
export const sideOf = (axis) => (axis === "x" ? frame.a : frame.b);
export const step = () => roundStep(byId("snap").checked ? 7 : 0.7);
const nearest = (stops, value) =>
  stops.reduce((best, stop) => (Math.abs(stop - value) < Math.abs(best - value) ? stop : best));

/** In line with an edge or another item, if one is close; else to a step or the centre line. */
export function snapped(value, axis) {
  const side = sideOf(axis);
  const others = placedItems().filter((item) => nameOf(item) !== state.selected);
  const line = nearest([0, side, ...others.flatMap((item) => placeOf(item)[axis])], value);
  const isPulled = byId("snap").checked && Math.abs(line - value) * frame.scale < PULL;
  const stop = isPulled
    ? line
    : nearest([Math.round(value / step()) * step(), side, side / 2], value);
  return tidy(clamp(stop, 0, side));
}

/** `half` is half of a column's side, which must stay on the plate. */
export function shifted(where, by, axis, half = 0) {
  const isStill = Math.abs(by) * frame.scale < 0.5;
  if (!Array.isArray(where))
    return tidy(clamp(isStill ? where : snapped(where + by, axis), half, sideOf(axis) - half));
  const length = where[1] - where[0];
  const start = isStill ? where[0] : snapped(where[0] + by, axis);
  const kept = tidy(clamp(start, 0, sideOf(axis) - length));
  return [kept, tidy(kept + length)];
}

/** From a fixed end to the pointer, and never of no length. */
export function between(fixed, value, axis) {
  let end = snapped(value, axis);
  if (end === fixed)
    end = tidy(fixed + step() <= sideOf(axis) ? fixed + step() : Math.max(fixed - step(), 0));
  return [Math.min(fixed, end), Math.max(fixed, end)];
}
