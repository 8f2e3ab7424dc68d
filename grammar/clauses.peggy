// Clause files. The tree's types are in src/lang/clauses/syntax.ts.
{{
  import { checkpoint } from "../base/limits.js";
}}

// Statements are handed over one by one, so that a large file's tree is never in memory at once.
File = _ (Handed _)*

// The reader may itself take the statements that follow, and then says where it stopped.
Handed = statement:(Quietly / Statement) { peg$currPos = options.onStatement?.(statement) ?? peg$currPos; }

// A named rule keeps no list of what it expected, which is faster. A statement that fails is read again for its error.
Quietly "space" = Statement

Statements = (@Statement _)*

// What `deduce` reads from its arguments.
LoneTerms = _ @Terms _

// What `unify` reads from each of its arguments.
LoneEquation = _ @Term _ "=" _ @Term _

// The look-ahead spares ordinary clauses five failed attempts each.
Statement = &[efiqu] @(Use / Include / For / Query / Equation) / Clause

Use = "use" Gap names:Name|1.., Comma| _ "." { return { kind: "use", names, ...range() }; }

Include = "include" _ path:Path _ "." { return { kind: "include", path, ...range() }; }

For
  = "for" Gap variables:Name|1.., Comma| _ "in" Gap values:Terms _ differences:Where? "do" Gap body:Statements "end" !Letter
    { return { kind: "for", variables, values, differences: differences ?? [], body, ...range() }; }

Where = "where" Gap @(@Term _ ("!=" / "≠") _ @Term)|1.., Comma| _

Query = "query" Gap label:Label? body:QueryBody _ "." { return { kind: "query", label, ...body, ...range() }; }

QueryBody = atoms:(False { return null; } / Atom|1.., Comma|) { return { atoms, text: text() }; }

Equation
  = "equation" Gap label:Label? left:Term _ "=" _ right:Term _ "."
    { return { kind: "equation", label, left, right, ...range() }; }

Clause
  = !("end" !Letter !(_ [(:.,|])) label:Label? sides:Sides _ "." {
      const { start, end } = range();
      return { kind: "clause", label, hypotheses: sides[0], conclusions: sides[1], start, end };
    }

Sides
  = Arrow conclusions:Conclusions { return [[], conclusions]; }
  / &False conclusions:Conclusions { return [[], conclusions]; }
  / first:Atom _ rest:(
      &"." { return null; }
      / "|" _ more:Conclusions { return [null, more]; }
      / more:("," _ @Atom _)* Arrow conclusions:Conclusions { return [more, conclusions]; }
      / Dot
    ) {
      if (!rest) return [[], [first]];
      return rest[0] ? [[first, ...rest[0]], rest[1]] : [[], [first, ...rest[1]]];
    }

// Never matches where it is used; it puts the full stop among the things expected.
Dot = "."

Conclusions = atoms:(False { return null; } / Atom)|1.., _ "|" _| { return atoms.filter(Boolean); }

Atom = name:Predicate args:Arguments? { return { kind: "application", name, args, symbol: undefined, start: offset() }; }

Arguments = _ "(" _ @Terms _ ")"

Terms = first:Term rest:(Comma @Term)* { return rest.length === 0 ? [first] : [first, ...rest]; }

Term
  = first:Product rest:(_ Plus _ @Product)*
    { return rest.length === 0 ? first : { kind: "sum", args: [first, ...rest], start: offset() }; }

// The look-ahead spares a term without products all but one test, and keeps them out of the things expected.
Product
  = first:Summand tail:(&[ \t\n%/*^] _ &[*^] @(@Power? @(_ @Times _ @Factor)*))? {
      if (!tail) return first;
      const args = [tail[0] ? { ...tail[0], args: [first] } : first, ...tail[1].map(([, factor]) => factor)];
      return args.length === 1 ? args[0] : { kind: "product", args, start: tail[1][0][0] };
    }

Factor = base:Summand power:(_ @Power)? { return power ? { ...power, args: [base] } : base; }

Power = "^" _ power:WholeNumber { return { kind: "power", power, start: offset() }; }

Times = "*" { return offset(); }

WholeNumber "a whole number" = @$("-"? [0-9]+) !Letter

Summand
  = name:Word args:Arguments? { checkpoint(8); return { kind: "application", name, args, symbol: undefined, start: offset() }; }
  / "{" _ args:Terms _ "}" _ key:Summand { return { kind: "encryption", args, key, start: offset() }; }
  / OpenTuple _ args:Terms _ CloseTuple { return { kind: "tuple", args, start: offset() }; }
  / "(" _ @Term _ ")"

Label = &(Word _ ":") name:Word _ ":" _ {
    if (/^(?:query|use|include|equation)$/.test(name)) error(`${name} is a keyword, not a label; leave out the colon`);
    return name;
  }

Name = name:Word { return { name, start: offset() }; }

False = &"false" "false" !Letter !(_ "(")

Comma = _ "," _

Arrow "'->'" = ("->" / "=>" / [→⇒]) _

Plus "'+'" = [+⊕]

OpenTuple "'<'" = [<⟨〈]

CloseTuple "'>'" = [>⟩〉]

Path "a file name in double quotes" = '"' @$[^"\n]* '"'

Predicate "an atom" = !False @Word

Word "a name" = $([a-zA-Z0-9_À-ÖØ-öø-ʯΑ-ϿЀ-ԯ] Letter*)

Letter = [a-zA-Z0-9_'À-ÖØ-öø-ʯΑ-ϿЀ-ԯ]

Gap = !Letter _

// The guard keeps the common case, no space at all, free of allocation.
_ "space" = (&[ \t\n%/] ([ \t\n]+ / "%" [^\n]* / Comment)+)?

Comment = "/*" ([^*]+ / "*" !"/")* ("*/" / !. { error("this comment is never closed"); })
