import type { Derivation } from "./derivation.js";
import type { Model } from "./model.js";

/** What backs a verdict. It is plain JSON, so it crosses threads and goes into certificates as it is. */
export type Evidence = Derivation | Model;
