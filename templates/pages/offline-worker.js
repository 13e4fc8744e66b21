// The static site's service worker. “site” puts `SITE` above this text, and writes it at the root.
// The network always comes first, so what is kept here is served only when that fails.

const ROOT = new URL(".", location.href).href, RUNTIME = new URL(SITE.runtime, ROOT).href;
// Other sites may share this host, and its caches.
const PREFIX = `lp-grader ${ROOT} `;
// Python outlives a new run of “site”, so it is kept apart.
const PAGES = `${PREFIX}pages ${SITE.version}`, PYTHON = `${PREFIX}python ${SITE.runtimeVersion}`;
const OWN = /^(assets\/|handouts\/|(index|practice-\d+|\d+-\d+)(\.[\w-]+)?\.html$)/;
const saving = new Set();

// The name that an address is kept under, or null if it is not the site's.
function keyOf(address) {
  const [plain] = new URL(address, ROOT).href.split(/[?#]/);
  if (plain === ROOT) return `${ROOT}index.html`;
  return plain.startsWith(RUNTIME) || (plain.startsWith(ROOT) && OWN.test(plain.slice(ROOT.length))) ? plain : null;
}

const cacheOf = (key) => (key.startsWith(RUNTIME) ? PYTHON : PAGES);
const ourCaches = async () => (await caches.keys()).filter((name) => name.startsWith(PREFIX));
// A host may let the browser keep a file for minutes. Another host's Python never changes.
const download = (request, key) => fetch(request, { cache: key.startsWith(ROOT) ? "no-cache" : "default" });

// So that the browser's memory does not answer in this worker's place.
function unkeepable(response) {
  const headers = new Headers(response.headers);
  headers.set("Cache-Control", "no-store");
  return new Response(response.body, { headers });
}

function save(key, response) {
  // A full disk costs only the offline copy.
  const done = caches.open(cacheOf(key)).then((cache) => cache.put(key, unkeepable(response))).catch(() => {});
  saving.add(done);
  return done.finally(() => saving.delete(done));
}

async function drop(key) {
  for (const name of await ourCaches()) await (await caches.open(name)).delete(key);
}

// From the newest run of “site” that has it.
async function kept(key) {
  for (const cacheName of (await ourCaches()).reverse()) {
    const found = await caches.match(key, { cacheName, ignoreVary: true });
    if (found) return found;
  }
  return null;
}

async function answer(event, key) {
  const response = await download(event.request, key).catch(() => null);
  if (!response || response.status >= 500) return (await kept(key)) ?? response ?? Response.error();
  if (response.status === 404) event.waitUntil(drop(key));
  if (response.status !== 200) return response;
  event.waitUntil(save(key, response.clone()));
  return cacheOf(key) === PYTHON ? response : unkeepable(response);
}

// Fetches those that this run's caches lack, and says whether none is now missing.
async function fill(addresses) {
  await Promise.all(saving);
  const keys = new Set(addresses.map(keyOf).filter(Boolean));
  const done = await Promise.all([...keys].map(async (key) => {
    const has = () => caches.match(key, { cacheName: cacheOf(key), ignoreVary: true });
    if (await has()) return true;
    const response = await download(key, key).catch(() => null);
    if (response?.status === 200) await save(key, response);
    return response?.status === 404 || Boolean(await has());
  }));
  return done.every(Boolean);
}

// An earlier run's caches go only when all that they held is here in its new form.
async function keep({ files, hasPython }) {
  const old = (await ourCaches()).filter((name) => name !== PAGES && name !== PYTHON);
  const held = await Promise.all(old.map(async (name) => (await caches.open(name)).keys()));
  const visited = held.flat().map((own) => own.url).filter((own) => /\.(html|pdf|xlsx)$/.test(own));
  const python = hasPython ? [SITE.bundle, ...SITE.runtimeFiles.map((name) => RUNTIME + name)] : [];
  const isWhole = await fill([...SITE.shell, ...files, ...visited, ...python]);
  if (isWhole && hasPython) await Promise.all(old.map((name) => caches.delete(name)));
  return isWhole;
}

let keeping = Promise.resolve();

addEventListener("install", () => skipWaiting());
addEventListener("activate", (event) => event.waitUntil(clients.claim()));
addEventListener("message", (event) => {
  keeping = keeping.then(() => keep(event.data)).catch(() => false);
  event.waitUntil(keeping.then((isWhole) => event.source.postMessage({ isKept: isWhole && event.data.hasPython })));
});
addEventListener("fetch", (event) => {
  const key = event.request.method === "GET" && keyOf(event.request.url);
  if (key) event.respondWith(answer(event, key));
});
