export interface Source {
  readonly name: string;
  readonly text: string;
  /** Whether hornbeam supplied it, and not the user. */
  readonly isBuiltIn?: boolean;
  readonly isIncluded?: boolean;
}

/** A stretch of a source, as offsets into its text. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

export interface Place {
  readonly file: string;
  /** Both count from one. */
  readonly line: number;
  readonly column: number;
}

/**
 * Undoes what editors and PDF readers do to text: line endings, odd spaces, dashes, quotes, ligatures and subscripts.
 */
export function makeSource(name: string, text: string): Source {
  const lines = text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
  if (!/[^\n\t -~]/.test(lines)) return { name, text: lines };
  const tidy = lines
    .replace(/[\f\v\u0085\u00A0\u2000-\u200A\u2028\u2029\u202F\u205F\u3000]/g, " ")
    .replace(/\u200B|\u200C|\u200D|[\u00AD\u2060\uFEFF]/g, "")
    .replace(/[\u2010-\u2015\u2212](?=[>*])|(?<=[<*])[\u2010-\u2015\u2212]/g, "-")
    .replace(/[‘’′]/g, "'")
    .replace(/[“”]/g, '"')
    .replace(/[\u2080-\u2089\uFB00-\uFB06\uFF01-\uFF5E]/g, (character) => character.normalize("NFKC"));
  return { name, text: tidy.normalize("NFC") };
}

const lineStarts = new WeakMap<Source, number[]>();

export function placeOf({ source, start }: Span): Place {
  let starts = lineStarts.get(source);
  if (!starts) {
    lineStarts.set(source, (starts = [0]));
    for (let at = source.text.indexOf("\n"); at >= 0; at = source.text.indexOf("\n", at + 1)) starts.push(at + 1);
  }
  let [low, high] = [0, starts.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (starts[middle] <= start) low = middle;
    else high = middle - 1;
  }
  return { file: source.name, line: low + 1, column: start - starts[low] + 1 };
}

export function theorySource(name: string, text: string): Source {
  return { name: `theory ${name}`, text, isBuiltIn: true };
}

export function spanAt(source: Source, start: number, length = 1): Span {
  return { source, start, end: start + length };
}

/** Where the name first stands in the span, or the span itself if it is not spelt out there. */
export function spanOfName(span: Span, name: string): Span {
  const text = span.source.text.slice(span.start, span.end);
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + 1)) {
    const neighbours = (text[at - 1] ?? "") + (text[at + name.length] ?? "");
    if (!/[\w':]/.test(neighbours)) return spanAt(span.source, span.start + at, name.length);
  }
  return span;
}
