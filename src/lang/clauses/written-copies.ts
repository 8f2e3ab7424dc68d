import type { Source } from "../../base/source.js";
import type { ClauseList } from "../../logic/rows/rows.js";
import type { NameNode } from "../common/parser.js";
import type { ApplicationNode, ClauseNode, TermNode } from "./syntax.js";
import { addTemplate } from "./template.js";
import { isVariableName } from "./terms.js";

interface Shape {
  readonly form: number;
  /** The statement's text before each constant, and after the last. */
  readonly pieces: readonly string[];
}

const MAX_SHAPES = 16;
/** Learning a shape costs as much as this many statements earn, so a file without repeats pays for few. */
const PRICE_OF_SHAPE = 16;

/** What the scan makes of a character. A letter that it does not know ends the match, and is left to the grammar. */
const enum Kind {
  Other,
  Space,
  InnerLetter,
  FirstLetter,
}
const KINDS = new Uint8Array(128);
for (const character of " \t\n") KINDS[character.charCodeAt(0)] = Kind.Space;
for (const character of "ABCDEFGHIJKLMNOPQRSTUVWXYZ_'") KINDS[character.charCodeAt(0)] = Kind.InnerLetter;
for (const character of "abcdefghijklmnopqrstuvwxyz123456789") KINDS[character.charCodeAt(0)] = Kind.FirstLetter;
// A lone 0 is no constant.
KINDS["0".charCodeAt(0)] = Kind.InnerLetter;

/**
 * The clauses of a source that are spelt exactly as a recent one, but for their constants. No keyword can stand where
 * a constant does, so the grammar would give them the same tree.
 */
export class WrittenCopies {
  /** The one last seen comes first. */
  private readonly shapes: Shape[] = [];
  private credit = MAX_SHAPES * PRICE_OF_SHAPE;
  /** Where each constant of the latest match starts and ends. */
  private readonly bounds: number[] = [];

  constructor(
    private readonly table: ClauseList,
    private readonly source: Source,
  ) {}

  /** Adds up to `most` copies that follow the node, which is the table's latest form, and returns where they end. */
  readAfter(node: ClauseNode, most: number): number {
    const isKnown = this.shapes.some(({ pieces }) => this.match(pieces, node.start) >= 0);
    if (!isKnown && ++this.credit >= PRICE_OF_SHAPE) this.learn(node);
    let end = node.end;
    for (let count = 0, next; count < most && (next = this.readCopy(end)) >= 0; count++) end = next;
    return end;
  }

  private learn(node: ClauseNode): void {
    this.credit -= PRICE_OF_SHAPE;
    const constants: NameNode[] = [];
    const names: string[] = [];
    const punchAtom = (atom: ApplicationNode): ApplicationNode => ({
      ...atom,
      args: atom.args && atom.args.map(punch),
    });
    const punch = (term: TermNode): TermNode => {
      if (term.kind === "encryption") return { ...term, args: term.args.map(punch), key: punch(term.key) };
      if (term.kind !== "application") return { ...term, args: term.args.map(punch) };
      if (term.args || term.name === "0" || isVariableName(term.name)) return punchAtom(term);
      return { ...term, name: (names[names.length] = `#${constants.push(term)}`) };
    };
    const punched = {
      ...node,
      hypotheses: node.hypotheses.map(punchAtom),
      conclusions: node.conclusions.map(punchAtom),
    };
    const form = this.table.forms.length - 1;
    if (!addTemplate(this.table, form, punched, names)) return;
    const starts = [node.start, ...constants.map(({ start, name }) => start + name.length)];
    const pieces = starts.map((start, i) => this.source.text.slice(start, constants[i]?.start ?? node.end));
    if (this.shapes.unshift({ form, pieces }) > MAX_SHAPES) this.shapes.pop();
  }

  /** Where the copy that comes next ends, or -1 if something else does. */
  private readCopy(from: number): number {
    const { shapes, bounds, table } = this;
    const { text } = this.source;
    let start = from;
    while (start < text.length && KINDS[text.charCodeAt(start)] === Kind.Space) start++;
    for (let rank = 0; rank < shapes.length; rank++) {
      const { form, pieces } = shapes[rank];
      const end = this.match(pieces, start);
      if (end < 0) continue;
      table.addWrittenCopy(form, bounds, start, end);
      if (rank > 0) shapes.unshift(shapes.splice(rank, 1)[0]);
      this.credit++;
      return end;
    }
    return -1;
  }

  private match(pieces: readonly string[], start: number): number {
    const { bounds } = this;
    const { text } = this.source;
    for (let hole = 0, at = start; text.startsWith(pieces[hole], at); hole++) {
      at += pieces[hole].length;
      if (hole === pieces.length - 1) return at;
      if (KINDS[text.charCodeAt(at)] !== Kind.FirstLetter) break;
      bounds[2 * hole] = at;
      while (KINDS[text.charCodeAt(++at)] >= Kind.InnerLetter);
      bounds[2 * hole + 1] = at;
    }
    return -1;
  }
}
