/** Seeded printf commands, as a format and its arguments. */
import { seeded } from "../../support/random.js";

const OPERANDS = {
  s: ["", "a", "two words", "é", "50%", "back\\slash", "a rather long text"],
  b: ["a\\tb", "\\0101\\x41\\101", "\\q", "\\\\n", "\\xc3\\xa9"],
  q: ["", "a b", "$x;*", "~a#"],
  c: ["a", "xyz"],
  d: ["0", "7", "-42", "123456", "010", "0x1f", "+5", '"A', ""],
  f: ["0", "1", "-2.5", "0.15", "2.675", "0.125", "1234.5678", "1e3", "0.00001234", "99999.95", "1234567"],
};
const KINDS = { s: "s", b: "b", q: "q", c: "c", d: "diuoxX", f: "ffeEgG" };

export function printfCommands(seed) {
  const { below, chance, pick, times } = seeded(seed);
  const conversion = (kind) => {
    const isNumber = kind === "d" || kind === "f";
    const flags = pick(isNumber ? ["", "", "-", "0", "+", " ", "+0", kind === "d" ? "#" : "-+"] : ["", "-"]);
    const width = pick(["", "", 1 + below(12)]);
    const precision =
      chance(0.4) && kind !== "q" && kind !== "b" ? `.${below(4) + { s: 2, d: 1, c: 1, f: 0 }[kind]}` : "";
    return `%${flags}${width}${precision}${pick([...KINDS[kind]])}`;
  };
  return () => {
    const kinds = times(1, 3, () => pick([..."sssdddfffbqc"]));
    const format = kinds
      .map((kind) => conversion(kind) + pick(["|", " ", "%%", "\\t", "\\101", "(x)"]))
      .join("");
    const args = times(1, pick([1, 1, 5]), () => kinds.map((kind) => pick(OPERANDS[kind]))).flat();
    return { format: `${format}\\n`, args: chance(0.2) ? args.slice(0, -1) : args };
  };
}
