/** Whether output must be right to the byte, because it ends up in a file or in a program that reads bytes. */
import { memoize } from "../memoize.js";
import type { Command, ProcessSubstitution, SimpleCommand } from "../syntax/bash/ast.js";
import { forEachCommand } from "../syntax/bash/walk.js";
import { literalText } from "../syntax/bash/words.js";
import type { Fragment, Outline } from "./outline.js";
import { names } from "./programs.js";

export const PACKERS = "gzip bzip2 xz zstd lz4 lzma pigz brotli compress iconv";

export const UNPACKERS = "gunzip zcat bunzip2 bzcat unxz xzcat unzstd zstdcat unlz4 uncompress funzip";

/** Programs to which every byte of their input matters, or which store it. */
export const BYTE_READERS = names(`
  ${PACKERS} ${UNPACKERS} tar bsdtar cpio zip dd split csplit tee sponge patch crontab cmp file strings
  md5sum sha1sum sha224sum sha256sum sha384sum sha512sum b2sum shasum md5 cksum sum base64 base32 basenc
  od xxd hexdump hd uuencode recode dos2unix unix2dos gpg gpg2 openssl age ssh nc pv mysql psql sqlite3
`);

export const FILTERS =
  /^([ef]?grep|g?sed|[gmn]?awk|sort|uniq|cut|tr|tac|rev|nl|paste|join|comm|shuf|head|tail|cat)$/;

/** What they print is not their input. */
const SUMMARIES = /^(wc|jq|xargs|bc|read|mapfile|readarray)$/;

export function isDevice(path: string | undefined): boolean {
  return path?.startsWith("/dev/") ?? false;
}

/** A program's name and arguments, each undefined if it is known only at run time. */
type Words = readonly (string | undefined)[];

function wordsOf({ words }: SimpleCommand): Words {
  const texts = words.map(literalText);
  const start = texts.findIndex((text) => !/^(sudo|command|exec|env|nice|-.*)$/.test(text ?? ""));
  return texts.slice(Math.max(start, 0));
}

function readsBytes([program, ...args]: Words): boolean {
  // A program of the user's own may be anything.
  if (program === undefined || program.startsWith(".")) return true;
  const name = program.replace(/.*\//, "");
  const options = args.filter((word) => word?.startsWith("-")).join(" ");
  if (name === "wc") return options === "" || /(^| )-\w*c|--bytes/.test(options);
  if (name === "head" || name === "tail") return /(^| )-c|--bytes/.test(options);
  if (name === "cat") return /(^| )-\w*[Avet]|--show/.test(options);
  if (name === "tee") return args.some((word) => !word?.startsWith("-") && !isDevice(word));
  return BYTE_READERS.has(name);
}

function savesOutput(command: Command): boolean {
  return (
    "redirects" in command &&
    command.redirects.some(
      ({ operator, descriptor = 1, target }) =>
        /^&?>[>|]?$/.test(operator) && descriptor === 1 && !isDevice(literalText(target)),
    )
  );
}

/** The commands that get this one's input, each with whether a program of that name would need it to the byte. */
const receiversIn = memoize((root: Command) => {
  const receivers: { readonly name: string; readonly isExact: boolean }[] = [];
  forEachCommand(root, (command) => {
    // Its `read` takes the input, and the commands of its body get none.
    if (command.kind === "while") return false;
    if (command.kind !== "simple" || command.words.length === 0) return true;
    const words = wordsOf(command);
    const name = words[0] ?? "";
    receivers.push({ name, isExact: (FILTERS.test(name) && savesOutput(command)) || readsBytes(words) });
    return false;
  });
  return receivers;
});

/** Whether a stage, or a command in it or in a function that it calls, needs its input to the byte. */
function needsBytes(stage: Command, outline: Outline): boolean {
  const pending = new Set([stage]);
  for (const root of pending)
    for (const { name, isExact } of receiversIn(root)) {
      const definitions = outline.functions.get(name);
      if (!definitions && isExact) return true;
      definitions?.forEach(({ node }) => pending.add(node.body));
    }
  return false;
}

/** For each stage, whether what goes into it is stored, or is read as bytes. Undefined if it only passes through. */
export function storedInputs(stages: readonly Command[], outline: Outline): (boolean | undefined)[] {
  const stored = stages.map((stage) => storesInput(stage, outline));
  for (let index = stored.length - 2; index >= 0; index--) stored[index] ??= stored[index + 1];
  return stored;
}

function storesInput(stage: Command, outline: Outline): boolean | undefined {
  if (needsBytes(stage, outline)) return true;
  if (stage.kind === "simple" && SUMMARIES.test(wordsOf(stage)[0] ?? "")) return false;
  return savesOutput(stage) ? true : undefined;
}

/** Whether a `<(...)` is written to a file for a program, or is read as bytes. */
export function isGivenToProgram(
  { range }: ProcessSubstitution,
  fragment: Fragment,
  isReplaced: (name: string) => boolean,
  outline: Outline,
): boolean {
  let words: Words = [];
  forEachCommand(fragment.body, (command) => {
    if (command.range.start > range.start || command.range.end < range.end) return false;
    words = command.kind === "simple" ? wordsOf(command) : [];
    return true;
  });
  const [name = ""] = words;
  if (words.length === 0 || outline.functions.has(name)) return false;
  return readsBytes(words) || !isReplaced(name);
}
