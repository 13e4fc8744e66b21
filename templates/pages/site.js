// What a server would do, done in the browser: finding the student's page, and checking in a worker.

import { element, filled } from "./editor-dom.js";
import { keepOffline, keepPython } from "./offline.js";

const site = JSON.parse(document.getElementById("site").textContent), words = site.words;
const lang = document.documentElement.lang;

// The form and the language links ask as they would ask “serve”: ?group=1&number=7&lang=uk.
function leaveForChosenPage() {
  const query = new URLSearchParams(location.search);
  const wanted = site.languages.includes(query.get("lang")) ? query.get("lang") : lang;
  const other = query.get("another") ? `practice-${Number(query.get("another"))}` : site.seat;
  const asked = query.get("number") ? `${Number(query.get("group"))}-${Number(query.get("number"))}` : other;
  const seat = site.seats.includes(asked) ? asked : "";
  if (seat !== site.seat || wanted !== lang) {
    const index = wanted === site.language ? "index.html" : `index.${wanted}.html`;
    location.replace(seat ? `${seat}.${wanted}.html` : index + location.search);
    return true;
  }
  if (asked !== seat && query.get("number")) {
    const form = document.querySelector("form.fields");
    for (const name of ["group", "number"]) form[name].value = query.get(name);
    form.after(element("p", { class: "box refusal", role: "alert" }, words["no-such-student"]));
  }
  return false;
}

const failed = (cause) => ({ error: filled(words.failed, { cause }) });

class Checker {
  constructor() {
    this.started = offline.then(() => this.start());
    this.started.catch(() => this.stop());
  }

  async start() {
    this.worker = new Worker(new URL("site-worker.js", import.meta.url), { type: "module" });
    const address = (name) => new URL(name, location.href).href;
    await this.send({ runtime: address(site.runtime), bundle: address(site.bundle), task: site.task });
    this.isReady = true;
    keepPython();
  }

  // One message at a time is with the worker, so its next one is the reply.
  send(message) {
    return new Promise((resolve, reject) => {
      this.worker.onmessage = ({ data }) => ("failure" in data ? reject(new Error(data.failure)) : resolve(data.reply));
      this.worker.onerror = reject;
      this.worker.postMessage(message);
    });
  }

  stop() {
    this.worker?.terminate();
    this.isStopped = true;
  }

  async check(action, files) {
    let timer;
    const late = new Promise((_, reject) => (timer = setTimeout(reject, site.seconds * 1000, "late")));
    try {
      return JSON.parse(await Promise.race([this.send({ action, files }), late]));
    } catch (error) {
      this.stop();
      if (error !== "late") console.error(error);
      return failed(error === "late" ? filled(words["too-slow"], { limit: site.seconds }) : words.crashed);
    } finally {
      clearTimeout(timer);
    }
  }
}

const isOpen = !leaveForChosenPage() && site.seat;
const offline = isOpen ? keepOffline(site.keep) : Promise.resolve();
let checker = isOpen ? new Checker() : null;
let queue = Promise.resolve();

async function checked(action, files, tell) {
  if (!checker || checker.isStopped) checker = new Checker();
  if (!checker.isReady) tell(words.loading);
  try {
    await checker.started;
  } catch (error) {
    console.error(error);
    return { error: words.offline };
  }
  tell(words.checking);
  return checker.check(action, files);
}

// Gives what a POST to the action's route would. `tell` is called with what the student is waiting for.
export async function ask(action, chosen, megabytes, tell) {
  const files = [...chosen];
  if (!files.length || files.length > site.files) return { error: filled(words["no-work"], { limit: site.files }) };
  if (files.reduce((sum, file) => sum + file.size, 0) > megabytes * 2 ** 20) {
    return { error: filled(words["too-heavy"], { limit: megabytes }) };
  }
  let contents;
  try {
    contents = await Promise.all(files.map(async (file) => [file.name, new Uint8Array(await file.arrayBuffer())]));
  } catch {
    // A browser will not read a file that was saved again after it was chosen.
    return { error: words["choose-again"] };
  }
  if (!checker?.isReady) tell(words.loading);
  return (queue = queue.then(() => checked(action, contents, tell), () => checked(action, contents, tell)));
}
