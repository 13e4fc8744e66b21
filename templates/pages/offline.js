// The page's side of working offline: it starts the service worker, and tells it what to keep.

// Browsers give none to a page that is served without TLS.
const workers = navigator.serviceWorker;
const PATIENCE = 2000;
const wanted = { files: [], hasPython: false };

const tell = () => workers?.controller?.postMessage(wanted);

// Resolves once the page's downloads pass through the worker, so that Python is fetched only once.
export function keepOffline(files) {
  if (!workers) return Promise.resolve();
  wanted.files = files;
  workers.onmessage = ({ data }) => document.documentElement.toggleAttribute("data-kept", data.isKept);
  // A new run of “site” brings a new worker, whose caches are empty.
  workers.addEventListener("controllerchange", tell);
  tell();
  return new Promise((resolve) => {
    workers.register("offline.js", { updateViaCache: "none" }).then((own) => own?.update()).catch(resolve);
    workers.addEventListener("controllerchange", resolve);
    if (workers.controller) resolve();
    setTimeout(resolve, PATIENCE);
  });
}

export function keepPython() {
  wanted.hasPython = true;
  tell();
}
