import type { Catalogue } from "./messages.js";

/** The build defines it. */
declare const CATALOGUE: Catalogue;

export const catalogue: Catalogue = CATALOGUE;
