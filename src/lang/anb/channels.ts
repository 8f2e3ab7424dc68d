/*
 * Channels are built from keys that no protocol can name, as OFMC 2024 builds them:
 *
 *   A *-> B: M     A signs M                       A ->* B: M     M is encrypted for B
 *   A *->* B: M    signed, then encrypted          [A]            A's pseudonym stands for A's name and both keys
 *
 * OFMC's tutorial also signs B's name. Leaving it out is the weaker channel, so a proof holds for both.
 */
import { ENCRYPTION_KEY, make, PSEUDONYM, SIGNING_KEY, tuple } from "../../algebra/messages.js";
import type { Signature, Term } from "../../logic/term.js";
import type { Action, Narration, Peer } from "../../model/protocol.js";

export function identityOf(signature: Signature, { agent, isPseudonymous }: Peer): Term {
  return isPseudonymous ? make(signature, PSEUDONYM, agent) : agent;
}

/** The action's message as it travels. */
export function onChannel(signature: Signature, { from, to, isAuthentic, isConfidential, message }: Action): Term {
  const keyOf = (peer: Peer, kind: string): Term => make(signature, peer.isPseudonymous ? PSEUDONYM : kind, peer.agent);
  if (isAuthentic) message = make(signature, "aenc", message, make(signature, "inv", keyOf(from, SIGNING_KEY)));
  if (isConfidential) message = make(signature, "aenc", message, keyOf(to, ENCRYPTION_KEY));
  return from.isPseudonymous ? tuple(signature, [identityOf(signature, from), message]) : message;
}

/** Undoes `onChannel`, for any instance of what it gave. */
export function payloadOf({ from, isAuthentic, isConfidential }: Action, message: Term): Term {
  if (from.isPseudonymous) message = message.args[1];
  if (isConfidential) message = message.args[0];
  return isAuthentic ? message.args[0] : message;
}

/** What an agent has for the kinds of channel in use. Honest agents cannot tell whose a pseudonym is. */
export function channelKnowledge({ signature, actions }: Narration, agent: Term, isHonest: boolean): Term[] {
  const kinds = new Set<string>();
  for (const { from, to, isAuthentic, isConfidential } of actions) {
    if (isAuthentic) kinds.add(SIGNING_KEY);
    if (isConfidential) kinds.add(ENCRYPTION_KEY);
    if (from.isPseudonymous || to.isPseudonymous) kinds.add(PSEUDONYM);
  }
  return [...kinds].flatMap((kind) => {
    const key = make(signature, kind, agent);
    return [isHonest && kind === PSEUDONYM ? key : signature.constant(kind), make(signature, "inv", key)];
  });
}
