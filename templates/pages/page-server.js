// Asks the server; or, on a static site, the same code in a worker. A refusal comes as { error }.
import { filled } from "./editor-dom.js";

export const asJson = (value) => new File([JSON.stringify(value)], "work.json", { type: "application/json" });

// `tell` is called with what the student is waiting for.
export async function ask(action, files, { words, megabytes }, tell) {
  if (document.getElementById("site")) return (await import("./site.js")).ask(action, files, megabytes, tell);
  const body = new FormData();
  for (const file of files) body.append("work", file);
  try {
    const response = await fetch(`${action}?${document.getElementById("work").dataset.query}`, { method: "POST", body });
    return response.status === 413 ? { error: filled(words["too-heavy"], { limit: megabytes }) } : await response.json();
  } catch {
    return { error: words.offline };
  }
}
