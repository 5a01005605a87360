/** Finds what a script's usage text says about an option. */

export interface Usage {
  /** The long spelling that is listed beside a short one, without its dashes. */
  readonly long: string | undefined;
  readonly description: string;
}

/** A line such as `  -o, --output FILE   Where to write`, in a comment, a here-document or an `echo`. */
const ENTRY =
  /^\s*(?:#|(?:echo|printf)(?: -e)? ["'])?(?:\s|\\t)*(?<spellings>-[\w-]+(?:[ =](?:[A-Z_]+|<[^>]+>))?(?:\s*[,|]?\s+-[\w-]+|[,|]-[\w-]+)*)(?:[ =](?:[A-Z_]+|<[^>]+>|\[[^\]]+\]|[a-z]+(?=\s\s)))?(?:\s*[:-]\s|\s\s|\t|\\t)(?:\s|\\t)*(?<description>[^\s)].*)$/;

export function usageOf(spellings: readonly string[], text: string): Usage | undefined {
  for (const line of text.split("\n")) {
    const { spellings: listed = "", description = "" } =
      (line.length < 400 && ENTRY.exec(line)?.groups) || {};
    const names = listed.split(/[\s,|=]+/);
    if (!spellings.some((spelling) => names.includes(spelling))) continue;
    return {
      long: names.find((name) => /^--[A-Za-z]/.test(name))?.slice(2),
      // Nushell shows the default by itself.
      description: description.replace(/(\\n)?["']\s*(>&2)?$/, "").replace(/\s*[([]default\b.*[)\]]/i, ""),
    };
  }
  return undefined;
}
