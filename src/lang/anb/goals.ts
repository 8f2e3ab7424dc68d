/* Which goals the roles can be asked about, and warnings for those that ask less than they seem to. */
import { is } from "../../algebra/messages.js";
import { openings } from "../../algebra/protocol-theories.js";
import { type Diagnostic, diagnostic, fail } from "../../base/diagnostic.js";
import { listed } from "../../base/wording.js";
import { occursIn, subterms, variablesOf } from "../../logic/subterms.js";
import type { Term } from "../../logic/term.js";
import {
  AGENT,
  type Agreement,
  type Claim,
  type Goal,
  propertiesOf,
  type Protocol,
  type Role,
  type Secrecy,
  showMessage,
} from "../../model/protocol.js";

type Warn = (message: string, code: string) => void;

/** Leaves unchecked each agreement that no session would ever rely on, and marks the guessable claims. */
export function settleGoals(protocol: Protocol): { protocol: Protocol; warnings: Diagnostic[] } {
  const warnings: Diagnostic[] = [];
  const goals = protocol.goals.map((goal, position): Goal => {
    const { text, span, secrecy, agreement, unchecked } = goal;
    const warn: Warn = (message, code) => void warnings.push(diagnostic("warning", span, message, code));
    if (secrecy) checkSecrecy(protocol, position, secrecy, warn);
    const isEmpty = propertiesOf(protocol, position).length === 0 && !unchecked;
    const trouble = isEmpty
      ? "an insecure channel asks nothing; write ->* for secrecy, *-> for authenticity or *->* for both"
      : agreement && whyEmpty(protocol, position, agreement, warn);
    const ambiguity = protocol.isSecrecyOnly ? undefined : namedOnlyByChannel(protocol, goal);
    if (ambiguity) warn(ambiguity, "ambiguous-goal");
    if (!trouble) return { ...goal, ambiguity };
    warn(trouble, "empty-goal");
    return { text, span, secrecy, unchecked: trouble, ambiguity };
  });
  const roles = protocol.roles.map((role) => ({
    ...role,
    claims: role.claims.map((claim) => ({ ...claim, isGuessable: isGuessable(protocol, role, claim) })),
  }));
  return { protocol: { ...protocol, goals, roles }, warnings: [...warnings, ...unusedSecrets(protocol)] };
}

/** One warning for them all, since generated files ask about every key. */
function unusedSecrets(protocol: Protocol): Diagnostic[] {
  const idle = protocol.goals.filter(({ secrecy }) => secrecy && isUnused(protocol, secrecy.message));
  if (idle.length === 0) return [];
  const secrets = [...new Set(idle.map(({ secrecy }) => showMessage(secrecy!.message, protocol)))];
  const message = `no message uses ${listed(secrets, "or")}, so a proof of secrecy there says nothing about the protocol`;
  return [diagnostic("warning", idle[0].span, message, "empty-proof")];
}

function checkSecrecy(protocol: Protocol, goal: number, { message, peers, sender }: Secrecy, warn: Warn): void {
  const show = (term: Term): string => showMessage(term, protocol);
  const hasClaim = (role: Role): boolean => role.claims.some((claim) => claim.goal === goal);
  if (!protocol.roles.some(hasClaim))
    fail(protocol.goals[goal].span, `${sender ? "the sender never" : "none of these roles ever"} has ${show(message)}`);
  for (const role of sender ? [] : protocol.roles) {
    if (hasClaim(role) || !peers.some(({ agent }) => show(agent) === role.name)) continue;
    warn(`${role.name} never has ${show(message)}, so the goal is checked for the other roles only`, "partial-goal");
  }
}

/** Whether the message is a long-term value, and nothing that is sent has a value of its kind, or its public key. */
function isUnused({ actions, knowledge }: Protocol, message: Term): boolean {
  const { symbol } = is(message, "inv") ? message.args[0] : message;
  const isGiven = [...knowledge.values()].some((known) => known.includes(message));
  const sent = subterms(actions.map((action) => action.message));
  return isGiven && message.variable < 0 && [...sent].every((part) => part.symbol.name !== symbol.name);
}

/** Why no session can rely on the agreement, if none can. */
function whyEmpty(protocol: Protocol, goal: number, agreement: Agreement, warn: Warn): string | undefined {
  const [sender, receiver, message] = [agreement.sender.agent, agreement.receiver.agent, agreement.message].map(
    (term) => showMessage(term, protocol),
  );
  const has = (kind: "running" | "commits"): boolean =>
    protocol.roles.some((role) => role[kind].some((signal) => signal.goal === goal));
  if (sender === receiver)
    warn(
      `${receiver} never authenticates itself, so the goal holds trivially; name two different roles`,
      "empty-proof",
    );
  if (!has("commits"))
    return `${receiver} never has both ${message} and the name ${sender}, so it has nothing to authenticate`;
  if (!has("running"))
    warn(`${sender} never has both ${message} and the name ${receiver}, so it cannot agree on them`, "partial-goal");
  return undefined;
}

/** Here an authentic channel names its sender. In OFMC it does not, and a role that lacks the name accepts anybody. */
function namedOnlyByChannel(protocol: Protocol, { secrecy, agreement }: Goal): string | undefined {
  const { actions, knowledge } = protocol;
  const peers = [...(secrecy?.peers ?? []), ...(agreement ? [agreement.sender, agreement.receiver] : [])];
  const parties = [...peers.map(({ agent }) => agent), secrecy?.sender];
  const shows = (message: Term, name: Term): boolean =>
    message === name || openings(message, []).some(({ part }) => shows(part, name));
  const blind = actions.find(({ from, to, isAuthentic }) => {
    if (!isAuthentic || from.isPseudonymous || from.agent.ground) return false;
    const isGiven = knowledge.get(to.agent)?.some((known) => occursIn(from.agent, known));
    const isTold = actions.some((action) => action.to.agent === to.agent && shows(action.message, from.agent));
    return parties.includes(from.agent) && parties.includes(to.agent) && !isGiven && !isTold;
  });
  if (!blind) return undefined;
  const [sender, receiver] = [blind.from, blind.to].map(({ agent }) => showMessage(agent, protocol));
  return `${receiver} learns the name ${sender} only from a channel, which in OFMC does not tell it; add ${sender} to the knowledge of ${receiver}`;
}

/** A role that is told the value might be told a strong one instead, so those that have it at first hand decide. */
function isGuessable({ goals, roles }: Protocol, role: Role, claim: Claim): boolean {
  const isFirstHand = ({ variables }: Role, { secret }: Claim): boolean =>
    variablesOf([secret]).every((index) => variables[index].origin !== "received" || variables[index].type === AGENT);
  const isOnlyTold = (other: Role): boolean =>
    other.claims.every((held) => held.goal !== claim.goal || !isFirstHand(other, held));
  return !!goals[claim.goal].secrecy?.isGuessable && (isFirstHand(role, claim) || roles.every(isOnlyTold));
}
