// Where the plate lies on the screen.
import { byId } from "./dom.js";
import { resolved, state } from "./state.js";
import { unitOf } from "./text.js";

const MARGIN = 44;
const LEAST_MARGIN = 28; // above and below, on a low plan

/** The plate's place in the overlay. `scale` is in pixels per metre. */
export const frame = {
  a: 1,
  b: 1,
  scale: 1,
  left: 0,
  bottom: 0,
  toPixels(x, y) {
    return [this.left + x * this.scale, this.bottom - y * this.scale];
  },
  fromEvent(event) {
    const box = byId("overlay").getBoundingClientRect();
    return [
      (event.clientX - box.left - this.left) / this.scale,
      (this.bottom - event.clientY + box.top) / this.scale,
    ];
  },
};

/** The plate that was last solved; or, while the case is refused, the one that is being drawn. */
function sides() {
  const [a, b] = ["a", "b"].map((side) => resolved(["plate", side]));
  const isDrawable = a > 0 && b > 0 && (state.isRefused || !state.view);
  return isDrawable ? { a, b } : (state.view?.case.plate ?? { a: 1, b: 1 });
}

export function fitFrame() {
  const { a, b } = sides();
  const { clientWidth: width, clientHeight: height } = byId("plan");
  const upright = height < 300 ? LEAST_MARGIN : MARGIN;
  const scale = Math.max(Math.min((width - 2 * MARGIN) / a, (height - 2 * upright) / b), 1e-30);
  Object.assign(frame, {
    a,
    b,
    scale,
    left: (width - a * scale) / 2 + 8,
    bottom: (height + b * scale) / 2 - 8,
  });
}

/** A round length of at least so many pixels, in the units shown. */
export function roundStep(pixels) {
  const { size } = unitOf("length");
  const least = pixels / frame.scale / size;
  const decade = 10 ** Math.floor(Math.log10(least));
  return size * decade * [1, 2, 5, 10].find((factor) => factor * decade >= least);
}
