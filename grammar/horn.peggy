// ProVerif's Horn formats, untyped and typed. The tree's types are in src/lang/horn/syntax.ts.
{{
  import { checkpoint } from "../base/limits.js";
}}

Untyped = _ declarations:(@UntypedDeclaration _ "." _)* "reduc" Gap clauses:UntypedClause|1.., _ ";" _| _ "." _
  { return { declarations, clauses }; }

UntypedDeclaration
  = kind:("fun" / "data") Gap name:Name _ "/" _ arity:Number
    { return { kind: "function", name, arity, properties: kind === "data" ? [{ name: "data", start: offset() }] : [], ...range() }; }
  / "pred" Gap name:Name _ "/" _ arity:Number _ properties:Name|.., Comma| { return { kind: "predicate", name, arity, properties, ...range() }; }
  / "equation" Gap left:Term _ "=" _ right:Term { return { kind: "equation", left, right, ...range() }; }
  / kind:("query" / "elimtrue" / "not") Gap fact:UntypedFact { return { kind, fact, ...range() }; }
  / word:SelectionWord Gap name:Name _ ":" _ args:Format|.., Comma| weight:Weight
    { return { kind: "selection", word, fact: { name, args, ...range() }, weight, ...range() }; }
  / Hint

UntypedClause = first:UntypedFact more:(_ And _ @UntypedFact)* tail:(_ @Arrow _ @UntypedFact)?
  { return { kind: "clause", facts: [first, ...more], arrow: tail?.[0], conclusion: tail?.[1], ...range() }; }

UntypedFact
  = name:Name _ ":" _ args:Term|.., Comma| { return { name, args, ...range() }; }
  / Disequality

Typed = _ declarations:(@TypedDeclaration _ "." _)* "clauses" Gap clauses:TypedClause|1.., _ ";" _| _ "." _
  { return { declarations: declarations.flat(), clauses }; }

TypedDeclaration
  = "type" Gap Name Properties { return []; }
  / "name" Gap Name _ ":" _ Name { return []; }
  / "fun" Gap name:Name _ types:Types _ ":" _ Name properties:Properties
    { return { kind: "function", name, arity: types.length, properties, ...range() }; }
  / "const" Gap names:Name|1.., Comma| _ ":" _ Name properties:Properties
    { return names.map((name) => ({ kind: "function", name, arity: 0, properties, ...range() })); }
  / "pred" Gap name:Name types:(_ @Types)? properties:Properties
    { return { kind: "predicate", name, arity: types?.length ?? 0, properties, ...range() }; }
  / "equation" Gap (Properties _)? @TypedEquation|1.., _ ";" _| Properties
  / kind:("query" / "elimtrue" / "not") Gap bound:(Forall / Binders)? fact:TypedFact { return { kind, fact, bound: bound ?? [], ...range() }; }
  / word:SelectionWord Gap bound:(Forall / Binders)? name:Name _ "(" _ args:Formats ")" weight:Weight
    { return { kind: "selection", word, fact: { name, args, ...range() }, weight, bound: bound ?? [], ...range() }; }
  / Hint

TypedEquation = bound:Forall? left:Term _ "=" _ right:Term { return { kind: "equation", left, right, bound: bound ?? [], ...range() }; }

TypedClause = bound:Forall? first:TypedFact more:(_ And _ @TypedFact)* tail:(_ @Arrow _ @TypedFact)?
  { return { kind: "clause", facts: [first, ...more], arrow: tail?.[0], conclusion: tail?.[1], bound: bound ?? [], ...range() }; }

TypedFact
  = left:Term right:(_ Differs _ @Term)? {
      if (right) return { args: [left, right], ...range() };
      if (left.kind === "tuple" || left.kind === "name") error("expected a predicate here");
      return { name: left.name, args: left.args ?? [], ...range() };
    }

Forall = "forall" Gap @Binders

Binders = groups:(@Name|1.., Comma| _ ":" _ Name)|1.., Comma| _ ";" _ { return groups.flat(); }

Types = "(" _ @Name|.., Comma| _ ")"

Properties = names:(_ "[" _ @Name|.., Comma| _ "]")? { return names ?? []; }

Hint
  = ("param" / "set") Gap name:Name _ "=" _ value:$('"' [^"]* '"' / "-"? Letter+) { return { kind: "setting", name, value, ...range() }; }
  / SelectionWord Gap (Comment / [^.])+ { return { kind: "hint", ...range() }; }

SelectionWord = "nounif" / "noselect" / "select"

// A hint with anything more, such as options, is skipped.
Weight = weight:(_ "/" _ @$("-"? [0-9]+))? &(_ ".") { return weight === null ? undefined : Number(weight); }

Format
  = "*" _ name:Name { return { kind: "identifier", name, isWildcard: true }; }
  / name:Name tail:(_ "(" _ args:Formats ")" { return ["function", args]; } / _ "[" _ args:Formats "]" { return ["name", args]; })?
    { return { kind: tail?.[0] ?? "identifier", name, args: tail?.[1] }; }
  / "(" _ args:Formats ")" { return { kind: "tuple", args }; }

Formats = @Format|.., Comma| _

Disequality = left:Term _ Differs _ right:Term { return { args: [left, right], ...range() }; }

Term
  = name:Name tail:(_ "(" _ args:Terms ")" { return ["function", args]; } / _ "[" _ args:Terms "]" { return ["name", args]; })?
    { return { kind: tail?.[0] ?? "identifier", name, args: tail?.[1] }; }
  / "(" _ args:Terms ")" { return { kind: "tuple", args }; }

Terms = @Term|.., Comma| _

Arrow "'->'" = ("<->" / "<=>" / [↔⇔]) { return "<->"; } / ("->" / [→⇒]) { return "->"; }

And "'&'" = "&&" / [&∧]

Differs "'<>'" = "<>" / "≠"

Comma = _ "," _

Number "a number" = digits:$[0-9]+ { return Number(digits); }

Name "a name" = name:$([a-zA-ZÀ-ÖØ-öø-ÿ] [a-zA-Z0-9_'À-ÖØ-öø-ÿ]*) { checkpoint(8); return { name, start: offset() }; }

Letter = [a-zA-Z0-9_'À-ÖØ-öø-ÿ]

Gap = !Letter _

_ "space" = (&[ \t\n(] ([ \t\n]+ / Comment)+)?

Comment = "(*" ([^*]+ / "*" !")")* ("*)" / !. { error("this comment is never closed"); })
