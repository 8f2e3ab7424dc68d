// TPTP's cnf and fof. The tree's types are in src/lang/tptp/syntax.ts.
{{
  import { checkpoint } from "../base/limits.js";
}}

File = _ @(@(Annotated / Include / Typed) _)*

Annotated
  = language:("cnf" / "fof") _ "(" _ name:(name:Name { return [name, text()]; }) Comma role:Role Comma formula:Formula (Comma Balanced)? _ ")" _ "."
    { return { kind: language, name: name[0], spelling: name[1], role, formula, ...range() }; }

Include
  = "include" _ "(" _ path:Quoted only:(Comma @("[" _ @Name|.., Comma| _ "]" / ("all" / "*") { return null; }))? _ ")" _ "."
    { return { kind: "include", path, only, ...range() }; }

Typed = &[t] language:$("t" [a-z] [a-z]) _ "(" {
    error(`${language} is ${language === "thf" ? "higher-order" : "typed or extended"} TPTP; hornbeam reads only cnf and fof`);
  }

Role = @LowerWord (_ "-" _ Name)?

Formula
  = first:Unit rest:(
      args:(_ Or _ @Unit)+ { return ["|", args]; }
      / args:(_ And _ @Unit)+ { return ["&", args]; }
      / _ connective:Binary _ second:Unit { return [connective, [second]]; }
    )? { return rest ? { kind: rest[0], args: [first, ...rest[1]] } : first; }

Unit
  = "(" _ @Formula _ ")"
  / Not _ arg:Unit { return { kind: "~", args: [arg] }; }
  / kind:Quantifier _ "[" _ variables:UpperWord|1.., Comma| _ "]" _ ":" _ arg:Unit { return { kind, variables, args: [arg] }; }
  / left:Term right:(_ @Equality _ @Term)? {
      if (!right) return { kind: "atom", term: left };
      const equation = { kind: "=", left, right: right[1] };
      return right[0] === "=" ? equation : { kind: "~", args: [equation] };
    }

Term
  = name:UpperWord { checkpoint(8); return { kind: "variable", name, start: offset() }; }
  / name:LowerWord args:Arguments? { checkpoint(8); return { kind: "function", name, args, start: offset() }; }
  / name:Quoted args:Arguments? { return { kind: "function", name, args, start: offset() }; }
  / name:Literal { return { kind: "literal", name, args: null, start: offset() }; }
  / &[$] name:$("$" "$"? LowerWord) args:Arguments? { return { kind: "defined", name, args, start: offset() }; }

Arguments = _ "(" _ @Term|1.., Comma| _ ")"

Binary "a connective"
  = ("<=>" / [⇔↔]) { return "<=>"; } / ("=>" / [⇒→]) { return "=>"; } / "<~>" / "<=" / "~|" / "~&"

Or "a connective" = [|∨]

And "a connective" = [&∧]

Not "'~'" = [~¬]

Quantifier "a quantifier" = [!∀] { return "!"; } / [?∃] { return "?"; }

Equality "'='" = ("!=" / "≠") { return "!="; } / @"=" ![>]

// Sources and other annotations are not used.
Balanced = (Comment / Quoted / Literal / "(" Balanced ")" / [^()'"])*

Name "a name" = LowerWord / UpperWord / Quoted / $[0-9]+

LowerWord "a name" = $([a-z] [a-zA-Z0-9_]*)

UpperWord "a variable" = $([A-Z] [a-zA-Z0-9_]*)

Quoted "a name" = "'" text:$([^'\\\n] / "\\" ['\\])+ "'" { return text.replace(/\\(.)/g, "$1"); }

Literal "a name" = $('"' ([^"\\\n] / "\\" ["\\])* '"') / $([+-]? [0-9]+ ("/" [0-9]+ / ("." [0-9]+)? ([eE] [+-]? [0-9]+)?))

Comma = _ "," _

_ "space" = (&[ \t\n%/#] ([ \t\n]+ / Comment)+)?

Comment = [%#] [^\n]* / "/*" ([^*]+ / "*" !"/")* ("*/" / !. { error("this comment is never closed"); })
