import type { Range } from "../../range.js";

/** Text that is not valid bash. */
export class BashSyntaxError extends Error {
  override readonly name = "BashSyntaxError";

  constructor(
    message: string,
    readonly range: Range,
  ) {
    super(message);
  }
}

/** Bash that may be valid but is past one of the limits. It is never put off until run time. */
export class BashLimitError extends BashSyntaxError {}
