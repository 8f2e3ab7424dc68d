// Alice-and-Bob notation. The tree's types are in src/lang/anb/syntax.ts.

File
  = _ "Protocol" Colon name:Name _
    "Types" Colon types:(@Declaration Separator)*
    "Knowledge" Colon knowledge:(@Knowledge Separator)* differences:Where?
    "Actions" Colon actions:(@Action Separator)+
    "Goals" Colon goals:(@Goal Separator)* Abstraction?
    { return { name, types, knowledge, differences: differences ?? [], actions, goals }; }

Declaration = type:Name _ names:Name|1.., Comma| { return { type, names }; }

Knowledge = role:Name Colon messages:Field|.., Comma| { return { role, messages }; }

Where = "where" !Letter _ @(@Field _ ("!=" / "≠") _ @Field)|1.., Comma| Separator

Action = link:Link Colon message:Message Annotation? guards:Guards?
  { return { ...link, message, guards: guards ?? [], ...range() }; }

Guards = _ "where" !Letter _ @Guard|1.., _ "and" !Letter _|

Guard = left:Sum _ relation:Relation _ right:Sum { return { left, relation, right, ...range() }; }

Relation "a comparison" = "<=" / ">=" / "<" / ">" / "="

Sum = first:Name rest:(_ sign:[+-] _ name:Name { return { isNegative: sign === "-", name }; })*
  { return [{ isNegative: false, name: first }, ...rest]; }

Annotation = _ [%!] { error("annotations with % and ! are not supported: hornbeam works out what the receiver can check"); }

Link = from:Peer _ arrow:Arrow _ to:Peer { return { from, arrow, to }; }

Arrow "an arrow" = "*"? ("->" / "→") "*"? { return text().replace("→", "->"); }

Peer
  = name:Name { return { name, isPseudonymous: false }; }
  / "[" _ name:Name _ Pseudonym? "]" { return { name, isPseudonymous: true }; }

Pseudonym = [:] { error("a pseudonym cannot be named; write [A]"); }

Goal = goal:GoalBody { return { ...goal, text: text(), ...range() }; }

GoalBody
  = link:Link Colon message:Message { return { kind: "channel", ...link, message }; }
  / to:Peer _ weakly:("weakly" _)? "authenticates" _ from:Peer _ "on" !Letter _ message:Message
    { return { kind: "authentication", isWeak: !!weakly, from, to, message }; }
  / "no" !Letter _ strict:("strict" !Letter _)? "key" !Letter _ "cycles" !Letter
    { return { kind: strict ? "strict cycles" : "cycles" }; }
  / "key" !Letter _ "order" !Letter _ keys:Name|1.., _ "<" _| { return { kind: "order", keys }; }
  / value:Name _ "fresh" !Letter _ "for" !Letter _ role:Name _ "within" !Letter _ limit:$[0-9]+ !Letter
    { return { kind: "fresh", value, role, limit }; }
  / message:Message _ guessable:("guessable" _)? "secret" _ "between" !Letter _ peers:Peer|1.., Comma|
    { return { kind: guessable ? "guessing" : "secrecy", message, peers }; }

// Hints for OFMC's fixed-point module, which do not change the protocol.
Abstraction = "Abstraction" Colon (Name _ "->" _ Field Separator)*

Message = fields:Field|1.., Comma| { return fields.length === 1 ? fields[0] : { kind: "tuple", fields, ...range() }; }

Field
  = "{|" _ body:Message _ "|}" _ key:Field { return { kind: "symmetric", body, key, ...range() }; }
  / "{" _ body:Message _ "}" _ key:Field { return { kind: "asymmetric", body, key, ...range() }; }
  / "(" _ @Message _ ")"
  / name:Name args:Arguments? { return args ? { kind: "call", name, args, ...range() } : name; }

// A bracket on a later line may begin the next goal instead.
Arguments = ([ \t]* &"(" / _ !("(" _ Message _ ")" _ ("," / "secret" / "guessable"))) "(" _ @Field|1.., Comma| _ ")"

Name "a name" = !(Keyword !Letter) ([a-zA-Z] Letter* / [0-9]+) { return { kind: "name", text: text(), ...range() }; }

Keyword
  = "Protocol" / "Types" / "Knowledge" / "Actions" / "Goals" / "Abstraction" / "where"
  / "authenticates" / "weakly" / "on" / "secret" / "between" / "guessable"

Letter = [a-zA-Z0-9_]

Colon = _ ":" _

Comma = _ "," _

Separator = _ (";" _)?

_ "space" = ([ \t\n]+ / "#" [^\n]*)*
