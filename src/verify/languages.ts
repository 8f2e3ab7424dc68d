/* The build replaces this list with one folder's languages, in the bundle that proves only that folder's files. */
import { anb } from "../lang/anb/language.js";
import { clauses } from "../lang/clauses/language.js";
import type { Language } from "../lang/common/language.js";
import { horn, horntype } from "../lang/horn/language.js";
import { pv } from "../lang/pv/language.js";
import { tptp } from "../lang/tptp/language.js";

export const LANGUAGES: readonly Language[] = [clauses, horn, horntype, tptp, anb, pv];
