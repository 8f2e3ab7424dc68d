import { isChannelKey, isSum } from "../../algebra/messages.js";
import { MESSAGE_THEORIES } from "../../algebra/protocol-theories.js";
import { takesGuessesAsRight } from "../../attacker/guessing-clauses.js";
import { counted, listed } from "../../base/wording.js";
import { variablesOf } from "../../logic/subterms.js";
import type { Term } from "../../logic/term.js";
import { cbcCuts, commutingBases, narratedTerms } from "../../model/protocol-algebra.js";
import { type Protocol, showMessage } from "../../model/protocol.js";

/** What the verdicts on a protocol rest on, as sentences for the user. */
export function assumptionsOf(protocol: Protocol): string[] {
  const { isTyped, theories, actions, goals, times, isSecrecyOnly, fixedAgents, differences } = protocol;
  const show = (term: Term): string => showMessage(term, protocol);
  const terms = narratedTerms(protocol);
  const known = protocol.intruderKnowledge.filter((term) => !isChannelKey(term));
  const forAll = variablesOf(known).map((index) => protocol.variables[index]);
  const lines = [
    isTyped
      ? "typed: honest agents recognise the declared types (--untyped finds type flaws)"
      : "untyped: honest agents take any message for a number or a key, but only a name for an agent",
    `the intruder i runs the network and may play any role${fixedAgents.length > 0 ? ` but ${listed(fixedAgents.map(show))}` : ""}`,
    `it starts with ${listed(["all agents' names", ...known.map(show)])}${forAll.length > 0 ? `, for all ${listed(forAll)}` : ""}`,
  ];
  const conditions = listed(differences.map((pair) => pair.map(show).join(" != ")));
  lines.push(
    conditions ? `${conditions}, in the roles that know these agents from the start` : "an agent may talk to itself",
  );
  if (goals.some(({ agreement }) => agreement))
    lines.push("as in OFMC, a session that takes the sender to be itself authenticates nobody");
  if (goals.some(({ secrecy }) => secrecy?.isGuessable)) {
    lines.push(
      takesGuessesAsRight(protocol)
        ? "with xor, proofs take the intruder to know every guessable secret"
        : "a guessable secret is known once a guess can be confirmed offline, as by a decryption that succeeds",
    );
  }
  if (isSecrecyOnly) lines.push("--goals secrecy: nothing is guessed, and authentication is not analysed");
  if (protocol.sequenceNumbers.size > 0) lines.push("an agent accepts each sequence number only once");
  if (times.size > 0) lines.push("the intruder knows every time");
  if (actions.some(({ guards }) => guards.length > 0) || goals.some(({ freshness }) => freshness))
    lines.push(
      "all agents share one clock, and a role answers at the time at which it receives; proofs ignore the guards",
    );
  if (actions.some(({ isAuthentic, isConfidential }) => isAuthentic || isConfidential)) {
    lines.push(
      "channels do not stop replays, and an authentic one vouches for the sender but not for the intended receiver",
    );
  }
  if (terms.some(isSum)) lines.push("xor is associative and commutative, and cancels");
  const bases = commutingBases(protocol);
  if (bases.length > 0) {
    const commute =
      bases === "any"
        ? "all exponents commute"
        : `proofs let two exponents commute over ${listed(bases.map(show))}, but no more`;
    lines.push(`${commute}; a known exponent can be removed, and there are no products`);
  }
  for (const name of theories) {
    const cuts = name === "cbc" ? cbcCuts(protocol) : undefined;
    const limit = cuts?.isBounded ? `; proofs cover cuts within the first ${counted(cuts.most, "field")}` : "";
    lines.push(`${name}: ${MESSAGE_THEORIES[name].assumption}${limit}`);
  }
  return [...lines, "cryptography is otherwise perfect: encrypting or signing never undoes an encryption"];
}
