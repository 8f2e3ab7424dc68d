import lz from "lz-string";
import { FORMATS } from "../verify/formats.js";
import type { Workspace } from "./messages.js";

const KEY = "hornbeam.workspace.1";
const PREFIX = "#v1=";

/** Returns whether the browser kept it. */
export function store(workspace: Workspace): boolean {
  try {
    localStorage.setItem(KEY, JSON.stringify(workspace));
    return true;
  } catch {
    return false;
  }
}

export function stored(): Workspace | undefined {
  return workspaceIn(() => localStorage.getItem(KEY));
}

/** A fragment never leaves the browser. */
export function fragmentFor(workspace: Workspace): string {
  return PREFIX + lz.compressToEncodedURIComponent(JSON.stringify(workspace));
}

export function fromFragment(fragment: string): Workspace | undefined {
  return fragment.startsWith(PREFIX)
    ? workspaceIn(() => lz.decompressFromEncodedURIComponent(fragment.slice(PREFIX.length)))
    : undefined;
}

/** Anyone can write a link, so its shape is tested. */
function workspaceIn(read: () => string | null): Workspace | undefined {
  const areStrings = (...values: unknown[]): boolean => values.every((value) => typeof value === "string");
  try {
    const { name, text, format, options, libraries } = JSON.parse(read() ?? "") as Workspace;
    const isSound =
      areStrings(
        name,
        text,
        ...Object.values(options),
        ...libraries.flatMap((library) => [library.name, library.text]),
      ) && FORMATS.some((known) => known === format);
    return isSound ? { name, text, format, options, libraries } : undefined;
  } catch {
    return undefined;
  }
}
