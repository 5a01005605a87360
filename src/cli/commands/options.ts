/** Options that several commands share. */
import { existsSync, statSync } from "node:fs";
import { InvalidArgumentError, Option } from "commander";

export function nuOption(): Option {
  return new Option("--nu <path>", "use this Nushell instead of the bundled one");
}

/** For an option that may be repeated, or given a list with commas. */
export function collectList(list: string, earlier: string[] = []): string[] {
  return [...earlier, ...list.split(/[\s,]+/).filter(Boolean)];
}

export function keepOption(): Option {
  return new Option("--keep <tools>", "leave these tools external, such as awk,sed,grep").argParser(
    collectList,
  );
}

export function sourcePathOption(): Option {
  return new Option(
    "--source-path <folder>",
    "look here for a sourced file whose folder is known only at run time",
  ).argParser((folder, earlier: string[] = []) => {
    if (/^SCRIPTDIR\b/.test(folder) || (existsSync(folder) && statSync(folder).isDirectory()))
      return [...earlier, folder];
    throw new InvalidArgumentError("There is no such folder.");
  });
}

export function timeoutOption(description: string): Option {
  return new Option("--timeout <seconds>", description).default(30).argParser((text) => {
    const seconds = Number(text);
    if (seconds > 0 && seconds <= 86_400) return seconds;
    throw new InvalidArgumentError("Expected a number of seconds, above 0 and up to 86400.");
  });
}

export function idiomaticOption(): Option {
  return new Option("--idiomatic", "write what a Nushell user would, under assumptions that are reported");
}

export function structuredOption(): Option {
  return new Option("--structured", "let a final pipeline return its list or table instead of text");
}

export function moduleOption(): Option {
  return new Option("--module", "produce a module to `use` instead of a script");
}
