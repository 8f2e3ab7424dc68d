// ProVerif's typed language. The tree's types are in src/lang/pv/read/syntax.ts.
// Each token takes the space after it. A keyword decides the alternative, so nothing nested is parsed twice.
// The terms of processes, rules and queries share one grammar, and the type checker says what may stand where.

{{
  const RESERVED = new Set(
    ("among choice clauses const def diff elimtrue else equation equivalence event expand fail forall foreach free " +
      "fun get if in insert let letfun new noninterf not nounif or otherwise out param phase pred proba process " +
      "proof public_vars putbegin query reduc set suchthat sync table then type weaksecret yield").split(" "),
  );
  const WORD = /[a-zA-Z\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u03FF][\w'\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u03FF]*/y;
  const SPACE = /[ \t\n]+/y;
  const PARAMETERS = /[\w', \t\n]*/y;
  const BODY_MARK = /[{}"]|\(\*/g;
  const COMMENT_MARK = /\(\*|\*\)/g;
  const PRECEDENCE = { "==>": 0, "||": 1, "&&": 2, "=": 3, "<>": 4, "<=": 5, ">=": 6, "<": 7, ">": 8, "+": 9, "-": 9 };

  /** Groups `first op term op term ...`. Only `==>` groups to the right. */
  function grouped(first, rest) {
    let at = 0;
    const climb = (left, least) => {
      while (at < rest.length && PRECEDENCE[rest[at][0]] >= least) {
        const [operator, operand] = rest[at++];
        const right = climb(operand, operator === "==>" ? 0 : PRECEDENCE[operator] + 1);
        left = { kind: "infix", operator, left, right, span: { ...left.span, end: right.span.end } };
      }
      return left;
    };
    return rest.length === 0 ? first : climb(first, 0);
  }
}}

{
  // `forms` collects the constructs that have begun and not ended, for the wording of a syntax error.
  const { source, forms, applied, defer } = options;
  const spaceBefore = new Map();
  const hasAssignments = /<-(?!>)/.test(input);
  function span() {
    return { source, start: peg$savedPos, end: spaceBefore.get(peg$currPos) ?? peg$currPos };
  }
  // Peggy would take words and comments a character at a time, which is most of the work in a library.
  function skip(pattern) {
    pattern.lastIndex = peg$currPos;
    if (!pattern.test(input)) return false;
    peg$currPos = pattern.lastIndex;
    return true;
  }
  function skipComment(start) {
    COMMENT_MARK.lastIndex = start + 2;
    for (let depth = 1; depth > 0; ) {
      const mark = COMMENT_MARK.exec(input);
      if (!mark) error("this comment is never closed; comments nest, so each (* needs its own *)", { start: { offset: start } });
      depth += mark[0] === "(*" ? 1 : -1;
    }
    peg$currPos = COMMENT_MARK.lastIndex;
    return true;
  }
  function skipSpace() {
    const start = peg$currPos;
    const next = input[start];
    if (next > " " && next !== "(") return true;
    do skip(SPACE);
    while (input.startsWith("(*", peg$currPos) && skipComment(peg$currPos));
    if (peg$currPos > start) spaceBefore.set(peg$currPos, start);
    return true;
  }
  /** Up to the first brace or quote outside a comment. */
  function skipBody() {
    for (;;) {
      BODY_MARK.lastIndex = peg$currPos;
      const mark = BODY_MARK.exec(input);
      peg$currPos = mark?.index ?? input.length;
      if (mark?.[0] !== "(*") return true;
      skipComment(mark.index);
    }
  }
  function begin(form) {
    forms.push({ form, start: offset() });
    return form;
  }
  /** The head of the innermost construct is complete. Its span is that of the head alone. */
  function finish(node) {
    forms.pop();
    node.span = span();
    return node;
  }
}

Model = _ declarations:Declaration* main:Main Dot? { return { declarations, ...main }; }
Library = _ @Declaration*

Main
  = "process" Gap process:Process { return { process }; }
  / keyword:Equivalence process:Process other:Process { return { process, equivalence: { other, span: keyword } }; }
Equivalence = "equivalence" Gap { return span(); }

// Declarations

Declaration
  = node:DeclarationBody Dot { return finish(node); }
  / ("def" Gap { begin("def"); }) name:Name definition:(DeferredDefinition / parts:Definition { return () => parts; }) _
    { return finish({ kind: "def", name, definition }); }
  / "proof" Gap Braces _ { return { kind: "ignored", span: span() }; }

Definition = parameters:Names "{" _ body:Declaration* "}" { return { parameters, body }; }
// CryptoVerif's marks are braces that need not pair, so only a body without them can be passed over unread. No declaration
// starts like what may follow a closing mark.
DeferredDefinition "space"
  = &{ return defer; } "(" SkippedParameters (Comment SkippedParameters)* Close "{" &{ return skipBody(); } "}" &(_ (!Else Letter / !.))
    { return defer(range()); }
SkippedParameters = &{ return skip(PARAMETERS); }
LoneDefinition = ("" { begin("def"); }) @Definition

DeclarationBody
  = ("fun" Gap { begin("fun"); }) name:Name types:Names Colon type:Name rules:("reduc" Gap @Rules)? options:Options
    { return rules ? { kind: "reduc", declared: { name, types, type }, rules, options } : { kind: "fun", name, types, type, options }; }
  / ("type" Gap { begin("type"); }) name:Name Options { return { kind: "type", name }; }
  / kind:(word:("free" / "const") Gap { return begin(word); }) names:NameList Colon type:Name options:Options
    { return { kind, names, type, options }; }
  / ("channel" Gap { begin("channel"); }) names:NameList { return { kind: "free", names, options: [] }; }
  / ("letfun" Gap { begin("letfun"); }) name:Name parameters:Parameters Equals body:Term
    { return { kind: "letfun", name, parameters, body }; }
  / ("let" Gap { begin("macro"); }) name:Name parameters:Parameters Equals body:Process
    { return { kind: "macro", name, parameters, body }; }
  / kind:(word:("reduc" / "equation" / "clauses") Gap { return begin(word); }) rules:Rules options:Options
    { return { kind, rules, options }; }
  / kind:(word:("event" / "table" / "pred") Gap { return begin(`${word} declaration`) && word; }) name:Name types:Names? options:Options
    { return { kind, name, types: types ?? [], options }; }
  / kind:(word:("query" / "lemma" / "axiom" / "restriction") Gap { return begin(word); })
    variables:Variables claims:Claim|1.., Semicolon| Semicolon? options:Options
    { return { kind, variables, claims, options }; }
  / ("set" Gap { begin("set"); }) name:Word Equals value:Value { return { kind: "set", name, value }; }
  / ("expand" Gap { begin("expand"); }) name:Name args:Names { return { kind: "expand", name, args }; }
  / ("not" Gap { begin("not"); }) variables:Variables fact:Term { return { kind: "not", variables, fact }; }
  / kind:(word:("nounif" / "noselect" / "select") Gap { return begin("nounif") && word; }) variables:Variables fact:Term
    weight:("/" _ @Integer)? Options
    { return { kind: kind === "select" ? kind : "nounif", variables, fact, weight: weight ?? undefined }; }
  / ("noninterf" Gap { begin("noninterf"); }) variables:Variables secrets:Interference|.., Comma|
    { return { kind: "noninterf", variables, terms: secrets.flat() }; }
  / ("weaksecret" Gap { begin("weaksecret"); }) secret:Identifier { return { kind: "weaksecret", variables: [], terms: [secret] }; }
  / ("elimtrue" Gap { begin("elimtrue"); }) variables:Variables body:Term
    { return { kind: "clauses", rules: [{ variables, body, isOtherwise: false, span: span() }], options: [] }; }
  / (("param" / "proba" / "letproba" / "implementation") Gap { begin("ignored"); }) Skipped { return { kind: "ignored" }; }

Rules = first:Rule rest:(Semicolon @Rule / "otherwise" Gap rule:Rule { return { ...rule, isOtherwise: true }; })* Semicolon?
  { return [first, ...rest]; }
Rule = variables:("forall" Gap @TypedNames Semicolon)? body:Term tail:(@Arrow _ @Term)?
  { return { variables: variables ?? [], body, arrow: tail?.[0], conclusion: tail?.[1], isOtherwise: false, span: span() }; }
Arrow "space" = "->" / "<->" / "<=>"

Claim
  = "putbegin" Gap ("event" / "inj-event") _ Colon events:NameList { return { kind: "putbegin", events, span: span() }; }
  / "secret" Gap name:Name publicNames:PublicNames options:Options { return { kind: "secret", name, publicNames, options, span: span() }; }
  / formula:Term publicNames:PublicNames scope:(For Braces _)?
    { return { kind: "formula", formula, publicNames, isForOthers: scope !== null, span: span() }; }
PublicNames = names:(PublicVars @NameList)? { return names ?? []; }
PublicVars "space" = "public_vars" Gap
For "space" = "for" Gap

Interference = secret:Identifier among:("among" Gap @Arguments)? { return [secret, ...(among ?? [])]; }
Identifier = name:Name { return { kind: "name", name, span: name.span }; }

Variables = variables:(&(NameList Colon) @TypedNames Semicolon)? { return variables ?? []; }
Parameters = parameters:(Open @TypedNames? Close)? { return parameters ?? []; }
TypedNames = groups:TypedGroup|1.., Comma| { return groups.flat(); }
TypedGroup = names:NameList Colon type:Name fails:OrFail? { return names.map((name) => ({ name, type, mayFail: fails !== null })); }
OrFail "space" = "or" Gap "fail" Gap

Options = options:(OpenOptions @Option|.., (Comma / Semicolon)| "]" _)? { return options ?? []; }
OpenOptions "space" = "[" _
Option = @Word (Equals (Value / Braces _))?
Value "a value" = Word / name:($("-"? [0-9]+) / String) _ { return { name, span: span() }; }

// Processes

Process = first:Sequence rest:(Bar @Sequence)*
  { return rest.length === 0 ? first : { kind: "parallel", branches: [first, ...rest], span: span() }; }
Bar = "|" !"|" _

Sequence
  = head:(In / Out / New / Event / Insert / Phase / Sync / Assignment) next:(Semicolon @Process)?
    { head.next = next ?? undefined; return head; }
  / head:(Let / Get) branches:("in" Gap @Process @(Else @Process)?)?
    { head.next = branches?.[0]; head.otherwise = branches?.[1] ?? undefined; return head; }
  / head:If next:Process otherwise:(Else @Process)? { head.next = next; head.otherwise = otherwise ?? undefined; return head; }
  / head:Replication next:Sequence { return { kind: "replicate", next, span: head }; }
  / Open @Process Close
  / ("0" / "yield") Gap { return { kind: "nil", span: span() }; }
  / &(Name Annotation) Name Annotation @Process
  / name:Name args:Arguments? prefix:TagPrefix? { return { kind: "call", name, args: args ?? [], prefix: prefix ?? undefined, span: span() }; }

Replication
  = "!" _ (&(Name "<=") Name "<=" _ Name)? { return span(); }
  / "foreach" Gap Name "<=" _ Name "do" Gap { return span(); }
TagPrefix = OpenOptions "sync" _ Colon @("no" Gap "tag" Gap "prefix" Gap { return ""; } / "tag" Gap "prefix" Gap name:Name { return `${name.name}_`; }) "]" _
// CryptoVerif's marks for generating code.
Annotation = ("[" [^\]]* "]" _)? "{" _
EndOfAnnotation "space" = "}" _

In = ("in" Gap { begin("in"); }) Open channel:Term Comma pattern:Pattern Close options:Options
  { return finish({ kind: "in", channel, pattern, options }); }
Out = ("out" Gap { begin("out"); }) Open channel:Term Comma message:Term Close EndOfAnnotation?
  { return finish({ kind: "out", channel, message }); }
Phase = ("phase" Gap { begin("phase"); }) phase:Number { return finish({ kind: "phase", phase }); }
Sync = ("sync" Gap { begin("sync"); }) barrier:Number tag:(OpenOptions @Name "]" _)?
  { return finish({ kind: "sync", barrier, tag: tag?.name }); }

// The heads of the steps that processes and terms share

New = ("new" Gap { begin("new"); }) name:Name args:(OpenOptions @Name|.., Comma| "]" _)? Colon type:Name
  { return finish({ kind: "new", name, args: args ?? undefined, type }); }
Event = ("event" Gap { begin("event"); }) name:Name args:Arguments? (OpenOptions Name|.., Comma| "]" _)?
  { return finish({ kind: "event", name, args: args ?? [] }); }
Insert = ("insert" Gap { begin("insert"); }) name:Name args:Arguments { return finish({ kind: "insert", name, args }); }
If = ("if" Gap { begin("if"); }) condition:Term "then" Gap { return finish({ kind: "if", condition }); }
Else = "else" Gap
Get = ("get" Gap { begin("get"); }) name:Name patterns:Patterns condition:("suchthat" Gap @Term)? options:Options
  { return finish({ kind: "get", name, patterns, condition: condition ?? undefined, options }); }
Let = ("let" Gap { begin("let"); }) node:LetBody { return finish(node); }
LetBody
  = &(TypedNames "suchthat") variables:TypedNames "suchthat" Gap condition:Term Options { return { kind: "suchthat", variables, condition }; }
  / pattern:Pattern Equals value:Term { return { kind: "let", pattern, value }; }
Assignment = &(&{ return hasAssignments; } Name (Colon Name)? "<-" !">") @AssignmentBody
AssignmentBody
  = name:Name "<-R" Gap type:Name { return { kind: "new", name, type, span: span() }; }
  / pattern:VariablePattern "<-" _ value:Term { return { kind: "let", pattern, value, span: span() }; }

// Terms

Term = first:Operand rest:(@Operator _ @Operand)* { return grouped(first, rest); }
Operator "space" = "==>" / "=" / "&&" / "||" / TightOperator
// What follows `=` in a pattern ends at the next `=`, unless `&&` or `||` comes first.
TightTerm = first:Operand rest:(@TightOperator _ @Operand)* more:(ConnectiveAhead @(@Operator _ @Operand)+)?
  { return grouped(first, more ? [...rest, ...more] : rest); }
ConnectiveAhead = &("&&" / "||")
TightOperator "space" = "<>" / @"<=" !">" / ">=" / @"<" !"-" / ">" / "+" / @"-" !">"

Operand
  = !AssignmentAhead @Application
  / Open args:Term|.., Comma| Close { return args.length === 1 ? args[0] : { kind: "tuple", args, span: span() }; }
  / value:Number { return { kind: "number", value, span: span() }; }
  / "fail" Gap { return { kind: "fail", span: span() }; }
  / ("choice" / "diff") _ "[" _ left:Term Comma right:Term "]" _ { return { kind: "choice", left, right, span: span() }; }
  / "*" _ name:Name { return { kind: "wildcard", name, span: span() }; }
  / !("new" Gap Name ("[" [^\]=]* "]" _)? ":") "new" Gap name:Name bindings:(OpenOptions @Binding|.., Semicolon| "]" _)?
    { return { kind: "bound", name, bindings: bindings ?? [], span: span() }; }
  / !("event" _ "(") head:(New / Event / Insert / Assignment) Semicolon next:Term { head.next = next; return head; }
  / head:(If / @(Let / Get) "in" Gap) next:Term otherwise:(Else @Term)?
    { head.next = next; head.otherwise = otherwise ?? undefined; return head; }
AssignmentAhead = &{ return hasAssignments; } Letters _ (Colon Name)? "<-" !">"

Application = name:(FactName / Name) args:Arguments? phase:(PhaseOfFact @Number)? time:(At @Name)?
  {
    if (args && forms[0]?.form !== "def") applied.add(name.name);
    return { kind: "name", name, args: args ?? undefined, phase: phase ?? undefined, time: time ?? undefined, span: span() };
  }
FactName "a name" = name:("event" / "inj-event" / "table" / "not") _ &"(" { return { name, span: span() }; }
PhaseOfFact "space" = "phase" Gap
At "space" = "@" _
Arguments = Open @Term|.., Comma| Close
Binding = @("!" _ @Number / Name) Equals @Term

// Patterns

Pattern = first:SimplePattern amounts:(Plus @Number)*
  { return amounts.reduce((pattern, amount) => ({ kind: "plus", pattern, amount, span: span() }), first); }
Plus "space" = "+" _
SimplePattern
  = Equals value:TightTerm { return { kind: "equal", value, span: span() }; }
  / args:Patterns { return args.length === 1 ? args[0] : { kind: "tuple", args, span: span() }; }
  / &(Name "(") name:Name args:Patterns { return { kind: "data", name, args, span: span() }; }
  / VariablePattern
  / amount:Number pattern:(Plus @SimplePattern)?
    { return pattern ? { kind: "plus", pattern, amount, span: span() } : { kind: "equal", value: { kind: "number", value: amount, span: span() }, span: span() }; }
VariablePattern = name:(Name / Underscore) type:(Colon @Name)? { return { kind: "variable", name, type: type ?? undefined, span: span() }; }
Underscore "a name" = name:$("_" Letter*) _ { return { name, span: span() }; }
Patterns = Open @Pattern|.., Comma| Close

// Tokens

Names = Open @Name|.., Comma| Close
NameList = Name|1.., Comma|
Name "a name" = name:Letters !{ return RESERVED.has(name); } _ { return { name, span: span() }; }
Word "a name" = name:Letters _ { return { name, span: span() }; }
Letters = $&{ return skip(WORD); }
Letter = [a-zA-Z0-9_'\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u03FF]
Number "a number" = digits:$[0-9]+ _ { return Number(digits); }
Integer = "-" _ value:Number { return -value; } / Number
String = '"' @$([^"\\] / "\\" .)* '"'
Open = "(" _
Close = ")" _
Comma = "," _
Colon = ":" _
Semicolon = ";" _
Equals = "=" _
Dot = "." _

Braces = "{" Inside "}"
Inside "space" = (Comment / String / Braces / [^{}])*
Skipped "space" = (Comment / String / [0-9] "." [0-9] / [^.])*

Gap = !Letter _
_ = &{ return skipSpace(); }
Comment = "(*" &{ return skipComment(peg$currPos - 2); }
