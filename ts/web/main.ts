// Wires the playground together. It starts no job unasked but its own first example.
import { decodeText } from "../files/decode.js";
import { draft, exampleSource, FIRST_EXAMPLE, keepDraft, type Source, setAddress, sourceInAddress } from "./address.js";
import { AnimationView } from "./animation/view.js";
import { button, byId, h, messageOf } from "./dom.js";
import { download } from "./download.js";
import { makeGallery } from "./gallery/dialog.js";
import { EXAMPLES } from "./gallery/examples.js";
import type { Reading } from "./inspect/read.js";
import { onDroppedFiles } from "./job/drop.js";
import { JobPanel } from "./job/job-panel.js";
import { bytesOf } from "./job/tables.js";
import { loadLibrary } from "./library.js";
import { clearNotice, showNotice } from "./notice.js";
import type { ChosenFigure } from "./papers/shelf.js";
import { rerunner } from "./rerun.js";
import { share } from "./share.js";
import { Tabs } from "./tabs.js";
import { CompareView } from "./views/compare.js";
import { lazyView } from "./views/lazy.js";
import { ResultView } from "./views/result.js";
import { SpeedView } from "./views/speed.js";
import type { View } from "./views/view.js";

const JOB_FILE = /\.(ya?ml|json)$/i;

const panel: JobPanel = new JobPanel();
const comparison: CompareView = new CompareView();
const scan: View = lazyView({ title: "Scan", noun: "scan", verb: "Scan" }, async (element) => {
  const { ScanView } = await import("./scan/view.js");
  return new ScanView(element);
});
const tabs: Tabs = new Tabs([new ResultView(runMore), comparison, scan, new AnimationView(), new SpeedView()], panel);
panel.listener = tabs;

const rerun = rerunner({
  isBehind: () => panel.sliders.hasMoved,
  catchUp: () => panel.change(panel.sliders.takeEdits()),
  // The preview's worker would be ended too, if the next value came before its answer.
  run: () => Promise.all([tabs.start(true), panel.inspect().sketch]),
});
panel.onSlide = () => rerun().catch(reportUnchanged);

function reportUnchanged(error: unknown): void {
  showNotice("fault", h("span", {}, `The job was not changed: ${messageOf(error)}`));
}

function runMore(count: keyof Reading["raises"]): void {
  panel.raise(count).then(() => tabs.start(), reportUnchanged);
}

function open(source: Source): void {
  tabs.reset();
  panel.open(source);
  document.title = `${source.name} · liouville playground`;
  if (!source.isShared) clearNotice();
  else
    showNotice("caution", h("span", {}, "This job came from a link. Read it first: it runs only when you start it."));
  if (!source.isShared && source.text === EXAMPLES.get(FIRST_EXAMPLE)) tabs.present(comparison);
}

async function openAddress(): Promise<void> {
  const { hash } = location;
  try {
    const source = await sourceInAddress();
    if (hash === location.hash) open(source);
  } catch (error) {
    if (!panel.editor.text) open(exampleSource(FIRST_EXAMPLE));
    showNotice("fault", h("span", {}, messageOf(error)));
  }
}

/** A file that is picked while the visitor writes a job may be meant for that one, so the new job is only offered. */
async function makeJob(names: string[], isDropped: boolean): Promise<void> {
  const before = panel.editor.text;
  const { text, fault } = await panel.propose(names);
  if (fault) showNotice("info", h("span", {}, `Loaded for a job to name, but no job was made. ${fault}.`));
  if (!text) return;
  const take = (): void => {
    open({ name: names[0].replace(/(?<=.)\.\w+$/, ""), text });
    setAddress({});
    showNotice(
      "info",
      h("span", {}, "This job was made for your files. Check what it assumes; undo brings back the last."),
    );
  };
  if (panel.editor.text === before && (isDropped || [...EXAMPLES.values()].includes(before))) take();
  else showNotice("info", h("span", {}, "The job does not name these files."), button("Make a job for them", take));
}

async function load(files: File[], isDropped = false): Promise<void> {
  const faults: string[] = [];
  for (const file of files) {
    try {
      const bytes = await bytesOf(file);
      if (!JOB_FILE.test(file.name)) panel.tables.add(file.name, bytes);
      else {
        open({ name: file.name.replace(JOB_FILE, ""), text: decodeText(bytes) });
        setAddress({});
      }
    } catch (error) {
      faults.push(`${file.name}: ${messageOf(error)}.`);
    }
  }
  if (faults.length > 0) showNotice("fault", h("span", {}, faults.join(" ")));
  else if (files.length > 0 && !files.some(({ name }) => JOB_FILE.test(name))) {
    await makeJob(
      files.map(({ name }) => name),
      isDropped,
    ).catch((error) => showNotice("fault", h("span", {}, `No job was made for the files: ${messageOf(error)}`)));
  }
}

function onKey(event: KeyboardEvent): void {
  if (document.querySelector("dialog[open]")) return;
  if (event.key === "Escape") tabs.cancel();
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  // Or the editor would add a line.
  event.preventDefault();
  event.stopPropagation();
  tabs.start();
}

async function showFigure(chosen: ChosenFigure): Promise<void> {
  tabs.cancel();
  const { FigureDialog } = await import("./papers/dialog.js");
  const edit = (source: Source): void => {
    open(source);
    setAddress({});
    panel.editor.focus();
  };
  if (!document.querySelector("dialog[open]")) new FigureDialog(chosen, { back: () => openGallery(true), edit }).open();
}

const openGallery: (asLeft?: boolean) => void = makeGallery({
  example(name) {
    setAddress({ example: name });
    open(exampleSource(name));
  },
  figure: (chosen) =>
    showFigure(chosen).catch((error) =>
      showNotice("fault", h("span", {}, `The figure did not open: ${messageOf(error)}`)),
    ),
});
const picker = byId<HTMLInputElement>("files");
picker.addEventListener("change", () => {
  load(Array.from(picker.files ?? []));
  // So that the same file can be loaded again after a change.
  picker.value = "";
});
onDroppedFiles((files) => load(files, true));
byId("skip").addEventListener("click", () => panel.editor.focus());
byId("load").addEventListener("click", () => picker.click());
byId("save").addEventListener("click", () => download(panel.source.name, "yaml", () => panel.editor.text));
byId("open-gallery").addEventListener("click", () => openGallery());
byId("share").addEventListener("click", () => share(panel.standalone()));
addEventListener("keydown", onKey, { capture: true });
addEventListener("hashchange", openAddress);
addEventListener("pagehide", () => keepDraft(panel.source));

const kept = draft();
if (kept) open(kept);
else openAddress();
// Ahead of the first run, which reports a failure.
loadLibrary().catch(() => {});
