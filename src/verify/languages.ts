import { UsageError } from "../base/diagnostic.js";
import { listed } from "../base/wording.js";
import { anb } from "../lang/anb/language.js";
import { clauses } from "../lang/clauses/language.js";
import { type Language, LANGUAGE_OPTIONS, type LanguageOption } from "../lang/common/language.js";
import { horn, horntype } from "../lang/horn/language.js";
import { pv } from "../lang/pv/language.js";
import { withVariants } from "../lang/pv/variants.js";
import { tptp } from "../lang/tptp/language.js";

export const LANGUAGES: readonly Language[] = [clauses, horn, horntype, tptp, anb, withVariants(pv)];

/** Refuses an option that would be ignored. */
export function checkOptions(language: Language, options: Partial<Record<LanguageOption, unknown>>): void {
  for (const [option, flag] of Object.entries(LANGUAGE_OPTIONS) as [LanguageOption, string][]) {
    const value = options[option];
    if (!(Array.isArray(value) ? value.length : value) || language.options.includes(option)) continue;
    const formats = LANGUAGES.filter((other) => other.options.includes(option)).map(({ format }) => format);
    const cure = option === "theories" && language === clauses ? "; a clause file names its theories with `use`" : "";
    throw new UsageError(
      `${flag} is for protocols in the format ${listed(formats, "or")}, not for ${language.format}${cure}`,
    );
  }
}

export type LanguageDescription = Pick<Language, "format" | "extensions" | "options">;

/** The formats that can be read, and the options of `parse` and `prove` that each takes. */
export const languages: readonly LanguageDescription[] = LANGUAGES.map(({ format, extensions, options }) => ({
  format,
  extensions,
  options,
}));
