import { describe, expect, test } from "vitest";
import { verdicts } from "../../lang/pv/models.js";

describe.each(["restriction", "axiom"])("an attack respects an injective %s", (kind) => {
  const head = `${kind} inj-event(finish(a)) ==> inj-event(start(a)). query attacker(s). process event start(a);`;
  const tail = "event finish(a); event finish(a); out(c, s)";

  test("which two ends with one start break", async () =>
    expect(await verdicts(`${head} ${tail}`)).toBe("possible-attack"));
  test("which two starts satisfy", async () =>
    expect(await verdicts(`${head} event start(a); ${tail}`)).toBe("attack"));
});
