// Builds elements. Text is only ever added as text nodes, never parsed as HTML.

export const byId = (id) => document.getElementById(id);

function build(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== null) node.setAttribute(name, value);
  }
  node.append(...children.flat().filter((child) => child || child === 0));
  return node;
}

export const html = (tag, attributes = {}, ...children) =>
  build(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const note = (text) => html("p", { class: "note" }, text);

export function table(header, rows, className = "") {
  const line = (tag, cells) =>
    html(
      "tr",
      {},
      cells.map((cell) => html(tag, {}, cell)),
    );
  const head = header && html("thead", {}, line("th", header));
  const body = html(
    "tbody",
    {},
    rows.map((row) => line("td", row)),
  );
  return html(
    "div",
    { class: `scroll ${className}`, tabindex: rows.length > 9 ? 0 : null },
    html("table", {}, head, body),
  );
}

/** Buttons of which one is pressed. `choices` are pairs of a value and a label. */
export function segments(parent, choices, current, choose) {
  const buttons = choices.map(([value, label]) => {
    const press = () => {
      for (const button of buttons)
        button.setAttribute("aria-pressed", button.dataset.value === value);
      choose(value);
    };
    return html(
      "button",
      { "data-value": value, "aria-pressed": value === current, onclick: press },
      label,
    );
  });
  parent.replaceChildren(...buttons);
  return parent;
}

export function dropdown(attributes, choices, current) {
  const node = html(
    "select",
    attributes,
    choices.map(([value, label]) => html("option", { value }, label)),
  );
  node.value = current;
  return node;
}

export const folded = (title, ...content) =>
  html("details", {}, html("summary", {}, title), ...content);
