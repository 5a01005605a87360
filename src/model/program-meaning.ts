/** What running a program does, whether it stays external or a rule replaces it. */
import type { Effect, Meaning } from "./effects.js";
import { outputOf } from "./output.js";
import { asFilterCall, inputUseOf } from "./programs.js";
import { Fails } from "./status.js";
import { type Field, type Text, unknown } from "./text.js";

/** They print nothing unless they are asked to. */
const SILENT = /^(rm|rmdir|mkdir|cp|mv|ln|touch|chmod|chown|sleep)$/;

/** With words that are known, and no file to open, only a mistake in the script makes these fail. */
const DEPENDABLE =
  /^(cat|tac|rev|sort|uniq|wc|head|tail|cut|nl|paste|tr|sed|g?awk|md5sum|sha256sum|seq|date|sleep)$/;

function failuresOf(program: string, args: readonly Field[]): number {
  if (/^(echo|printf|pwd|whoami)$/.test(program)) return Fails.never;
  if (/^(basename|dirname|uname)$/.test(program) && args.every(({ count }) => count === "one"))
    return Fails.never;
  const filter = asFilterCall(program, args);
  const opensFile = filter !== undefined && (filter.files.length > 0 || filter.options.has("f"));
  if (program.endsWith("grep"))
    return Fails.withOne | (opensFile || filter?.script?.known === undefined ? Fails.byRaising : 0);
  if (program === "date" && outputOf(program, args, undefined).form) return Fails.never;
  if (program === "which" && args.every(({ known }) => !known?.startsWith("-"))) return Fails.withOne;
  if (program === "expr")
    return Fails.withOne | (outputOf(program, args, undefined).form ? 0 : Fails.byRaising);
  const script = filter?.script?.known ?? "";
  const isAwk = program.endsWith("awk");
  if (isAwk ? /\bexit\b/.test(script) : program === "sed" && /[qQ] *\d/.test(script))
    return Fails.withAnyCode | Fails.byRaising;
  const mayBeWrong =
    args.some(
      ({ known }) =>
        known === undefined ||
        /^(-[a-z]*[cCdr]|--check)$/.test(program === "sort" || program === "date" ? known : ""),
    ) ||
    (isAwk && /[/%<>|]|system/.test(script.replace(/"[^"]*"/g, "")));
  return DEPENDABLE.test(program) &&
    !mayBeWrong &&
    (!opensFile || (program === "cut" && filter?.files.length === 0))
    ? Fails.never
    : Fails.byRaising;
}

/** `program` is undefined where it is known only at run time. `isReplaced`: a rule may translate it. */
export function programMeaning(
  program: string | undefined,
  args: readonly Field[],
  { input, isReplaced }: { readonly input: Text | undefined; readonly isReplaced: boolean },
): Meaning {
  const use = inputUseOf(program, args);
  const fails = program !== undefined && isReplaced ? failuresOf(program, args) : Fails.byRaising;
  const output = program === undefined ? unknown() : outputOf(program, args, input);
  const isSilent =
    SILENT.test(program ?? "") && !args.some(({ known }) => /^-(\w*[vc]|-verbose)/.test(known ?? ""));
  // A program that stays external may be missing, and some pad their numbers.
  const text = isReplaced || output.form === undefined ? output : unknown();
  const isEcho = program === "echo" && !/^-[neE]+$/.test(args[0]?.known ?? "");
  const effects: Effect[] = isSilent ? [] : [{ kind: "print", text, isEcho }];
  if (use !== "none")
    effects.push({
      kind: "consume",
      descriptor: 0,
      how: use === "possible" || (use === "likely" && !isReplaced) ? "possible" : "certain",
    });
  if (fails & Fails.byRaising) effects.push({ kind: "complain" });
  return { effects, fails };
}
