// Opens a case file, and downloads the case, the results and the report.
import { post, wholeCase } from "./api.js";
import { byId } from "./dom.js";
import { clearErrors, showError } from "./errors.js";
import { startFrom, state } from "./state.js";

async function download(route, extension) {
  const button = byId(route);
  button.disabled = true;
  clearErrors("file");
  try {
    const content = await (await post(route, wholeCase(), { brief: byId("brief").checked })).blob();
    const stem = String(state.case.title ?? "")
      .replace(/[^\p{L}\p{N}]+/gu, "-")
      .replace(/^-|-$/g, "")
      .slice(0, 60);
    const link = Object.assign(document.createElement("a"), {
      href: URL.createObjectURL(content),
      download: `${stem || "plate"}.${extension}`,
    });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  } catch ({ message }) {
    showError({ message }, "file");
  } finally {
    button.disabled = false;
    button.focus();
  }
}

async function openFile({ target }) {
  const [file] = target.files;
  if (!file) return;
  clearErrors("file");
  try {
    startFrom(await (await post("open", file)).json());
  } catch ({ message }) {
    showError({ message: `${file.name}: ${message}` }, "file");
  }
  target.value = "";
}

export function watchFiles() {
  for (const [route, extension] of [
    ["save", "toml"],
    ["results", "csv"],
    ["report", "pdf"],
  ]) {
    byId(route).addEventListener("click", () => download(route, extension));
  }
  byId("open").addEventListener("click", () => byId("file").click());
  byId("file").addEventListener("change", openFile);
}
