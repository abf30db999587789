// Makes a page live when `geoprimer read` or a hub serves it: joins its kernel, runs the cells, and says how things stand.
import { LiveCell, element } from "./live-cell.js";
import "./upload-limit.js";

const server = window.geoprimerServer;
const { notebookName } = server;
const bar = element("div", { className: "gp-bar" });
const status = element("span", { className: "gp-status", role: "status" });
const restart = element("button", { textContent: "Restart", title: "Start again with a new kernel; your edits stay" });
const stop = element("button", { textContent: "Stop", title: "Interrupt the running cell", className: "gp-stop" });

const STATES = {
  starting: ["Starting…", "The kernel is running the chapter's cells."],
  live: ["Live", "Move the sliders. Click on code to edit it."],
  failed: ["A cell failed", "The error is shown under the cell."],
  lost: ["Server lost", server.onHub
    ? "Press Restart. You may have to log in again."
    : "Run `geoprimer read` again, and open the address that it prints."],
  dead: ["Kernel ended", "Restart gives this page a new one."],
};

function setState(state) {
  document.documentElement.dataset.live = state;
  [status.textContent, status.title] = STATES[state];
}

function load(tag, attributes) {
  // First in the head, so that the book's own styles win over Thebe's.
  return new Promise((onload, onerror) => document.head.prepend(element(tag, { ...attributes, onload, onerror })));
}

function inNotebookFolder(name) {
  return [server.notebooks, name].filter(Boolean).join("/");
}

async function joinKernel() {
  const thebe = new URL("thebe/", import.meta.url);
  await Promise.all([
    load("script", { src: `${thebe}index.js` }),
    load("link", { rel: "stylesheet", href: `${thebe}thebe.css` }),
  ]);
  const { api } = window.thebeCore;
  const config = api.makeConfiguration({
    useBinder: false,
    // No token: the login cookie that served this page serves the kernel too.
    serverSettings: { baseUrl: new URL(server.baseUrl, location).href, token: "", appendToken: false },
    kernelOptions: { kernelName: "python3", path: await server.sessionPath }, // a known path gives its session
  });
  const rendermime = api.makeRenderMimeRegistry({ mathjaxUrl: "" });
  const connection = api.makeServer(config);
  connection.connectToJupyterServer();
  const session = await connection.startNewSession(rendermime);

  // Thebe would fetch require.js from another host, which only third-party widgets need.
  session.manager._loader = { requested: true, ready: Promise.resolve() };
  return { session, makeNotebook: (blocks) => api.setupNotebookFromBlocks(blocks, config, rendermime) };
}

function watch(session) {
  const diagnose = () => server.request(`${server.baseUrl}api/status`).then(
    (response) => setState(response.ok ? "dead" : "lost"),
    () => setState("lost"),
  );
  session.kernel.statusChanged.connect((_, state) => {
    if (["dead", "autorestarting", "restarting"].includes(state)) diagnose();
  });
  session.kernel.connectionStatusChanged.connect((_, state) => {
    if (state !== "connected") diagnose();
  });
  stop.onclick = () => session.kernel.interrupt();

  // "Back" may bring the page back whole, but its kernel has ended.
  addEventListener("pageshow", (event) => event.persisted && location.reload());
}

function skipStills(session, value) {
  const code = `__import__("geoprimer.teaching").teaching.figures.skip_stills = ${value}`;
  session.kernel.requestExecute({ code, silent: true, stop_on_error: false });
}

async function goLive(cells, joining) {
  setState("starting");
  restart.onclick = () => location.reload();
  bar.prepend(status, stop, restart);
  try {
    const { session, makeNotebook } = await joining;
    // The widgets' labels call MathJax 2's queue, which MathJax 3 does not have.
    if (window.MathJax) window.MathJax.Hub = { Queue() {} };
    watch(session);
    const notebook = makeNotebook(cells.map((cell, index) => ({ id: `cell-${index}`, source: cell.original })));
    notebook.attachSession(session);
    cells.forEach((cell, index) => cell.connect(notebook.cells[index]));
    skipStills(session, "True");
    const results = await Promise.all(cells.filter((cell) => !cell.isSolution).map((cell) => cell.warmUp()));
    skipStills(session, "False");
    await Promise.all(cells.map((cell) => cell.shown));
    if (document.documentElement.dataset.live === "starting") setState(results.every(Boolean) ? "live" : "failed");
  } catch (error) {
    console.warn("The page could not go live:", error);
    setState("lost");
  }
}

function tell(notices) {
  const box = element("div", { className: "admonition warning gp-notices", role: "alert" });
  box.append(element("p", { className: "admonition-title", textContent: "Your notebooks" }));
  box.append(...notices.map((textContent) => element("p", { textContent })));
  document.querySelector(".bd-article")?.prepend(box);
}

// The cookie has taken over; keep the token out of bookmarks and of the history.
const address = new URL(location);
address.searchParams.delete("token");
history.replaceState(history.state, "", address);

const joining = notebookName && joinKernel(); // beside the typesetting, which takes about as long
joining?.catch(() => {}); // goLive reports it
await server.parsed;
if (server.notices.length) tell(server.notices);
if (notebookName) {
  bar.append(element("a", {
    textContent: "JupyterLab",
    title: "Open this chapter in JupyterLab, where your work is saved",
    href: `${server.baseUrl}lab/tree/${inNotebookFolder(notebookName)}`,
    target: "_blank",
  }));
  const cells = [...document.querySelectorAll("div.cell")].filter((node) => node.querySelector(".cell_input pre"));
  if (cells.length) goLive(cells.map((node) => new LiveCell(node)), joining);
}
if (server.onHub) {
  bar.append(element("a", {
    textContent: "Log out",
    title: "End your server; saved work stays",
    href: `${server.baseUrl}logout`,
    className: "gp-logout",
  }));
}
if (bar.childElementCount) document.querySelector(".article-header-buttons")?.prepend(bar);
