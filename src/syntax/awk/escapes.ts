/** Backslash escapes in awk's strings and in values given on its command line. */
import { unsupported } from "./ast.js";

const NAMED: Readonly<Record<string, string>> = {
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
  "\n": "",
};

/** As in gawk, the backslash of an unknown escape is dropped. */
export function expandEscapes(text: string): string {
  return text.replace(
    /\\(?:([0-7]{1,3})|x([\da-fA-F]{1,2})|([^]))/g,
    (_, octal?: string, hex?: string, other?: string) => {
      if (other !== undefined) return NAMED[other] ?? other;
      const code = octal === undefined ? parseInt(hex ?? "", 16) : parseInt(octal, 8);
      return code < 128 ? String.fromCharCode(code) : unsupported("a string holds a byte that is not text");
    },
  );
}
