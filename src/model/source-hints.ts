/** What ShellCheck's `source=` and `source-path=` directives say of a sourced file. */
import { posix } from "node:path";
import type { Range } from "../range.js";
import { walk } from "../syntax/bash/walk.js";
import type { Fragment } from "./outline.js";

interface Hint {
  readonly key: string;
  readonly path: string;
  readonly scope: Range;
}

const WHOLE_FILE: Range = { start: 0, end: Infinity };
const known = new WeakMap<Fragment, readonly Hint[]>();

function readHints({ body }: Fragment): Hint[] {
  const hints: Hint[] = [];
  walk(body, {
    list({ items }) {
      for (const item of items) {
        const lines = item.comments.map(({ text }) => text).filter((text) => /^\s*shellcheck\s/.test(text));
        for (const [, key = "", value = ""] of lines
          .join("\n")
          .matchAll(/\s(source|source-path)=("[^"]*"|'[^']*'|\S+)/g)) {
          const path = value.replace(/^(["'])(.*)\1$/, "$2").replace(/^SCRIPTDIR\b/, ".");
          hints.push({
            key,
            path,
            scope: key === "source-path" && item === body.items[0] ? WHOLE_FILE : item.command.range,
          });
        }
      }
    },
  });
  return hints;
}

/** The innermost `source=` over a place, and every `source-path=`. */
export function sourceHints(
  fragment: Fragment,
  { start, end }: Range,
): { file: string | undefined; folders: string[] } {
  const all = known.get(fragment) ?? (fragment.text.includes("shellcheck") ? readHints(fragment) : []);
  known.set(fragment, all);
  const over = all.filter(
    ({ scope, path }) => scope.start <= start && end <= scope.end && !posix.isAbsolute(path),
  );
  return {
    file: over.findLast(({ key }) => key === "source")?.path,
    folders: over.filter(({ key }) => key === "source-path").map(({ path }) => path),
  };
}
