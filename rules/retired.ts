/** The ids of rules that are gone. A script's directives may still name them. */
export const RETIRED_RULES: ReadonlySet<string> = new Set(["data/wget"]);
