/* Connects the editor, the form, the workers and the results. */
import { decode } from "../base/decode.js";
import { counted } from "../base/wording.js";
import { Background } from "./background.js";
import { formatOf } from "../verify/formats.js";
import { catalogue } from "./catalogue.js";
import { byId, download } from "./dom.js";
import { Editor } from "./editor.js";
import { fillMenus, optionsOf, readForm, showOptions, writeForm } from "./form.js";
import type { Reply, Workspace } from "./messages.js";
import { fragmentFor, fromFragment, store, stored } from "./persistence.js";
import { Results, showDiagnostics } from "./results.js";

const FIRST_EXAMPLE = "needham-schroeder.AnB";
const MILLISECONDS_AFTER_TYPING = 250;

const initial = stored() ?? example(FIRST_EXAMPLE);
let { name, libraries } = initial;
let report: string | undefined;
let validation: ReturnType<typeof setTimeout> | undefined;

const [validator, prover] = [new Background(), new Background()];
const editor = new Editor(byId("editor"), initial.text, changed);
const reveal = (line: number, column?: number): void => editor.reveal(line, column);
const results = new Results(reveal);
const button = (id: string): HTMLButtonElement => byId<HTMLButtonElement>(id);

function example(file: string): Workspace {
  const { text } = catalogue.examples.find((candidate) => candidate.name === file)!;
  return { name: file, text, format: formatOf(file)!, options: optionsOf(text), libraries: [] };
}

function current(): Workspace {
  return { name, text: editor.text, ...readForm(), libraries: byId("libraries").closest("[hidden]") ? [] : libraries };
}

function say(status: string): void {
  byId("status").textContent = status;
}

function load(workspace: Workspace): void {
  ({ name, libraries } = workspace);
  stop();
  results.expect([]);
  writeForm(workspace);
  editor.highlight(workspace.format);
  if (editor.text === workspace.text) return changed();
  editor.replace(workspace.text);
  say(`Opened ${name}. Undo in the editor brings the earlier text back.`);
}

function changed(): void {
  byId("name").textContent = name;
  byId("libraries").textContent = libraries.map((library) => library.name).join(", ") || "none; open a .pvl file";
  button("forget").hidden = libraries.length === 0;
  stop();
  report = undefined;
  updateButtons();
  say(results.outdate() ? "The model has changed since these verdicts." : "");
  byId("link").hidden = true;
  if (!store(current())) say("This browser does not keep the model. Save it before you leave.");
  clearTimeout(validation);
  validation = setTimeout(
    () => validator.start({ task: "validate", workspace: current() }, receive),
    MILLISECONDS_AFTER_TYPING,
  );
}

function start(task: "prove" | "certify"): void {
  clearTimeout(validation);
  validator.stop();
  report = undefined;
  results.expect([]);
  say("Proving…");
  prover.start({ task, workspace: current() }, receive);
  updateButtons();
}

function stop(): void {
  if (!prover.isBusy) return;
  prover.stop();
  results.close();
  say("Stopped.");
  updateButtons();
}

function updateButtons(): void {
  button("stop").disabled = !prover.isBusy;
  button("report").disabled = report === undefined;
}

function receive(reply: Reply): void {
  switch (reply.kind) {
    case "diagnostics":
      editor.underline(reply.diagnostics.filter(({ file }) => file === name));
      return showDiagnostics(reply.diagnostics, name, reveal);
    case "queries":
      return results.expect(reply.headings);
    case "progress": {
      const { seconds, decided, queries, kept } = reply.progress;
      return say(`${seconds.toFixed(0)} s, ${decided} of ${queries} decided, ${counted(kept, "clause")} kept`);
    }
    case "answer":
      return results.show(reply.answer);
    case "report":
      report = reply.html;
      results.assume(reply.assumptions);
      return say(reply.tally);
    case "certificate":
      return download(`${name}.certificate.json`, reply.json, "application/json");
    case "failure":
      results.close();
      return say(reply.message);
    case "done":
      return updateButtons();
  }
}

/** A library joins the model, and any other file replaces it. */
async function open(files: readonly File[]): Promise<void> {
  for (const file of files) {
    const text = decode(new Uint8Array(await file.arrayBuffer()), file.name);
    if (/\.pvl$/i.test(file.name)) {
      libraries = [...libraries.filter((library) => library.name !== file.name), { name: file.name, text }];
      changed();
    } else load({ name: file.name, text, format: formatOf(file.name) ?? readForm().format, options: {}, libraries });
  }
}

/** The fragment is then dropped, so that a reload keeps what was typed since. */
function followLink(): void {
  if (!location.hash) return;
  const linked = fromFragment(location.hash);
  if (linked) load(linked);
  else say("This link holds no model. It may have been cut short.");
  history.replaceState(null, "", location.pathname);
}

async function share(): Promise<void> {
  const field = byId<HTMLInputElement>("link");
  field.value = location.href.split("#")[0] + fragmentFor(current());
  field.hidden = false;
  field.select();
  try {
    await navigator.clipboard.writeText(field.value);
    say("The link is copied. It carries the whole model.");
  } catch {
    say("Copy the link. It carries the whole model.");
  }
}

fillMenus();
load(initial);
followLink();

addEventListener("hashchange", followLink);
addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
  if (key === "Enter" && (ctrlKey || metaKey)) start("prove");
  if (key === "Escape") stop();
});
byId("options").addEventListener("input", changed);
byId("options").addEventListener("submit", (event) => event.preventDefault());
byId("format").addEventListener("change", () => {
  showOptions();
  editor.highlight(readForm().format);
  changed();
});
byId("examples").addEventListener("change", ({ target }) => {
  const { value } = target as HTMLSelectElement;
  if (value) load(example(value));
});
byId("file").addEventListener("change", ({ target }) => {
  const input = target as HTMLInputElement;
  open([...input.files!]).catch(({ message }: Error) => say(message));
  input.value = "";
});
const ACTIONS: Readonly<Record<string, () => unknown>> = {
  prove: () => start("prove"),
  stop,
  certificate: () => start("certify"),
  report: () => download(`${name}.html`, report!, "text/html"),
  save: () => download(name, editor.text, "text/plain"),
  open: () => byId("file").click(),
  share,
  forget: () => {
    libraries = [];
    changed();
  },
};
for (const [id, action] of Object.entries(ACTIONS)) byId(id).addEventListener("click", action);
