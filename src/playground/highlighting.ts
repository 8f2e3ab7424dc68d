import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";
import type { Format } from "../index.js";

interface Lexicon {
  readonly keywords: string;
  readonly line?: string;
  readonly block?: readonly [open: string, close: string];
  /** Whether a capital letter marks a variable. */
  readonly capitals?: boolean;
}

const PROVERIF: Lexicon = {
  block: ["(*", "*)"],
  keywords:
    "attacker axiom clauses const data def else elimtrue equation equivalence event expand fail forall free fun get if " +
    "in inj-event insert lemma let letfun mess new noninterf not nounif otherwise out phase pred private process " +
    "query reduc restriction secret select set suchthat sync table then type weaksecret yield",
};

const LEXICONS: Readonly<Record<Format, Lexicon>> = {
  pv: PROVERIF,
  horn: PROVERIF,
  horntype: PROVERIF,
  anb: {
    line: "#",
    capitals: true,
    keywords:
      "Protocol Types Knowledge Actions Goals where and now authenticates weakly on secret between guessable fresh for " +
      "within no strict key cycles order",
  },
  clauses: {
    line: "%",
    block: ["/*", "*/"],
    capitals: true,
    keywords: "use include for in where do end query equation false",
  },
  tptp: {
    line: "%",
    block: ["/*", "*/"],
    capitals: true,
    keywords: "cnf fof include axiom conjecture negated_conjecture",
  },
};

const STYLE = HighlightStyle.define(
  (["keyword", "comment", "string", "typeName", "operator"] as const).map((name) => ({
    tag: tags[name],
    class: `token-${name}`,
  })),
);

export function highlighting(format: Format): Extension {
  const { keywords, line, block, capitals } = LEXICONS[format];
  const reserved = new Set(keywords.split(" "));
  const language = StreamLanguage.define({
    startState: () => ({ isInComment: false }),
    languageData: { commentTokens: { line, block: block && { open: block[0], close: block[1] } } },
    token(stream, state) {
      if (block && (state.isInComment || stream.match(block[0]))) {
        state.isInComment = !(stream.skipTo(block[1]) && stream.match(block[1]));
        if (state.isInComment) stream.skipToEnd();
        return "comment";
      }
      if (line && stream.match(line)) {
        stream.skipToEnd();
        return "comment";
      }
      if (stream.match(/^"[^"]*"/)) return "string";
      if (stream.match(/^(?:==>|\*?->\*?|=>|&&|\|\||<>|!=|[!=+])/)) return "operator";
      if (stream.match(/^(?:inj-event|[\w']+)/)) {
        if (reserved.has(stream.current())) return "keyword";
        return capitals && /^[A-Z]/.test(stream.current()) ? "typeName" : null;
      }
      stream.next();
      return null;
    },
  });
  return [language, syntaxHighlighting(STYLE)];
}
