/** `options=$(getopt ... -- "$@"); eval set -- "$options"` only tidies the arguments, which Nushell's parser does too. */
import type { ListItem } from "../../syntax/bash/ast.js";
import { textOf } from "./clause.js";
import { namesIn } from "./names.js";

const SET = /^eval (?:set -- "\$\{?(\w+)\}?"|"set -- \$\{?(\w+)\}?")$/;
const CALL =
  /^(?:if ! )?(\w+)="?(?:\$\(|`)\s*getopt\s(.*?)"\$(?:@|\{@\})"\s*[)`]"?(?:\s*\|\|.*|\s*[;\n]\s*then\b.*)?$/s;

/** The commands that call `getopt`, check its status and set the arguments, if the script has just those. */
export function getoptCommands(
  items: readonly ListItem[],
  before: readonly ListItem[],
  text: string,
): ListItem[] {
  const texts = before.map(({ command }) => textOf(text, command));
  const start = texts.findIndex((each) => CALL.test(each));
  const [, name, words = ""] = CALL.exec(texts[start] ?? "") ?? [];
  const end = texts.findIndex((each) => name !== undefined && SET.exec(each)?.slice(1).includes(name));
  // Nushell has neither a value that may be left out nor a long option with one dash.
  if (name === undefined || end < start || /::|(^|\s)(-a|--alternative)\s/.test(words)) return [];
  const isChecked = /\$\?/.test(texts[start + 1] ?? "");
  const own = before.filter((_, at) => at === start || at === end || (isChecked && at === start + 1));
  const others = items.filter((item) => !own.includes(item)).map(({ command }) => command);
  return namesIn(others).has(name) ? [] : own;
}
