/* Small processes without replication, rich in what symbolic evaluation must get right: failure, else, equations. */
import fc from "fast-check";
import { DIFFIE_HELLMAN } from "../models.js";

const DECLARATIONS = `${DIFFIE_HELLMAN}
fun seal(bitstring, bitstring): bitstring. fun open(bitstring, bitstring): bitstring.
equation forall x: bitstring, y: bitstring; open(seal(x, y), y) = x.
fun box(nat): bitstring [data]. table rows(bitstring).
fun pick(bitstring, bitstring): bitstring reduc forall x: bitstring; pick(x, x) = a
  otherwise forall x: bitstring, y: bitstring; pick(h(x), y) = x
  otherwise forall y: bitstring; pick(fail, y) = y.
letfun orElse(x: bitstring or fail, y: bitstring) = let z = x in z else y.
letfun noted(x: bitstring) = event start(x); x.
query attacker(s); attacker(t). query x: bitstring; event(finish(x)) ==> event(start(x)); event(start(k)).
`;

export const expressionModels = fc.noBias(fc.array(fc.nat(9999), { minLength: 500, maxLength: 500 })).map((rolls) => {
  let [rolled, names] = [0, 0];
  const oneOf = (items) => items[rolls[rolled++ % rolls.length] % items.length];
  const either = (...makers) => oneOf(makers)();
  const fresh = () => `v${names++}`;

  const number = ({ numbers }) => `${oneOf(["0", "1", "2", ...numbers, ...numbers])}${oneOf(["", "", " + 1", " - 1"])}`;
  const term = (scope, depth = 2) => {
    const leaf = () => oneOf(["a", "b", "k", "k", ...scope.messages, ...scope.messages, ...scope.messages]);
    if (depth === 0) return leaf();
    const inner = () => term(scope, depth - 1);
    return either(
      leaf,
      leaf,
      leaf,
      () => `${oneOf(["h", "noted"])}(${inner()})`,
      () => `${oneOf(["enc", "dec", "seal", "open", "pick", "orElse", ""])}(${inner()}, ${inner()})`,
      () => `${oneOf(["enc", "dec", "seal", "open", "pick", "orElse", ""])}(${inner()}, ${leaf()})`,
      () => `exp(${either(leaf, () => `exp(g, ${leaf()})`)}, ${leaf()})`,
      () =>
        either(
          leaf,
          () => `box(${number(scope)})`,
          () => `(if ${test(scope, 0)} then ${inner()} else ${inner()})`,
        ),
    );
  };
  const test = (scope, depth = 1) => {
    const plain = () => `${term(scope, depth + 1)} ${oneOf(["=", "=", "<>"])} ${term(scope, depth)}`;
    const numeric = () =>
      either(
        () => `${number(scope)} ${oneOf(["<", ">=", "="])} ${number(scope)}`,
        () => `is_nat(${number(scope)})`,
      );
    const joined = () => `(${test(scope, 0)}) ${oneOf(["&&", "||"])} ${oneOf(["", "not"])}(${test(scope, 0)})`;
    return depth === 0 ? either(plain, plain, numeric) : either(plain, plain, numeric, joined);
  };
  const pattern = (scope) => {
    const name = fresh();
    const withMessage = { ...scope, messages: [...scope.messages, name] };
    return either(
      () => [`${name}: bitstring`, withMessage],
      () => [`${name}: bitstring`, withMessage],
      () => [`(${name}: bitstring, =${term(scope, 1)})`, withMessage],
      () => [`box(${name})`, { ...scope, numbers: [...scope.numbers, name] }],
    );
  };
  const process = (scope, length) => {
    const last = () =>
      either(
        () => "out(c, s)",
        () => "out(c, t)",
        () => `event finish(${term(scope, 1)})`,
        () => "0",
      );
    if (length === 0) return last();
    const next = (inner = scope) => `(${process(inner, length - 1)})`;
    const otherwise = () =>
      either(
        () => "",
        () => ` else (${process(scope, length >> 1)})`,
      );
    const [bound, inner] = pattern(scope);
    return either(
      () => `in(${oneOf(["c", "c", "d"])}, ${bound}); ${next(inner)}`,
      () => `in(c, ${bound}); ${next(inner)}`,
      () => `out(${oneOf(["c", "c", "d"])}, ${term(scope)}); ${next()}`,
      () => `let ${bound} = ${term(scope)} in ${next(inner)}${otherwise()}`,
      () => `if ${test(scope)} then ${next()}${otherwise()}`,
      () => `if ${test(scope)} then ${next()}${otherwise()}`,
      () =>
        either(
          () => `insert rows(${term(scope, 1)}); ${next()}`,
          () => `get rows(${bound}) in ${next(inner)}${otherwise()}`,
        ),
    );
  };
  const scope = { messages: [], numbers: [] };
  const setting = oneOf(["", "", "set ignoreTypes = false."]);
  return `${setting} ${DECLARATIONS} process (out(c, ${term(scope)}); ${process(scope, 2)})\n | (in(c, x: bitstring); ${process({ ...scope, messages: ["x"] }, 3)})`;
});
