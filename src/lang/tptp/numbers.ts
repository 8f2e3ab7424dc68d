/** Gives each number one symbol, however it is spelt: the first of its spellings. Distinct objects stay as they are. */
export class Numbers {
  private readonly spellings = new Map<string, string>();

  symbolOf(literal: string): string {
    if (literal.startsWith('"')) return literal;
    const value = valueOf(literal);
    if (!this.spellings.has(value)) this.spellings.set(value, literal);
    return this.spellings.get(value)!;
  }
}

/** In TPTP an integer, a rational and a real are never the same number. */
function valueOf(literal: string): string {
  const [, whole, denominator, fraction, exponent] = /^\+?(-?\d+)(?:\/(\d+)|(?:\.(\d+))?(?:[eE]\+?(-?\d+))?)$/.exec(
    literal,
  )!;
  if (denominator !== undefined) {
    const [above, below] = [BigInt(whole), BigInt(denominator)];
    let [divisor, rest] = [above < 0n ? -above : above, below];
    while (rest > 0n) [divisor, rest] = [rest, divisor % rest];
    return below === 0n ? literal : `${above / divisor}/${below / divisor}`;
  }
  if (fraction === undefined && exponent === undefined) return String(BigInt(whole));
  const digits = String(BigInt(whole + (fraction ?? "")));
  let length = digits.length;
  while (digits[length - 1] === "0") length--;
  const shift = digits.length - length - (fraction?.length ?? 0);
  return length === 0 ? "0e0" : `${digits.slice(0, length)}e${BigInt(exponent ?? 0) + BigInt(shift)}`;
}
