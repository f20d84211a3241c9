// Form controls that are bound to a path in the case.
import { dropdown, html } from "./dom.js";
import { emit, get, keyOf, set } from "./state.js";
import { brief, labelled, parseTyped, say } from "./text.js";

export const entry = (label, control) =>
  html("label", { class: "entry" }, html("span", {}, label), control);
export const form = (className, ...children) =>
  html("div", { class: `form ${className}` }, ...children);

function display(value, quantity) {
  if (typeof value === "number") return brief(value, quantity);
  return typeof value === "string" ? value : "";
}

/** `read` gives the value to show, and `write` takes the one that was typed. */
function amountInput(path, quantity, placeholder, read, write) {
  const input = html("input", {
    id: path.join("-"),
    type: "text",
    inputmode: "decimal",
    autocomplete: "off",
    placeholder,
    "data-key": keyOf(path),
  });
  input.refresh = () => {
    input.value = display(read(), quantity);
  };
  input.addEventListener("input", () => {
    write(parseTyped(input.value, quantity));
    emit("edit", { path });
  });
  input.refresh();
  return input;
}

/** A number with its unit. An empty `optional` one is left out of the case. */
export function numberEntry(
  label,
  path,
  quantity = "",
  { optional = false, placeholder, before } = {},
) {
  const write = (value) => {
    before?.(value);
    set(path, value === "" && optional ? undefined : value);
  };
  const input = amountInput(path, quantity, placeholder, () => get(path), write);
  return entry(labelled(label, quantity), input);
}

/** A pair that may be left out. An empty half is `blank`; without that, it is the other half. */
export function pairEntries(labels, path, quantity, { placeholder, blank } = {}) {
  const pair = () => (Array.isArray(get(path)) ? get(path) : [get(path), get(path)]);
  const inputs = [0, 1].map((half) => {
    const write = (value) => {
      const other = inputs[1 - half].value.trim() ? pair()[1 - half] : "";
      const halves = half ? [other, value] : [value, other];
      const filled = halves.map((each, i) => (each === "" ? (blank ?? halves[1 - i]) : each));
      set(path, value === "" && other === "" ? undefined : filled);
    };
    return amountInput([...path, half], quantity, placeholder, () => pair()[half], write);
  });
  return inputs.map((input, half) => entry(labelled(labels[half], quantity), input));
}

/** `change` takes whether it is ticked. */
export function tickBox(label, id, isTicked, change) {
  const box = html("input", { id, type: "checkbox", onchange: () => change(box.checked) });
  box.checked = isTicked;
  return html("label", { class: "check" }, box, label);
}

export const boundTick = (label, path) =>
  tickBox(label, path.join("-"), String(get(path)) === "true", (isTicked) => {
    set(path, isTicked || undefined);
    emit("edit", { now: true });
  });

/** Text that counts once it is complete, since a name is referred to elsewhere. */
export function nameEntry(id, name, rename) {
  const onchange = ({ target }) => rename(target.value.trim());
  return html("input", {
    id,
    type: "text",
    value: name,
    maxlength: 40,
    "aria-label": say("Name"),
    onchange,
  });
}

export const removeButton = (title, onclick) =>
  html("button", { class: "quiet", "aria-label": `${say("Remove")} ${title}`, onclick }, "✕");

/** One for a number, and one for each end of a pair. */
export function numberEntries(label, path, quantity) {
  if (!Array.isArray(get(path))) return [numberEntry(label, path, quantity)];
  return ["₀", "₁"].map((end, i) => numberEntry(label + end, [...path, i], quantity));
}

export function choiceEntry(label, id, choices, current, choose, key) {
  const onchange = ({ target }) => choose(target.value);
  return entry(label, dropdown({ id, "data-key": key, onchange }, choices, current));
}

export function boundChoice(label, path, choices, fallback) {
  const choose = (value) => {
    set(path, value || undefined);
    emit("edit", { now: true });
  };
  return choiceEntry(label, path.join("-"), choices, get(path) ?? fallback, choose, keyOf(path));
}

/** Show values that changed elsewhere, as by dragging. */
export function refreshEntries(parent) {
  for (const input of parent.querySelectorAll("input")) input.refresh?.();
}
