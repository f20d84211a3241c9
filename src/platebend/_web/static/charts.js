// A small line chart.
import { svg } from "./dom.js";
import { brief, shown } from "./text.js";

const [LEFT, RIGHT, TOP, BOTTOM] = [46, 12, 20, 18];

/**
 * `points` are [x, y] in SI, with null for a gap. `cap` bounds the size of y that is shown.
 * `mark` is a point to pick out, and `level` a value to rule across.
 */
export function chart(
  points,
  { title, xName, yName, width = 215, height = 124, downward, cap = Infinity, mark, level },
) {
  const limited = (value) => Math.min(Math.max(value, -cap), cap);
  const known = points.filter(([, y]) => y !== null).map(([x, y]) => [x, limited(y)]);
  const values = [...known.map(([, y]) => y), level ?? 0];
  const [first, last] = [points[0][0], points.at(-1)[0]];
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const toX = (x) => LEFT + ((x - first) / (last - first || 1)) * (width - LEFT - RIGHT);
  const toY = (y) =>
    TOP + ((downward ? y - low : high - y) / (high - low || 1)) * (height - TOP - BOTTOM);
  const path = known.map(([x, y]) => `${toX(x).toFixed(1)} ${toY(y).toFixed(1)}`).join("L");
  const rule = (y, className) =>
    svg("line", { class: className, x1: LEFT, x2: width - RIGHT, y1: toY(y), y2: toY(y) });
  const text = (x, y, anchor, words) => svg("text", { x, y, "text-anchor": anchor }, words);
  const dot = ([x, y]) => svg("circle", { cx: toX(x), cy: toY(limited(y)), r: 3 });
  const isSeries = level !== undefined;
  return svg(
    "svg",
    { class: "chart", viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": title },
    text(width - RIGHT, 12, "end", title),
    [...new Set([low, high])].flatMap((y) => [
      rule(y, "axis"),
      text(LEFT - 5, toY(y) + 4, "end", shown(y, yName, isSeries ? 4 : 3)),
    ]),
    [first, last].map((x) => text(toX(x), height - 3, "middle", brief(x, xName, 4))),
    rule(level ?? 0, isSeries ? "level" : "zero"),
    path &&
      !isSeries &&
      svg("path", { class: "area", d: `M${toX(first)} ${toY(0)}L${path}L${toX(last)} ${toY(0)}z` }),
    path && svg("path", { class: "curve", d: `M${path}` }),
    isSeries ? known.map(dot) : mark?.[1] !== null && dot(mark),
  );
}
