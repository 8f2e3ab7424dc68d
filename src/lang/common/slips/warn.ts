import type { Span } from "../../../base/source.js";

/** Points at the name within the span. */
export type Warn = (span: Span, name: string, message: string) => void;

export const MAX_WARNINGS = 20;
