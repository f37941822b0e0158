// Carries the forms to Python and its markup back. What the page says and does is decided there.

/** @typedef {import("./messages.js").Job} Job */
/** @typedef {import("./messages.js").Report} Report */
/** @typedef {import("./messages.js").Bytes} Bytes */

/**
 * @template {Element} T
 * @param {ParentNode} root
 * @param {string} selector
 * @param {new () => T} kind
 * @returns {T[]}
 */
function all(root, selector, kind) {
  return [...root.querySelectorAll(selector)].flatMap((each) => (each instanceof kind ? each : []));
}

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** One of the three jobs: its form, its result, and the workbook that belongs to that result. */
class Panel {
  /** @param {HTMLFormElement} form */
  constructor(form) {
    this.form = form;
    this.root = byId(`${form.id}-panel`);
    this.opening = new Map(this.regions().map((each) => [each, each.innerHTML]));
    /** @type {File | undefined} */
    this.workbook = undefined;
    /** The one request whose reply is still wanted. */
    this.awaited = 0;
    this.isEdited = false;
    this.root.addEventListener("input", (event) => this.edited(event));
    this.root.addEventListener("click", (event) => this.clicked(event));
    form.addEventListener("submit", (event) => this.submitted(event));
    this.showFields();
  }

  regions() {
    return all(this.root, "[data-region]", HTMLElement);
  }

  /** @param {string} name */
  control(name) {
    return /** @type {RadioNodeList} */ (this.form.elements.namedItem(name));
  }

  showFields() {
    for (const fields of all(this.form, "[data-when]", HTMLFieldSetElement)) {
      const value = this.control(fields.dataset.when ?? "").value;
      fields.hidden = fields.disabled = !fields.dataset.is?.split(" ").includes(value);
    }
  }

  /** @param {Event} event */
  edited({ target }) {
    if (!(target instanceof HTMLElement)) return;
    this.showFields();
    this.isEdited = true;
    this.markOutdated();
    if (target.closest("[data-resets]")) {
      this.awaited = 0;
      for (const [region, markup] of this.opening) region.innerHTML = markup;
    }
    if (target.closest("[data-submits]")) this.form.requestSubmit();
  }

  markOutdated() {
    for (const result of all(this.root, "[data-current]", HTMLElement)) result.inert = true;
  }

  /** @param {Event} event */
  clicked({ target }) {
    // Otherwise a file that was edited and is chosen again would count as no change.
    if (target instanceof HTMLInputElement && target.type === "file") target.value = "";
    const saves = target instanceof HTMLElement && target.dataset.saves;
    if (!saves || !this.workbook) return;
    if (saves === "workbook") save(this.workbook);
    else void this.send("share", [["workbook", this.workbook]]);
  }

  /** @param {SubmitEvent} event */
  submitted(event) {
    event.preventDefault();
    for (const [name, value] of new URLSearchParams(event.submitter?.dataset.sets)) {
      this.control(name).value = value;
    }
    this.showFields();
    this.isEdited = false;
    void this.send(this.form.id, [...new FormData(this.form, event.submitter)]);
    this.markOutdated();
  }

  /** @param {FileList} files */
  dropped(files) {
    if (this.control("source")) this.control("source").value = "file";
    const [input] = all(this.form, ".drop input", HTMLInputElement);
    if (!input) return;
    input.files = files;
    input.dispatchEvent(new Event("input", { bubbles: true }));
  }

  /**
   * @param {string} job
   * @param {[string, string | File][]} entries
   */
  async send(job, entries) {
    const id = ++requests;
    this.awaited = id;
    show("busy", "Calculating");
    const given = entries.filter(([, value]) => typeof value === "string" || value.name);
    try {
      const fields = await Promise.all(given.map(withBytes));
      python.run({ id, job, fields }, this);
    } catch {
      show("failed", "The file has changed or moved since you chose it. Choose it again.");
    }
  }

  /** @param {import("./messages.js").Reply} reply */
  replied({ regions, workbook, download }) {
    for (const region of this.regions()) {
      const markup = regions[region.dataset.region ?? ""];
      if (markup === undefined) continue;
      region.innerHTML = markup;
      if (!this.isEdited) region.focus();
    }
    if (this.isEdited) this.markOutdated();
    if (workbook) this.workbook = new File([workbook.content], workbook.name);
    if (download) save(new File([download.content], download.name));
  }
}

/** The worker that runs Python. A job cannot be interrupted, so cancelling starts another. */
class Python {
  /** @type {Worker | undefined} */
  worker = undefined;
  isReady = false;
  /** @type {Map<number, {job: Job, panel: Panel}>} */
  pending = new Map();

