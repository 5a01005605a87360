import type { Text } from "../text.js";

/** What a builtin's meaning can depend on, besides its words. */
export interface Surroundings {
  /** Standard input without its final newline, where that is one known value such as a here-string. */
  readonly input: Text | undefined;
  /** IFS. */
  separators(): Text;
}
