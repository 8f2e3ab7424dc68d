/*
 * Decides a protocol's goals. A goal asks for up to three properties: clauses prove each, and the solver looks for a
 * run that breaks it. They take turns, which grow longer with each round, and none loses its work in between.
 */
import type { Checked } from "../../evidence/evidence.js";
import type { Run } from "../../evidence/run.js";
import { cbcCuts, commutingBases } from "../../model/protocol-algebra.js";
import { propertiesOf, type Property, type Protocol, type Role } from "../../model/protocol.js";
import type { Budget } from "../../search/core/budget.js";
import { BoundedSearch } from "./bounded-search.js";
import type { Derived, Finding, Open, Proved, Prover } from "./prover.js";

export const DEFAULT_SESSIONS = 2;

/** Most attacks take the solver fewer rules than this, so it has a go before any clause is looked at. */
const RULES_AT_FIRST = 200;
/** Where the clauses bound the algebra, the solver, which does not, looks harder before a proof is believed. */
const RULES_BEYOND_THE_ALGEBRA = 1000;
/** A derivation may suggest many sessions, and they are not searched to the end. */
const RULES_FOR_A_DERIVATION = 30_000;
const SECONDS_IN_FIRST_ROUND = 0.3;
const SECONDS_FOR_ANOTHER_PROOF = 5;
/** So many provers always get a whole turn. A later one gets a share, until those before it have given up. */
const FAVOURITES = 2;
const SHARE_OF_LATER_PROVERS = 0.25;

/** All that is known about one property. */
export interface Inquiry {
  readonly property: Property;
  /** The first is the one within the sessions asked for. */
  readonly searches: BoundedSearch[];
  /** Those that may still prove it, the most promising first. */
  provers: readonly Prover[];
  attack?: Checked<Run>;
  proved?: Proved & { readonly by: Prover };
  derived?: Derived;
  open?: Open;
  /** When it was proved or broken. */
  seconds?: number;
}

export class Analysis {
  readonly inquiries: readonly Inquiry[];

  constructor(
    private readonly protocol: Protocol,
    properties: readonly Property[],
    private readonly provers: readonly Prover[],
    private readonly sessions: number,
    private readonly budget: Budget,
    /** Called when a goal has been broken, or all of it proved. */
    private readonly onSettled?: (goal: number) => void,
  ) {
    this.inquiries = properties.map((property) => ({
      property,
      searches: [new BoundedSearch(protocol, property, () => sessions)],
      provers: provers.filter((prover) => prover.properties.includes(property)),
    }));
  }

  /** One attack settles its whole goal. */
  private get open(): Inquiry[] {
    const broken = new Set(this.inquiries.flatMap(({ attack, property }) => (attack ? property.goal : [])));
    return this.inquiries.filter(({ proved, property }) => !proved && !broken.has(property.goal));
  }

  async search(): Promise<void> {
    const { protocol, budget } = this;
    const bases = commutingBases(protocol);
    const isAlgebraBounded =
      (bases !== "any" && bases.length > 0) || (protocol.theories.includes("cbc") && cbcCuts(protocol).isBounded);
    const hasWork = ({ searches, provers }: Inquiry): boolean =>
      provers.length > 0 || searches.some(({ isOver }) => !isOver);
    try {
      await this.searchRuns(budget.part(0.2, 4), isAlgebraBounded ? RULES_BEYOND_THE_ALGEBRA : RULES_AT_FIRST);
      for (let seconds = SECONDS_IN_FIRST_ROUND; this.open.some(hasWork) && !budget.exhausted(); seconds *= 2) {
        for (const prover of this.provers) await this.takeTurn(prover, seconds);
        await this.searchRuns(budget.part(1, seconds));
      }
    } finally {
      for (const prover of this.provers) prover.close();
    }
  }

  /** Seeks evidence for what was proved without, in the goals that are secure. */
  async certify(): Promise<void> {
    const isSecure = (goal: number): boolean =>
      this.inquiries.every(({ property, proved }) => property.goal !== goal || proved);
    const seek = async (prover: Prover, isItsTurn: (by: Prover) => boolean, part: Budget): Promise<void> => {
      const wanted = this.inquiries.flatMap(({ proved, property }) =>
        proved &&
        !proved.proof &&
        isItsTurn(proved.by) &&
        isSecure(property.goal) &&
        prover.properties.includes(property)
          ? property
          : [],
      );
      for (const finding of wanted.length > 0 ? await prover.certify(wanted, part) : [])
        if (finding.kind === "proved" && finding.proof) this.record(finding, prover);
    };
    for (const prover of this.provers) await seek(prover, (by) => by === prover, this.budget);
    // A saturation modulo xor is no evidence, but the first translation may have a finite model.
    const [first] = this.provers;
    if (first) await seek(first, (by) => by !== first, this.budget.part(1, SECONDS_FOR_ANOTHER_PROOF));
  }

  private async takeTurn(prover: Prover, seconds: number): Promise<void> {
    const inquiries = this.open.filter(({ provers }) => provers.includes(prover));
    if (inquiries.length === 0 || this.budget.exhausted()) return;
    const share =
      inquiries.some(({ provers }) => provers[0] === prover) || this.provers.indexOf(prover) < FAVOURITES
        ? 1
        : SHARE_OF_LATER_PROVERS;
    const wanted = inquiries.map(({ property }) => property);
    const findings = await prover.resume(wanted, this.budget.part(1, share * seconds));
    for (const finding of findings) this.record(finding, prover);
    if (findings.some(({ kind }) => kind === "derived")) await this.searchRuns(this.budget.part(1, seconds / 4));
  }

  private record(finding: Finding, prover: Prover): void {
    const { protocol } = this;
    const inquiry = this.inquiries.find(({ property }) => property === finding.property)!;
    if (finding.kind !== "open" || finding.reason)
      inquiry.provers = inquiry.provers.filter((other) => other !== prover);
    if (finding.kind === "open") inquiry.open = finding;
    else if (finding.kind === "proved") {
      inquiry.proved = { ...finding, by: prover };
      if (inquiry.seconds === undefined) this.settle(inquiry);
    } else {
      if (finding.candidate ?? !inquiry.derived) inquiry.derived = finding;
      // The derivation may take a session for each clause that it uses.
      const bound = ({ name }: Role): number =>
        finding.clauses.filter(({ provenance }) => provenance?.kind === "role" && provenance.role === name).length;
      if (protocol.roles.some((role) => bound(role) > this.sessions))
        inquiry.searches[1] = new BoundedSearch(protocol, inquiry.property, bound, RULES_FOR_A_DERIVATION);
    }
  }

  private settle(inquiry: Inquiry): void {
    const { goal } = inquiry.property;
    inquiry.seconds = this.budget.seconds;
    if (this.open.every(({ property }) => property.goal !== goal)) this.onSettled?.(goal);
  }

  /** Shares the time among the searches for runs. What one leaves over goes to the rest. */
  private async searchRuns(part: Budget, rules?: number): Promise<void> {
    const searches = this.open.flatMap((inquiry) =>
      inquiry.searches.filter(({ isOver }) => !isOver).map((search) => ({ inquiry, search })),
    );
    for (const [position, { inquiry, search }] of searches.entries()) {
      if (!this.open.includes(inquiry)) continue;
      inquiry.attack = await part.part(1 / (searches.length - position)).run(search.resume(rules));
      if (inquiry.attack) this.settle(inquiry);
    }
  }
}

export function allProperties(protocol: Protocol): Property[] {
  return protocol.goals.flatMap((_, goal) => propertiesOf(protocol, goal));
}