  start() {
    const assets = all(document, "script[data-asset]", HTMLScriptElement);
    const source = encodeURIComponent(byId("worker").textContent ?? "");
    this.isReady = false;
    this.worker = new Worker(`data:text/javascript,${source}`, { type: "module" });
    this.worker.onmessage = ({ data }) => this.heard(data);
    this.worker.onerror = (event) => this.heard({ fault: event.message });
    this.worker.postMessage(
      Object.fromEntries(assets.map((each) => [each.dataset.asset, new Blob([each.text])])),
    );
  }

  /**
   * @param {Job} job
   * @param {Panel} panel
   */
  run(job, panel) {
    this.pending.set(job.id, { job, panel });
    if (this.isReady) this.worker?.postMessage(job);
    else if (!this.worker && document.readyState !== "loading") this.start();
    show("busy", this.isReady ? "Calculating" : "Starting. The calculation will follow.");
  }

  /** @param {Report} report */
  heard(report) {
    if ("progress" in report) return show("busy", report.progress);
    if ("fault" in report) {
      this.stop();
      return show(
        "failed",
        `The calculator stopped. Try again, or another browser. ${report.fault}`,
      );
    }
    if ("reply" in report) {
      const panel = this.pending.get(report.id)?.panel;
      this.pending.delete(report.id);
      if (panel?.awaited === report.id) panel.replied(report.reply);
    } else {
      this.isReady = true;
      for (const { job } of this.pending.values()) this.worker?.postMessage(job);
    }
    if (this.pending.size) show("busy", "Calculating");
    else show("ready", "Ready");
  }

  stop() {
    this.worker?.terminate();
    this.worker = undefined;
    this.isReady = false;
    this.pending.clear();
  }

  cancel() {
    const [first] = this.pending.values();
    this.pending.clear();
    if (this.isReady) {
      this.stop();
      this.start();
    }
    show("starting", "Cancelled. You can fill in the form while the calculator starts.");
    first?.panel.form.querySelector("button")?.focus();
  }
}

/**
 * @param {[string, string | File]} entry
 * @returns {Promise<[string, string | Bytes]>}
 */
async function withBytes([key, value]) {
  if (typeof value === "string") return [key, value];
  return [key, { name: value.name, content: new Uint8Array(await value.arrayBuffer()) }];
}

/** @param {File} file */
function save(file) {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * @param {"starting" | "busy" | "ready" | "failed"} state
 * @param {string} words
 */
function show(state, words) {
  if (byId("status").dataset.state !== state) {
    since = performance.now();
    byId("elapsed").textContent = "";
  }
  byId("status").dataset.state = state;
  byId("doing").textContent = words;
  byId("cancel").hidden = state !== "busy";
}

/** @param {HTMLButtonElement} chosen */
function openTab(chosen) {
  for (const tab of tabs) {
    tab.setAttribute("aria-selected", String(tab === chosen));
    tab.tabIndex = tab === chosen ? 0 : -1;
    byId(tab.getAttribute("aria-controls") ?? "").hidden = tab !== chosen;
  }
}

let requests = 0;
let since = performance.now();
const python = new Python();
const panels = all(document, "form", HTMLFormElement).map((form) => new Panel(form));
const tabs = all(document, "[role=tab]", HTMLButtonElement);

for (const [at, tab] of tabs.entries()) {
  if (at === 0) openTab(tab);
  tab.addEventListener("click", () => openTab(tab));
  tab.addEventListener("focus", () => openTab(tab));
  tab.addEventListener("keydown", ({ key }) => {
    const next = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[key];
    if (next !== undefined) tabs.at(next % tabs.length)?.focus();
  });
}
byId("cancel").addEventListener("click", () => python.cancel());
document.addEventListener("keydown", ({ key }) => {
  if (key === "Escape" && python.pending.size) python.cancel();
});
for (const kind of /** @type {const} */ (["dragover", "drop"])) {
  // Left alone, the browser would leave the page to show a file that misses its field.
  document.addEventListener(kind, (event) => {
    const { dataTransfer, target } = event;
    const isOnField = target instanceof Element && target.matches("[type=file]:not(.drop *)");
    if (isOnField || !dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    if (kind === "drop") panels.find((each) => !each.root.hidden)?.dropped(dataTransfer.files);
  });
}
setInterval(() => {
  byId("elapsed").textContent = `${Math.round((performance.now() - since) / 1000)} s`;
}, 1000);
// The assets come after this script, so that the forms work while the rest of the file is read.
document.addEventListener("DOMContentLoaded", () => python.start());
