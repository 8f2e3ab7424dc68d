/* What a protocol's certificate is checked against. */
import type { Claims } from "../../check/certificate.js";
import { checkGoal } from "../../check/check.js";
import { digestOf } from "../../check/digest.js";
import type { Protocol } from "../../model/protocol.js";
import { reread } from "./read.js";
import { COARSE, SESSIONS, translate } from "./translate/abstractions.js";
import { AgreementTranslation } from "./translate/agreement.js";
import { translationsOf } from "./translations.js";

export function claimsOf(protocol: Protocol): Claims {
  const accepted = new Set<string>();
  let released: Protocol | undefined;
  // Version 1 knew only secrecy. It took a time for a secret too, which its digest shows but no proof may rest on.
  const asOf = (version: number): Protocol => {
    if (version > 1) return protocol;
    released ??= reread(protocol, { goals: "secrecy" });
    return released;
  };
  return {
    queries: protocol.goals,
    flags: "--untyped, --theory or --goals",
    digest: (version) =>
      digestOf(
        version > 1
          ? new AgreementTranslation(protocol, SESSIONS).problem()
          : translate({ ...asOf(version), times: new Set() }, COARSE),
      ),
    check: (goal, verdict, evidence, version) =>
      checkGoal(asOf(version), goal, verdict, evidence, translationsOf(asOf(version)), accepted),
  };
}
