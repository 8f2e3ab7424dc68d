import fc from "fast-check";

export type ProtocolFeature = "xor" | "exp" | "channels" | "blind" | "agreement" | "guessing";

const TYPES = "Agent A,B,s; Number NA,NB,NS,g,tag; Symmetric_key K; PublicKey P; Function pk,sk,h; Format f";

/** The text of small protocols in which, nearly always, each role can build what it sends. */
export function protocols(features: readonly ProtocolFeature[] = []): fc.Arbitrary<string> {
  const dice = fc.noBias(fc.array(fc.nat(9999), { minLength: 200, maxLength: 200 }));
  return dice.map((rolls) => new Author(rolls, features).write());
}

class Author {
  private readonly unused = ["NA", "NB", "K", "NS", "P", "U"];
  /** By role, the messages that it can use as they are. */
  private readonly has = new Map<string, string[]>();
  /** For each message written, its parts and the key that opens it. */
  private readonly parts = new Map<string, { key?: string; parts: string[] }>();
  private next = 0;

  constructor(
    private readonly rolls: readonly number[],
    private readonly features: readonly ProtocolFeature[],
  ) {}

  write(): string {
    const roles = this.chance(40) ? ["A", "B", "s"] : ["A", "B"];
    const shared = this.chance(50) ? ["sk(A,B)"] : [];
    const common = ["pk", "h", "g", "tag"];
    const keys = (role: string): string[] => (role === "s" ? ["sk(A,s)", "sk(B,s)"] : [...shared, `sk(${role},s)`]);
    const named = new Map<string, string[]>();
    const knowledge = roles.map((role) => {
      const names = role === "B" && shared.length === 0 && this.chance(30) ? ["B", "s"] : ["A", "B", "s"];
      named.set(role, names);
      this.has.set(role, [...names, "tag", ...keys(role), `inv(pk(${role}))`]);
      return `${role}: ${[...names, ...common, ...keys(role), `inv(pk(${role}))`]}`;
    });
    const actions: string[] = [];
    for (let from = "A", left = 2 + this.roll(3); left > 0; left--) {
      const to = this.pick(roles.filter((role) => role !== from));
      const message = this.fields(from, to, 2, 2);
      this.learn(to, message);
      const arrow =
        this.features.includes("channels") && this.has.get(from)!.includes(to)
          ? this.pick(["->", "*->", "->*", "*->*"])
          : "->";
      actions.push(`${arrow !== "->" && from === "A" && this.chance(20) ? "[A]" : from} ${arrow} ${to}: ${message}`);
      from = to;
    }
    const goals = ["NA", "NB", "K", "NS", "U"].flatMap((secret) => {
      const holders = roles.filter((role) => this.has.get(role)!.includes(secret));
      const peers = this.chance(30) ? new Set([...holders, "A", "B"]) : holders;
      return holders.length > 0 ? `${secret} secret between ${[...peers]}` : [];
    });
    const where = this.pick(["", "", "where A!=B", "where A!=B, A!=s, B!=s"]);
    if (this.features.includes("agreement")) {
      const speakers = roles.filter((role) =>
        actions.some((action) => new RegExp(`(^|> )\\[?${role}\\b`).test(action)),
      );
      goals.splice(1, Infinity, ...this.agreements(speakers, (role) => named.get(role)!));
    }
    if (this.features.includes("guessing")) goals.push("sk(A,s) guessable secret between A,s");
    return `Protocol: Random\nTypes: ${TYPES}\nKnowledge: ${knowledge.join(";\n")} ${where}\nActions:\n${actions.join("\n")}\nGoals:\n${goals.join("\n")}\n`;
  }

  private get operators(): ProtocolFeature[] {
    return this.features.filter((feature) => feature !== "agreement" && feature !== "guessing");
  }

  /** On values that both roles have, between roles that know each other's names from the start. */
  private agreements(roles: readonly string[], named: (role: string) => readonly string[]): string[] {
    const pairs = roles.flatMap((to) =>
      roles
        .filter((from) => from !== to && named(to).includes(from) && named(from).includes(to))
        .map((from) => [from, to]),
    );
    const goals = pairs.flatMap(([from, to]) =>
      ["NA", "NB", "K", "NS", "U"]
        .filter((value) => [from, to].every((role) => this.has.get(role)!.includes(value)))
        .map((value) => `${to} ${this.chance(50) ? "weakly " : ""}authenticates ${from} on ${value}`),
    );
    return goals.filter(() => this.chance(60)).slice(0, 3);
  }

  private fields(from: string, to: string, depth: number, most: number): string[] {
    return Array.from({ length: 1 + this.roll(most) }, () => this.field(from, to, depth));
  }

  private field(from: string, to: string, depth: number): string {
    const own = this.has.get(from)!;
    const values = own.filter((item) => /^(N.|K|U)$/.test(item));
    if (depth === 0 || this.chance(depth === 2 ? 15 : 65)) {
      if (this.unused.length > 0 && this.chance(values.length === 0 ? 80 : 25)) {
        own.push(this.unused.splice(this.chance(80) ? 0 : -1, 1)[0]);
        return own.at(-1) === "P" ? (own.push("inv(P)"), "P") : own.at(-1)!;
      }
      return this.pick(values.length > 0 && this.chance(50) ? values : own.filter((item) => !/^(sk|inv)/.test(item)));
    }
    const kind = this.pick([
      "enc",
      "enc",
      "enc",
      "enc",
      "aenc",
      "aenc",
      "aenc",
      "sign",
      "hash",
      "format",
      ...this.operators,
      ...this.operators,
    ]);
    const parts = this.fields(from, to, depth - 1, 3);
    const made = (text: string, key?: string, inner = parts): string => (
      this.parts.set(text, { key, parts: inner }),
      text
    );
    const powers = own.filter((item) => item.startsWith("exp(g"));
    const factor = values.length > 0 ? this.pick(values) : "tag";
    if (kind === "aenc") {
      const key = own.includes("P") && this.chance(50) ? "P" : `pk(${own.includes(to) ? to : "s"})`;
      return made(`{${parts}}${key}`, `inv(${key})`);
    }
    if (kind === "sign") return made(`{${parts}}inv(pk(${from}))`, from);
    if (kind === "hash") return `h(${parts})`;
    if (kind === "format") return made(`f(${parts})`);
    if (kind === "xor") return made(`xor(${parts[0]},${factor})`, factor, [parts[0]]);
    if (kind === "blind") return made(`blind(${parts[0]},${factor})`, factor, [parts[0]]);
    if (kind === "exp" && powers.length === 0) return `exp(g,${factor})`;
    const keys = own.filter((item) => item.startsWith("sk"));
    const key = kind === "exp" ? `exp(${this.pick(powers)},${factor})` : this.chance(70) ? this.pick(keys) : factor;
    return made(`{|${parts}|}${key}`, key);
  }

  private learn(role: string, messages: readonly string[]): void {
    const own = this.has.get(role)!;
    for (const message of messages) if (!own.includes(message)) own.push(message);
    for (let round = 0; round < 3; round++) {
      for (const message of own) {
        const { key, parts = [] } = this.parts.get(message) ?? {};
        if (!key || own.includes(key)) own.push(...parts.filter((part) => !own.includes(part)));
      }
    }
  }

  private roll(sides: number): number {
    return this.rolls[this.next++ % this.rolls.length] % sides;
  }

  private chance(percent: number): boolean {
    return this.roll(100) < percent;
  }

  private pick<Item>(items: readonly Item[]): Item {
    return items[this.roll(items.length)];
  }
}
