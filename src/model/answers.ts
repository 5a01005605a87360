/** What the status and the output of a common program mean. A word that is known only at run time is given as "". */
import { isWellKnown, names } from "./programs.js";

/** They fail to say "no", or that there was nothing to do. */
const ANSWERING = names(`
  cmp diff egrep expr fgrep getent grep kill killall lsof nc pgrep pidof ping pkill rg test tput tty which zgrep
`);

const ANSWERING_GIT = names(`
  check-ignore check-ref-format describe grep merge-tree show-ref symbolic-ref
`);

/** The words of a git command, from its subcommand on. */
export function gitWords(args: readonly string[]): readonly string[] {
  let start = 0;
  while (args[start]?.startsWith("-")) start += /^-[Cc]$/.test(args[start] ?? "") ? 2 : 1;
  return args.slice(start);
}

function gitAnswers([command = "", ...args]: readonly string[]): boolean {
  if (command === "config") {
    const operands = args.filter((word) => !word.startsWith("-"));
    return operands.length < 2 || args.some((word) => /^--(get|unset|remove)/.test(word));
  }
  const isQuestion = /^(diff.*|rev-parse)$/.test(command) && args.some((word) => /^(-q|--quiet)$/.test(word));
  return (
    isQuestion ||
    ANSWERING_GIT.has(command) ||
    args.some((word) => /^--(exit-code|is-ancestor|error-unmatch|no-index)$/.test(word))
  );
}

/** Whether a failure of the program is one of its ordinary results. */
export function answersByStatus([program = "", ...args]: readonly string[]): boolean {
  if (program === "git") return gitAnswers(gitWords(args));
  return (
    ANSWERING.has(program) || (program === "systemctl" && args.some((word) => /^(is-|status$)/.test(word)))
  );
}

/** Whether the program goes on to its other paths after one that fails. */
export function skipsFailures([program = "", ...args]: readonly string[]): boolean {
  if (program === "find" || program === "du") return true;
  const paths = args.filter((word) => !/^[-%]/.test(word));
  return /^(ls|cat|wc|stat|file|(md5|sha\d+)sum)$/.test(program) && paths.length > 1;
}

/** Whether what the program prints is of use even where it fails. */
export function printsOnFailure(words: readonly string[]): boolean {
  const [program = "", ...args] = words;
  if (skipsFailures(words)) return true;
  if (failsSilently(words) || isSilentTest(words) || /^(pgrep|pidof)$/.test(program)) return false;
  if (program.endsWith("grep")) return args.some((word) => /^(-\w*c\w*|--count)$/.test(word));
  return answersByStatus(words) && (program !== "git" || /^(diff|merge-tree)/.test(gitWords(args)[0] ?? ""));
}

const ALL_OR_NOTHING = names("getconf hostname mktemp nproc pwd tput uname whoami");

/** Whether the program is known to print nothing where it fails. */
function failsSilently([program = "", ...args]: readonly string[]): boolean {
  if (program !== "git") return ALL_OR_NOTHING.has(program);
  const [command = "", ...rest] = gitWords(args);
  // `rev-parse` repeats an argument that it does not understand.
  if (command === "rev-parse")
    return rest.includes("--verify") || (rest.length === 1 && /^--(show-|git-|is-)/.test(rest[0] ?? ""));
  return (
    /^(config|symbolic-ref|merge-base)$/.test(command) || (command === "remote" && rest[0] === "get-url")
  );
}

/** Whether the program is run for its status alone, and prints nothing. */
export function isSilentTest([program = "", ...args]: readonly string[]): boolean {
  if (program === "test") return true;
  const quiet = program === "cmp" ? /^(-s|--silent|--quiet)$/ : /^(-q|--quiet|--is-ancestor)$/;
  const asks =
    program === "git"
      ? /^(diff.*|show-ref|merge-base|grep|check-ignore)$/.test(gitWords(args)[0] ?? "")
      : /^(cmp|.?grep|rg|systemctl)$/.test(program);
  return asks && args.some((word) => quiet.test(word));
}

/** Whether the program writes nothing to standard output. */
export function printsNothing(words: readonly string[]): boolean {
  const [program = "", ...args] = words;
  const isAsked = args.some((word) => /^-(\w*[vci]|-(verbose|changes|help|version))/.test(word));
  return (
    isSilentTest(words) || (/^(rm|rmdir|mkdir|cp|mv|ln|touch|chmod|chown|sleep)$/.test(program) && !isAsked)
  );
}

/** Whether a condition may be there to find out if the program is installed. */
export function mayBeProbe([program = "", ...args]: readonly string[]): boolean {
  const isKnown = isWellKnown(program) && !program.includes("/");
  return (
    !(isKnown || ANSWERING.has(program)) || /^(-[vVh]|--version|--help|version|info)$/.test(args[0] ?? "")
  );
}

const STEPS = names("cd chmod chown cp ln make mkdir mv pushd popd rm tar touch unzip");

/** Whether `program && next` is a sequence of steps, and no question. */
export function isStep(program: string | undefined): boolean {
  return STEPS.has(program ?? "");
}

const READING = names(`
  basename cmp cut df diff dirname egrep grep head id ls nproc ps readlink realpath stat tail test tput tr uname wc whoami
`);

const READING_GIT = names(`
  cat-file cherry describe diff diff-files diff-index diff-tree for-each-ref grep log ls-files ls-tree merge-base name-rev
  rev-list rev-parse shortlog show show-branch show-ref status
`);

/** Whether running the program changes nothing. */
export function onlyReads([program = "", ...args]: readonly string[]): boolean {
  return program === "git" ? READING_GIT.has(gitWords(args)[0] ?? "") : READING.has(program);
}

const TIDY = names(
  "arch basename dirname getconf groups hostname id mktemp nproc pwd readlink realpath tty uname whoami",
);

const TIDY_GIT = names(
  "branch config describe ls-files merge-base remote rev-list rev-parse show-ref symbolic-ref tag",
);

/** Whether the program prints whole lines of plain text, with no blank one at the end. */
export function printsTidyLines([program = "", ...args]: readonly string[]): boolean {
  if (args.some((word) => /^(-z|-0|--null|--zero|--pretty|--format|--header)/.test(word))) return false;
  return program === "git" ? TIDY_GIT.has(gitWords(args)[0] ?? "") : TIDY.has(program);
}

/** Whether all that the program prints may be a blank line. */
export function mayPrintBlank([program = "", ...args]: readonly string[]): boolean {
  const isFormatted = args.some((word) => /^(config|--format|--pretty)/.test(word));
  return isFormatted || !/^(git|ls|find|pgrep|diff)$/.test(program);
}
