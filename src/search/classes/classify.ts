import type { Span } from "../../base/source.js";
import { listed } from "../../base/wording.js";
import type { Classification, Obstacle } from "../../evidence/classification.js";
import { featuresOf } from "../../logic/features.js";
import { showTerm } from "../../logic/print.js";
import {
  atomsOf,
  clausesAndQueries,
  type InputClause,
  nameOfStatement,
  type Problem,
  type Statement,
} from "../../logic/problem.js";
import { outlineOf } from "../../logic/rows/rows.js";
import type { Term } from "../../logic/term.js";
import { asSpecialClause, scatteredAtom } from "../calculi/ordered/shapes.js";
import { Closure } from "../calculi/xor/closure.js";
import { piecesOf } from "../saturation/component.js";
import { inputClause } from "../saturation/derived.js";
import { specialClassObstacles } from "./special.js";

const ONE_COPY = "theorem 1 of Comon-Lundh and Cortier (single blind copying)";
const SPECIAL = "theorem 3 of Cortier, Rusinowitch and Zălinescu (special clauses)";
const XOR = "theorem 2 of Comon-Lundh and Cortier (single blind copying with xor)";
const MAX_BLAMED = 3;

/** Says, without searching, whether the `ordered` strategy is sure to terminate. */
export function classify(problem: Problem): Classification {
  if (!known.has(problem)) known.set(problem, findClass(problem));
  return known.get(problem)!;
}

const known = new WeakMap<Problem, Classification>();

function findClass(problem: Problem): Classification {
  const features = featuresOf(problem);
  const clauses = withoutPlainCopies(clausesAndQueries(outlineOf(problem, (form) => !isPlain(form))));
  if (features.has("equations") || features.has("disequalities")) {
    return outside("no class allows equations or disequalities", theoryObstacles(problem, clausesAndQueries(problem)));
  }
  if (features.has("xor")) return classifyWithXor(clauses);

  const scattered = scatteredClauses(clauses);
  if (scattered.length === 0) return guaranteed("one-copy", ONE_COPY);
  if (!clauses.some(asSpecialClause)) return outside(blame(scattered, "single blind copying"), scattered);
  const obstacles = specialClassObstacles(clauses);
  return obstacles.length === 0
    ? guaranteed("special", SPECIAL)
    : outside(blame(obstacles, "the class with special clauses"), obstacles);
}

/** Ground terms cannot move a ground Horn clause out of a class, nor one of a loop's clauses with one variable. */
function isPlain({ variables, conclusions, choices }: InputClause): boolean {
  return variables.length === 0 ? conclusions.length < 2 : variables.length === 1 && !!choices?.length;
}

function withoutPlainCopies(clauses: readonly InputClause[]): InputClause[] {
  const lastLabels = new Map<Span, string | undefined>();
  return clauses.filter((clause) => {
    if (!isPlain(clause)) return true;
    const { variables, span, label } = clause;
    if (variables.length === 0) return false;
    const isCopy = lastLabels.has(span) && lastLabels.get(span) === label;
    lastLabels.set(span, label);
    return !isCopy;
  });
}

function classifyWithXor(clauses: readonly InputClause[]): Classification {
  const candidates = clauses.filter(({ variables }) => variables.length > 1);
  const inputs = candidates.map((clause) => inputClause(clause, "query"));
  const closure = new Closure(inputs);
  const scattered = scatteredClauses(candidates.filter((_, i) => !closure.includes(inputs[i])));
  if (scattered.length > 0) return outside(blame(scattered, "the class with xor"), scattered);
  if (closure.predicates.length < 2) return guaranteed("xor", XOR);
  return {
    class: "xor",
    terminates: false,
    summary:
      "a verdict is not guaranteed: the search is incomplete if it must intersect two predicates closed under xor",
    obstacles: candidates
      .filter((_, i) => closure.includes(inputs[i]))
      .map((statement) => ({ statement, reason: "it is one of several clauses that close a predicate under xor" })),
  };
}

/** Parts of a clause that share no variable are split apart, so each is judged alone. */
function scatteredClauses(clauses: readonly InputClause[]): Obstacle[] {
  const obstacles: Obstacle[] = [];
  for (const clause of clauses) {
    if (clause.variables.length < 2) continue;
    const atom = piecesOf(inputClause(clause, "query")).map(scatteredAtom).find(Boolean);
    if (!atom) continue;
    const reason =
      `it has several variables, and in ${showTerm(atom, clause.variables)} they are neither ` +
      "one bare variable nor all the arguments of one free symbol";
    obstacles.push({ statement: clause, reason });
  }
  return obstacles;
}

function theoryObstacles({ equations, signature }: Problem, clauses: readonly InputClause[]): Obstacle[] {
  const compares = ({ symbol }: Term): boolean => symbol === signature.differs;
  const because =
    (reason: string) =>
    (statement: Statement): Obstacle => ({ statement, reason });
  return [
    ...equations.map(because("it is an equation")),
    ...clauses.filter((clause) => atomsOf(clause).some(compares)).map(because("it compares two terms")),
  ];
}

function blame(obstacles: readonly Obstacle[], className: string): string {
  const names = new Set<string>();
  for (const { statement } of obstacles) if (names.size <= MAX_BLAMED) names.add(nameOfStatement(statement));
  const shown = names.size > MAX_BLAMED ? [...[...names].slice(0, MAX_BLAMED), "others"] : [...names];
  return `${listed(shown)} ${shown.length === 1 ? "leaves" : "leave"} ${className}`;
}

function guaranteed(name: Classification["class"], theorem: string): Classification {
  return { class: name, terminates: true, summary: `termination is guaranteed by ${theorem}`, obstacles: [] };
}

function outside(cause: string, obstacles: readonly Obstacle[]): Classification {
  const byPlace = new Map<string, Obstacle>();
  for (const obstacle of obstacles) {
    const { span, label } = obstacle.statement;
    const place = `${span.source.name}:${span.start}`;
    if (!byPlace.has(place)) byPlace.set(place, { statement: { span, label }, reason: obstacle.reason });
  }
  return {
    class: null,
    terminates: false,
    summary: `termination is not guaranteed; ${cause}`,
    obstacles: [...byPlace.values()],
  };
}
