/* The fields that say how a model is read and proved. */
import type { Format } from "../index.js";
import { formatOf, languages } from "../verify/formats.js";
import { catalogue } from "./catalogue.js";
import { byId } from "./dom.js";
import type { Workspace } from "./messages.js";

const form = byId<HTMLFormElement>("options");
const formats = byId<HTMLSelectElement>("format");
const fields = (): HTMLInputElement[] => [...form.querySelectorAll<HTMLInputElement>("[name]")];

export function fillMenus(): void {
  byId("strategy").append(...catalogue.strategies.map((name) => new Option(name)));
  for (const { value, text } of formats.options) {
    const examples = catalogue.examples.filter(({ name }) => formatOf(name) === value);
    if (examples.length === 0) continue;
    const group = Object.assign(document.createElement("optgroup"), { label: text });
    group.append(...examples.map(({ name }) => new Option(name)));
    byId("examples").append(group);
  }
}

export function readForm(): Pick<Workspace, "format" | "options"> {
  const format = formats.value as Format;
  const values = fields()
    .filter((field) => !field.closest("[hidden]") && (field.type !== "checkbox" || field.checked))
    .map(({ name, value }) => [name, value]);
  return { format, options: Object.fromEntries(values) };
}

export function writeForm({ format, options }: Pick<Workspace, "format" | "options">): void {
  form.reset();
  formats.value = format;
  for (const field of fields()) {
    if (!Object.hasOwn(options, field.name)) continue;
    if (field.type === "checkbox") field.checked = true;
    else field.value = options[field.name];
  }
  showOptions();
}

/** Only those that the chosen language has. */
export function showOptions(): void {
  const { options } = languages.find(({ format }) => format === formats.value)!;
  for (const holder of form.querySelectorAll<HTMLElement>("[data-option]"))
    holder.hidden = !options.some((option) => option === holder.dataset.option);
}

/** An example may name the flags that it needs, in a comment such as `flags: --theory blind`. */
export function optionsOf(example: string): Workspace["options"] {
  const flags = /\bflags: (.*)/.exec(example)?.[1] ?? "";
  const pairs = Array.from(flags.matchAll(/--(\w+)(?: (\w[\w,-]*))?/g), ([, name, value = "on"]) => [
    name === "theory" ? "theories" : name,
    value,
  ]);
  return Object.fromEntries(pairs);
}
