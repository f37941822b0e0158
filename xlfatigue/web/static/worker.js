// Starts Python from the assets in the first message. Each later message is a job.

const TYPES = new Map([
  ["wasm", "application/wasm"],
  ["mjs", "text/javascript"],
]);

/** @param {import("./messages.js").Report} report */
function tell(report) {
  postMessage(report);
}

/** @param {Record<string, Blob>} assets Each is gzip in base64. */
function fetchFrom(assets) {
  return async (/** @type {RequestInfo | URL} */ address) => {
    const name = String(address).split("/").pop() ?? "";
    const asset = assets[name];
    if (!asset) throw new Error(`${name} is not in the page`);
    const letters = atob(await asset.text());
    const bytes = new Uint8Array(letters.length);
    for (let at = 0; at < bytes.length; at++) bytes[at] = letters.charCodeAt(at);
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
    const type = TYPES.get(name.split(".").pop() ?? "") ?? "application/octet-stream";
    return new Response(stream, { headers: { "Content-Type": type } });
  };
}

/** @param {string} name */
async function load(name) {
  return import(URL.createObjectURL(await (await fetch(name)).blob()));
}

/** @param {Record<string, Blob>} assets */
async function start(assets) {
  globalThis.fetch = fetchFrom(assets);
  /** @type {typeof import("pyodide")} */
  const { loadPyodide } = await load("pyodide.mjs");
  const createPyodideModule = (await load("pyodide.asm.mjs")).default;
  const [pyodide, packages] = await Promise.all([
    loadPyodide({ indexURL: "file:///assets/", createPyodideModule }),
    fetch("packages.zip").then((response) => response.arrayBuffer()),
  ]);
  const extractDir = pyodide.runPython("import site; site.getsitepackages()[0]");
  pyodide.unpackArchive(packages, "zip", { extractDir });
  const { respond } = pyodide.pyimport("xlfatigue.web.browser");

  return (/** @type {import("./messages.js").Job} */ { id, job, fields }) => {
    const given = pyodide.toPy(fields);
    const reply = respond(job, given, (/** @type {string} */ progress) => tell({ progress }));
    tell({ id, reply: reply.toJs({ dict_converter: Object.fromEntries }) });
    given.destroy();
    reply.destroy();
  };
}

/** @type {Awaited<ReturnType<typeof start>> | undefined} */
let run;
globalThis.onmessage = async ({ data }) => {
  try {
    if (run) return run(data);
    run = await start(data);
    tell({ ready: true });
  } catch (error) {
    tell({ fault: String(error).trim().slice(-200) });
  }
};
