import { UsageError } from "./diagnostic.js";

/** The text of a file in UTF-8, in UTF-16 with or without a byte-order mark, or else in Windows-1252 or Latin-1. */
export function decode(bytes: Uint8Array, name: string): string {
  const mark = bytes.subarray(0, 4).join();
  if (mark === "255,254,0,0" || mark === "0,0,254,255")
    throw new UsageError(`${name}: this is UTF-32; save it as UTF-8`);
  const text = decodeAs(bytes, wideEncoding(bytes));
  // oxlint-disable-next-line no-control-regex
  if (/[\0-\x08\x0E-\x19]/.test(text.slice(0, 4096))) throw new UsageError(`${name}: this is a binary file, not text`);
  // DOS editors end a file with Ctrl-Z.
  return text.endsWith("\x1A") ? text.slice(0, -1) : text;
}

function decodeAs(bytes: Uint8Array, wide: string | undefined): string {
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // A file may mix UTF-8 with a comment in a code page, so each run of other bytes than ASCII is judged alone.
    const utf8 = new TextDecoder();
    const runs: string[] = [];
    for (let start = 0, end = 0; start < bytes.length; start = end) {
      while (end < bytes.length && bytes[end] < 128 === bytes[start] < 128) end++;
      const run = utf8.decode(bytes.subarray(start, end));
      runs.push(run.includes("\uFFFD") ? fromWindows1252(bytes.subarray(start, end)) : run);
    }
    return runs.join("");
  }
}

/** Without a mark, UTF-16 shows in the zero that every ASCII character has for one of its bytes. */
function wideEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, 400);
  if (!sample.includes(0)) return undefined;
  const zeros = (parity: number): number => sample.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if (zeros(1) > sample.length / 4 && zeros(0) < sample.length / 20) return "utf-16le";
  return zeros(0) > sample.length / 4 && zeros(1) < sample.length / 20 ? "utf-16be" : undefined;
}

/** The characters from 0x80 to 0x9F, where the code page differs from Latin-1. Node 20's decoder forgets that it does. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";

function fromWindows1252(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => WINDOWS_1252[byte - 0x80] ?? String.fromCharCode(byte)).join("");
}
