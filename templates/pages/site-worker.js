// Python, off the page's thread. The first message starts it, and each later one is a work to check.

let check;

// Pyodide only logs some of the files that it fails to get, and then waits for ever.
function watchDownloads(fail) {
  const plain = self.fetch;
  self.fetch = async (address, ...options) => {
    try {
      const response = await plain(address, ...options);
      if (!response.ok) throw new Error(`${address}: ${response.status}`);
      return response;
    } catch (error) {
      fail(error);
      throw error;
    }
  };
}

async function start({ runtime, bundle, task }) {
  const loading = import(`${runtime}pyodide.mjs`).then(({ loadPyodide }) => loadPyodide({ indexURL: runtime, packageBaseUrl: runtime }));
  const [python, code] = await Promise.all([loading, fetch(bundle).then((response) => response.arrayBuffer())]);
  python.unpackArchive(code, "zip");
  const browser = python.pyimport("grader.web.site.browser");
  browser.warm_up(task);
  check = ({ action, files }) => {
    const own = python.toPy(files);
    try {
      return browser.answer(task, action, own);
    } finally {
      own.destroy();
    }
  };
}

const fail = (error) => postMessage({ failure: String(error) });
watchDownloads(fail);
// It also only logs a runtime that it cannot compile: one cut short, or served as the wrong type.
const compile = WebAssembly.instantiateStreaming;
WebAssembly.instantiateStreaming = (...given) => compile(...given).catch((error) => {
  fail(error);
  throw error;
});
onmessage = async ({ data }) => {
  try {
    postMessage({ reply: check ? check(data) : await start(data) });
  } catch (error) {
    fail(error);
  }
};
