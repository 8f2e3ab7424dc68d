import type { Sym } from "../logic/term.js";

/**
 * Gives symbols names that a target format allows, each its own. A name that is allowed already is kept if it can be.
 */
export class Namer {
  private readonly names = new Map<Sym, string>();
  private readonly taken: Set<string>;

  constructor(
    private readonly legalise: (name: string, symbol: Sym) => string,
    reserved: readonly string[] = [],
  ) {
    this.taken = new Set(reserved);
  }

  of(symbol: Sym): string {
    let name = this.names.get(symbol);
    if (name === undefined) this.names.set(symbol, (name = this.claim(this.legalise(symbol.name, symbol))));
    return name;
  }

  claim(stem: string): string {
    let name = stem;
    for (let n = 2; this.taken.has(name); n++)
      name = stem.endsWith("'") ? `${stem.slice(0, -1)}_${n}'` : `${stem}_${n}`;
    this.taken.add(name);
    return name;
  }
}

/** Letters, digits and underscores, starting with a small letter. */
export function plainName(name: string, { arity }: Sym): string {
  const special: Record<string, string> = { "()": `tuple${arity}`, "=": "equal", "*": "times" };
  const plain = Object.hasOwn(special, name)
    ? special[name]
    : name.replace(/^\*\^/, "power").replace(/\[\]$/, "").replace(/\W/g, "_");
  return /^[a-zA-Z]/.test(plain) ? plain[0].toLowerCase() + plain.slice(1) : `n${plain}`;
}

/** Distinct names with a capital first, close to the user's. */
export function capitalised(variables: readonly string[]): string[] {
  const namer = new Namer((name) => name);
  return variables.map((name) =>
    namer.claim(
      name
        .replace(/\W/g, "_")
        .replace(/^[^a-zA-Z]*/, "")
        .replace(/^./, (first) => first.toUpperCase()) || "X",
    ),
  );
}
