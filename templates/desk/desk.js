// Pages are drawn by the server. This moves between them, sends their forms, and hears their keys.
import { setUpClass } from "./class.js";
import { filled, setUpForms } from "./forms.js";
import { applyChoice, forgetDraft, setUpTranscript } from "./transcript.js";
import { setUpWork } from "./work.js";

const $ = (selector) => document.querySelector(selector);
const { token } = document.body.dataset;
let sending = false;
let turn = 0;
let fading;

function tell(said = "", error = "") {
  $("#error").textContent = error;
  $("#said").textContent = said;
  clearTimeout(fading);
  // A long message holds a warning, and stays until it is clicked or another comes.
  if (said.length < 120) fading = setTimeout(() => ($("#said").textContent = ""), 5000);
}

// What was typed outside the form that was `sent` outlasts the page's being drawn again.
function unsent(sent) {
  const fields = [...document.querySelectorAll("input[id]:not([type])")];
  return fields.filter((field) => field.form !== sent && field.value !== field.defaultValue);
}

async function visit(address, remember, sent) {
  const own = ++turn;
  const same = !address || address === location.pathname + location.search;
  const response = await fetch(address || location.href);
  const next = new DOMParser().parseFromString(await response.text(), "text/html");
  if (own !== turn) return;
  if (!next.querySelector("#frame")) return tell("", next.querySelector("p").textContent);
  const [top, side, focus] = [scrollY, $(".side.whole")?.scrollTop, document.activeElement?.id];
  const typed = same && sent ? unsent(sent) : [];
  $("#frame").replaceWith(next.querySelector("#frame"));
  for (const { id, value } of typed) Object.assign(document.getElementById(id) ?? {}, { value });
  document.title = next.title;
  document.documentElement.lang = next.documentElement.lang;
  Object.assign(document.body.dataset, next.body.dataset);
  if (!same) history[remember ? "pushState" : "replaceState"](null, "", address);
  ((focus === "lang" && $("#lang")) || $(".sheet") || $("main")).focus({ preventScroll: true });
  scrollTo(0, same ? top : 0);
  if (same && side) $(".side.whole")?.scrollTo(0, side);
  setUp();
}

// Shows the progress of a long job. Resolves once `wanted` is false of the server's last word.
async function watch(wanted) {
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, 300));
    const now = wanted({ busy: true }) && (await (await fetch("/progress")).json());
    if (!now || !wanted(now)) return;
    $("#progress").hidden = false;
    $("#progress label").textContent = now.count ? `${now.step}: ${now.done} / ${now.count}` : now.step;
    if (now.count) $("#bar").value = now.done / now.count;
    else $("#bar").removeAttribute("value");
  }
}

// One thing at a time: a key pressed before its question is on the screen must answer nothing.
async function alone(job) {
  if (sending) return;
  let running = (sending = true);
  document.body.classList.add("sending");
  watch(() => running).catch(() => {});
  try {
    await job();
  } catch (error) {
    tell("", error instanceof TypeError ? document.body.dataset.gone : String(error));
  } finally {
    running = sending = false;
    document.body.classList.remove("sending");
    $("#progress").hidden = true;
  }
  const waiting = $("form[data-at-once]");
  waiting?.removeAttribute("data-at-once");
  waiting?.requestSubmit();
}

async function post(address, body) {
  const { course, state } = $("#frame").dataset;
  const headers = { "X-Desk-Token": token, "X-Desk-Course": course, "X-Desk-State": state };
  return (await fetch(address, { method: "POST", headers, body })).json();
}

async function send(form, button) {
  if (form.id === "trying") return tell("", await applyChoice(button));
  const { error, html, go, said } = await post(button?.getAttribute("formaction") ?? form.getAttribute("action"), filled(form, button));
  if (error) return tell("", error);
  if (form.id === "confirming") forgetDraft();
  if (html) {
    const into = document.getElementById(form.dataset.into);
    into.innerHTML = html;
    into.focus({ preventScroll: true });
    into.scrollIntoView({ behavior: "smooth" });
  } else {
    await visit(go, true, form);
  }
  tell(said);
}

// The page's own address, with its course and without the token.
function ownAddress() {
  const { address, course } = $("#frame").dataset;
  const url = new URL(address || location.href, location.href);
  url.searchParams.delete("token");
  url.searchParams.set("course", course);
  return url;
}

function setUp() {
  history.replaceState(null, "", ownAddress());
  setUpForms();
  setUpClass();
  setUpWork();
  setUpTranscript(post);
  if ($("[data-busy]")) {
    watch((now) => now.busy).then(() => alone(() => visit("")));
  }
}

document.addEventListener("submit", (event) => {
  event.preventDefault();
  alone(() => send(event.target, event.submitter));
});

document.addEventListener("click", (event) => {
  if (event.target.closest("#said, #error")) tell();
  const link = event.target.closest("a[href]:not([download])");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  alone(async () => {
    tell();
    await visit(link.getAttribute("href"), true);
  });
});

// Keys go by their place on the keyboard, so they work in any layout.
document.addEventListener("keydown", (event) => {
  const typing = event.target.matches("input:not([type=radio], [type=file]), textarea, select");
  const editing = event.target.closest(".editor");
  if (event.key === "Escape") {
    tell();
    if (typing || editing) ($(".sheet") ?? $("main")).focus({ preventScroll: true });
  }
  if (typing || editing || event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
  if (sending) return;
  const target = $(`[data-key="${event.code.replace("Numpad", "Digit")}"]`);
  if (!target || /^(Arrow|Page|Home|End)/.test(event.key)) return;
  event.preventDefault();
  if (target.matches("input, select")) target.focus();
  else target.click();
});

addEventListener("popstate", () => visit(""));
// Firefox reloads a page as if from the site that first led to it, and the desk is opened through
// a file. So the first page is fetched once more, from the desk itself.
if (new URLSearchParams(location.search).has("token")) {
  $("#frame").hidden = true;
  location.replace(ownAddress());
} else {
  alone(async () => setUp());
}
