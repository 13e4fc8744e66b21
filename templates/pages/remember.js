// A student's page notes whose it is, and the front page then leads there.

import { element } from "./editor-dom.js";

const who = JSON.parse(document.getElementById("who").textContent);
const query = new URLSearchParams(location.search), lang = document.documentElement.lang;
// One host may hold several courses, each under its own path.
const KEY = `lp-grader:who:${new URL(".", location.href).pathname}`;

function remember() {
  localStorage.setItem(KEY, JSON.stringify({ ...who.seat, lang }));
  const link = element("a", { id: "forget", class: "small", href: `./?forget&lang=${lang}` }, who.forget);
  document.querySelector("form.fields")?.append(link);
}

function leaveForOwnPage() {
  const known = JSON.parse(localStorage.getItem(KEY));
  // Whoever came here by the Back button would be thrown forward again.
  const isBack = performance.getEntriesByType("navigation")[0]?.type === "back_forward";
  if (!known?.number || isBack) return;
  const own = { group: known.group, number: known.number, lang: query.get("lang") ?? known.lang };
  location.replace(`?${new URLSearchParams(own)}`);
}

try {
  if (who.seat) remember();
  else if (query.has("forget")) localStorage.removeItem(KEY);
  else if (who.front && !query.has("number") && !query.has("another")) leaveForOwnPage();
} catch {
  // A browser that keeps nothing asks for the number each time.
}
