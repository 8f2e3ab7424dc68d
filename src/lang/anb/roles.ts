import { is, make, PSEUDONYM } from "../../algebra/messages.js";
import { fail } from "../../base/diagnostic.js";
import { checkpoint } from "../../base/limits.js";
import { unusedName } from "../../base/names.js";
import { renumbering, substitute } from "../../logic/substitution.js";
import { occursIn, variablesOf } from "../../logic/subterms.js";
import { type Term, variable } from "../../logic/term.js";
import {
  AGENT,
  type Claim,
  goalTermsOf,
  INTRUDER,
  type Narration,
  type Peer,
  type Protocol,
  type Role,
  type RoleStep,
  type RoleVariable,
  showMessage,
  type Signal,
  termsOf,
} from "../../model/protocol.js";
import { channelKnowledge, identityOf, onChannel } from "./channels.js";
import { View } from "./view.js";

/** A ciphertext that a role receives, and can neither open nor rebuild by its last step. */
export interface Unopened {
  readonly agent: Term;
  readonly ciphertext: Term;
  readonly action: number;
}

/** Works out what each role can open, check and build. Throws an InputError if one must send what it cannot build. */
export function deriveRoles(narration: Narration): { protocol: Protocol; unopened: Unopened[] } {
  const { signature, actions, variables, types } = narration;
  const agents = [...new Set(actions.flatMap(({ from, to }) => [from.agent, to.agent]))];
  const builders = new Map(agents.map((agent) => [agent, new RoleBuilder(narration, agent)]));
  const made = new Set<number>();
  actions.forEach(({ from, to, message }, position) => {
    const fresh = variablesOf([message]).filter((index) => !made.has(index) && types.get(variables[index]) !== AGENT);
    for (const index of fresh) made.add(index);
    builders.get(from.agent)!.send(position, fresh);
    builders.get(to.agent)!.receive(position);
  });
  const roles = [...builders.values()].map((builder) => builder.finish());
  const unopened = [...builders.values()].flatMap((builder) => builder.unopened());

  const intruder = signature.constant(INTRUDER);
  const played = [...narration.knowledge].flatMap(([role, messages]) => {
    const values: Term[] = [];
    if (role.variable < 0) return [];
    values[role.variable] = intruder;
    return messages.map((message) => substitute(message, values));
  });
  const known = new Set([...narration.common, ...played, ...channelKnowledge(narration, intruder, false)]);
  const intruderKnowledge = [...known].filter(
    (term) => (term.variable < 0 && types.get(term.symbol.name) !== AGENT) || term.args.length > 0,
  );
  return { protocol: { ...narration, roles, intruderKnowledge }, unopened };
}

class RoleBuilder {
  private readonly view: View;
  private readonly steps: RoleStep[] = [];
  private readonly parameters: readonly number[];
  private readonly fresh: number[] = [];
  private readonly claims = new Map<number, Claim>();
  private readonly running = new Map<number, Signal>();

  constructor(
    private readonly narration: Narration,
    private readonly self: Term,
  ) {
    const given = [self, ...(narration.knowledge.get(self) ?? [])];
    this.parameters = variablesOf(given);
    this.view = new View(narration);
    const known = [
      ...this.parameters.map(variable),
      ...given,
      ...narration.common,
      ...channelKnowledge(narration, self, true),
    ];
    for (const message of known) this.view.know(message);
    this.view.analyse();
    this.signal();
  }

  send(position: number, fresh: readonly number[]): void {
    const { signature, actions, types, variables } = this.narration;
    for (const index of fresh) {
      this.fresh.push(index);
      this.view.know(variable(index));
      if (types.get(variables[index]) === "PublicKey") this.view.know(make(signature, "inv", variable(index)));
    }
    const travelling = onChannel(signature, actions[position]);
    const message = this.view.send(travelling) ?? this.cannotSend(position, this.view.missingPart(travelling));
    this.steps.push({ kind: "send", action: position, message, checks: [], unseen: [] });
    this.signal();
  }

  receive(position: number): void {
    const action = this.narration.actions[position];
    checkpoint(this.steps.length ** 2);
    const earlier = variablesOf(this.steps.flatMap(termsOf).map((term) => this.view.current(term))).map(variable);
    // An authentic channel tells the receiver who is sending.
    if (action.isAuthentic && !action.from.isPseudonymous) this.view.know(action.from.agent);
    const message = this.view.receive(onChannel(this.narration.signature, action));
    const checks = earlier
      .map((blank) => [blank, this.view.current(blank)] as const)
      .filter(([blank, form]) => blank !== form);
    const { sequenceNumbers, variables } = this.narration;
    const unseen = variablesOf(termsOf({ message, checks }))
      .filter((index) => sequenceNumbers.has(variables[index]))
      .map(variable)
      .filter((number) => !earlier.includes(number));
    this.steps.push({ kind: "receive", action: position, message, checks, unseen });
    this.signal();
  }

