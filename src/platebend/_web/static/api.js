// Talks to the server.
import { resolved, state } from "./state.js";
import { say } from "./text.js";

export class Refusal extends Error {
  constructor(message, key = "") {
    super(message);
    this.key = key;
  }
}

export async function post(route, body, query = {}, signal = null) {
  const isFile = body instanceof Blob;
  let response;
  try {
    response = await fetch(`api/${route}?${new URLSearchParams({ lang: state.lang, ...query })}`, {
      method: "POST",
      signal,
      headers: { "Content-Type": isFile ? "application/octet-stream" : "application/json" },
      body: isFile ? body : JSON.stringify(body),
    });
  } catch {
    throw new Refusal(say("The server does not answer. Is platebend serve still running?"));
  }
  if (response.ok) return response;
  const { error, key } = await response.json().catch(() => ({}));
  throw new Refusal(error ?? `HTTP ${response.status}`, key);
}

/** One request at a time. A new one hangs up on the last, and the server then drops its work. */
export function channel() {
  let current = new AbortController();
  const drop = () => current.abort();
  const ask = async (route, body, query, succeed, fail) => {
    drop();
    current = new AbortController();
    const { signal } = current;
    const [answer, refusal] = await post(route, body, query, signal)
      .then((response) => response.json())
      .then(
        (data) => [data],
        (error) => [null, error],
      );
    if (signal.aborted) return;
    if (refusal) fail(refusal);
    else succeed(answer);
  };
  return { ask, drop };
}

/**
 * Keeps a part of the page in step with the case, and asks only when its question has changed.
 * `question` gives a route, a body and a query, or nothing if there is nothing to ask.
 */
export function follower({ question, wait, show, refuse }) {
  const { ask, drop } = channel();
  let asked;
  const key = () => JSON.stringify([question(), state.lang]);
  const forget = () => {
    drop();
    asked = undefined;
    wait();
  };
  return {
    forget,
    /** After any edit: what is shown must not pass for its answer. */
    edited: () => key() === asked || forget(),
    update() {
      if (key() === asked) return;
      asked = key();
      const [route, body, query] = question() || [];
      if (!route) return show(null);
      ask(route, body, query, show, (refusal) => {
        asked = undefined;
        refuse(refusal);
      });
    },
  };
}

/** The case without what no result depends on. */
export function model() {
  const { title, project, author, date, points, ...rest } = state.case;
  return rest;
}

/** The case without the data of its checks, whose errors should not hold up the diagram. */
export function plainCase() {
  const { concrete, limits, ...rest } = model();
  return { ...rest, points: chosenPoints() };
}

/** A coordinate that was left empty is the centre's. */
function chosenPoints() {
  const [first, ...others] = state.case.points ?? [];
  if (!Array.isArray(first)) return state.case.points;
  const filled = ["a", "b"].map((side, i) =>
    (first[i] ?? "") === "" ? resolved(["plate", side]) / 2 : first[i],
  );
  return [filled, ...others];
}

/** For a file, which keeps everything. */
export const wholeCase = () => ({ ...state.case, points: chosenPoints() });
