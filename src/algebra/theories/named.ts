import type { Signature } from "../../logic/term.js";
import { AssociativeCommutative } from "./ac.js";
import { Blinding } from "./blinding.js";
import { BlockCipher, Chain } from "./chain.js";
import { DistributiveExponentiation } from "./distributive.js";
import { Exponentiation } from "./exponentiation.js";
import { AbelianGroup, Xor } from "./group.js";
import { Homomorphism } from "./homomorphism.js";
import { TIMES } from "./products.js";
import type { EquationalTheory } from "./theory.js";

/** The theories that `unify` knows by name, over the symbols of clause files. */
export const NAMED_THEORIES = {
  free: () => [],
  xor: (signature) => [new Xor(signature)],
  ac: (signature) => [new AssociativeCommutative(signature.function(TIMES, 2))],
  abelian_group: (signature) => [groupOf(signature)],
  exponent_group(signature) {
    const group = groupOf(signature);
    return [new Exponentiation(signature.function("exp", 2), group), group];
  },
  homomorphism(signature) {
    const group = groupOf(signature);
    return [new Homomorphism(signature.function("h", 1), group, group), group];
  },
  purse(signature) {
    const groups = [
      groupOf(signature),
      groupOf(signature, "add", "neg", "zero"),
      groupOf(signature, "dot", "recip", "unit"),
    ];
    const link = new Homomorphism(signature.function("h", 1), groups[1], groups[2]);
    return [new Exponentiation(signature.function("exp", 2), groups[0], link), link, ...groups];
  },
  rsa_blinding(signature) {
    const group = groupOf(signature);
    return [new Blinding(signature.function("exp", 2), group), group];
  },
  distributive_exp(signature) {
    const exponents = new AssociativeCommutative(signature.function(TIMES, 2));
    return [
      new DistributiveExponentiation(signature.function("exp", 2), signature.function("mul", 2), exponents),
      exponents,
    ];
  },
  chain: (signature) => [new Chain(signature)],
  cbc_chain(signature) {
    const cipher = new BlockCipher(signature.function("h", 2));
    return [new Chain(signature, cipher), cipher, new Xor(signature)];
  },
} satisfies Record<string, (signature: Signature) => EquationalTheory[]>;

export type TheoryName = keyof typeof NAMED_THEORIES;

export function groupOf(signature: Signature, times = TIMES, inverse = "inverse", unit = "1"): AbelianGroup {
  return new AbelianGroup({
    times: signature.function(times, 2),
    inverse: signature.function(inverse, 1),
    unit: signature.function(unit, 0),
  });
}