  finish(): Role {
    const { actions, goals, variables, differences } = this.narration;
    goals.forEach(({ secrecy }, goal) => {
      if (secrecy && !secrecy.sender && !secrecy.isGuessable && this.isAmong(secrecy.peers)) this.claim(goal);
    });
    const claims = [...this.claims.values()];
    const running = [...this.running.values()];
    const commits = goals.flatMap(({ agreement }, goal) =>
      agreement?.receiver.agent === this.self ? (this.signalOf(goal) ?? []) : [],
    );
    const steps = this.steps.map((step) => ({
      ...step,
      peer: this.agentOf(actions[step.action][step.kind === "send" ? "to" : "from"]),
    }));
    const used = variablesOf(
      [...steps.flatMap(termsOf), ...goalTermsOf({ claims, running, commits })],
      [...this.parameters],
    );
    const renaming = renumbering(used) ?? [];
    const own = (term: Term): Term => substitute(term, renaming);
    const ownPair = ([left, right]: readonly [Term, Term]): [Term, Term] => [own(left), own(right)];
    const ownSignal = ({ terms: [sender, receiver, message], ...rest }: Signal): Signal => ({
      ...rest,
      terms: [own(sender), own(receiver), own(message)],
    });
    return {
      name: variables[this.self.variable] ?? this.self.symbol.name,
      self: own(this.self),
      variables: this.describe(used),
      // As in OFMC, `where` restricts how sessions start, and not the names that they learn.
      differences: differences
        .filter((pair) => variablesOf(pair).every((index) => this.parameters.includes(index)))
        .map(ownPair),
      steps: steps.map((step) => ({
        ...step,
        message: own(step.message),
        checks: step.checks.map(ownPair),
        unseen: step.unseen.map(own),
        peer: step.peer && own(step.peer),
      })),
      claims: claims.map((claim) => ({ ...claim, secret: own(claim.secret), peers: claim.peers.map(own) })),
      running: running.map(ownSignal),
      commits: commits.map(ownSignal),
    };
  }

  unopened(): Unopened[] {
    const { actions } = this.narration;
    return this.view.unopened().flatMap((ciphertext) => {
      const step = this.steps.find(
        ({ kind, action }) => kind === "receive" && occursIn(ciphertext, actions[action].message),
      );
      return step ? { agent: this.self, ciphertext, action: step.action } : [];
    });
  }

  private describe(used: readonly number[]): RoleVariable[] {
    const { variables, types, names, isTyped } = this.narration;
    const taken = new Set(names);
    return used.map((index) => {
      const origin = this.parameters.includes(index) ? "parameter" : this.fresh.includes(index) ? "fresh" : "received";
      const type = types.get(variables[index]);
      if (index < variables.length)
        return { name: variables[index], type: isTyped || type === AGENT ? type : undefined, origin };
      const isAgent = this.view.blanks[index - variables.length];
      return { name: unusedName(isAgent ? "Owner" : "X", taken), type: isAgent ? AGENT : undefined, origin };
    });
  }

  /**
   * Makes the claims and signals that are due as soon as the role has their message. A claim is made again only once
   * the role learns another of its peers. A session is running from its first step at the earliest.
   */
  private signal(): void {
    this.narration.goals.forEach(({ secrecy, agreement }, goal) => {
      if (secrecy && (secrecy.sender === this.self || (secrecy.isGuessable && this.isAmong(secrecy.peers)))) {
        const earlier = this.claims.get(goal);
        if (!earlier || earlier.peers.length < secrecy.peers.filter((peer) => this.agentOf(peer)).length)
          this.claim(goal);
      }
      const isDue = agreement?.sender.agent === this.self && this.steps.length > 0 && !this.running.has(goal);
      const signal = isDue && this.signalOf(goal);
      if (signal) this.running.set(goal, signal);
    });
  }

  private signalOf(goal: number): Signal | undefined {
    const agreement = this.narration.goals[goal].agreement!;
    const [sender, receiver] = [this.agentOf(agreement.sender), this.agentOf(agreement.receiver)];
    const message = this.view.build(agreement.message);
    return sender && receiver && message && { goal, steps: this.steps.length, terms: [sender, receiver, message] };
  }

  private isAmong(peers: readonly Peer[]): boolean {
    return peers.some(({ agent }) => agent === this.self);
  }

  private claim(goal: number): void {
    const { message, peers } = this.narration.goals[goal].secrecy!;
    const secret = this.view.build(message);
    if (secret)
      this.claims.set(goal, {
        goal,
        steps: this.steps.length,
        secret,
        peers: peers.flatMap((peer) => this.agentOf(peer) ?? []),
      });
  }

  /** The agent that the role takes the peer to be: the owner of the pseudonym, if it has seen one. */
  private agentOf(peer: Peer): Term | undefined {
    const identity = this.view.build(identityOf(this.narration.signature, peer));
    return identity && is(identity, PSEUDONYM) ? identity.args[0] : this.view.build(peer.agent);
  }

  private cannotSend(position: number, part: Term): never {
    const show = (term: Term): string => showMessage(term, this.narration);
    const isName = part.args.length === 0 || is(part, "inv");
    const missing = is(part, PSEUDONYM)
      ? `has not seen the pseudonym of ${show(part.args[0])}`
      : `does not know ${show(part)}${isName ? "" : `, nor the function ${part.symbol.name}`}`;
    return fail(
      this.narration.actions[position].span,
      `${show(this.self)} cannot build message ${position + 1}: it ${missing}`,
    );
  }
}
