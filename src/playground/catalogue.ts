import type { Catalogue } from "./messages.js";

/** The build defines it. */
declare const CATALOGUE: Catalogue;

export const catalogue: Catalogue = CATALOGUE;

export function formatOf(name: string): Catalogue["languages"][0]["format"] | undefined {
  const extension = name.slice(name.lastIndexOf(".") + 1).toLowerCase();
  return catalogue.languages.find(({ extensions }) => extensions.includes(extension))?.format;
}
