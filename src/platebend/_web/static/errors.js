// Shows each error beside the input that caused it.
import { byId, html } from "./dom.js";

/** `source` tells one request's errors from another's. */
export function clearErrors(source) {
  for (const node of document.querySelectorAll(`.error[data-source="${source}"]`)) {
    for (const input of document.querySelectorAll(`[aria-describedby="${node.id}"]`)) {
      input.removeAttribute("aria-invalid");
      input.removeAttribute("aria-describedby");
    }
    node.remove();
  }
  const banner = byId("general-error");
  if (banner.dataset.from === source) banner.hidden = true;
}

export function markInputs(inputs, message, source) {
  const id = `error-${source}`;
  const form = inputs.at(-1).closest(".form, #legend");
  form.append(html("p", { id, class: "error", role: "alert", "data-source": source }, message));
  for (let fold = form.closest("details"); fold; fold = fold.parentElement.closest("details"))
    fold.open = true;
  for (const input of inputs) {
    input.setAttribute("aria-invalid", "true");
    input.setAttribute("aria-describedby", id);
  }
}

/** Without an input to blame it goes in the banner, unless `isQuiet`. */
export function showError({ key = "", message }, source, isQuiet = false) {
  clearErrors(source);
  const inputs = [...document.querySelectorAll("[data-key]")].filter(
    ({ dataset }) => dataset.key === key || (/\]$/.test(key) && dataset.key.startsWith(`${key}.`)),
  );
  if (inputs.length) {
    if (!inputs[0].hasAttribute("aria-invalid"))
      markInputs(inputs, message.replace(`${key}: `, ""), source);
    return;
  }
  if (isQuiet) return;
  Object.assign(byId("general-error"), { textContent: message, hidden: false }).dataset.from =
    source;
}
