import { describe, expect, test } from "vitest";
import { verdicts } from "../models.js";

describe.each(["selection", "bounded"])("a message on a public channel may go unheard, with %s", (strategy) => {
  const KNOWN = "query x: bitstring; event(finish(x)) ==> attacker(x).";
  const RECEIVER = "in(c, x: bitstring); event finish(x)";

  test.each([
    [`${KNOWN} process out(c, s) | ${RECEIVER}`, "attack"],
    [`${KNOWN} process (!new n: bitstring; out(c, n)) | !event start(a); ${RECEIVER}`, "attack"],
    [`${KNOWN} process new e: channel; out(c, e); (out(e, s) | in(e, x: bitstring); event finish(x))`, "attack"],
    [`${KNOWN} process out(c, a) | ${RECEIVER}`, "secure"],
    [`restriction attacker(s) ==> false. query event(finish(s)). process out(c, s) | ${RECEIVER}`, "attack"],
  ])("%s", async (text, verdict) => expect(await verdicts(text, { strategy })).toBe(verdict));
});
