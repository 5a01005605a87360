/** What every rule tells its readers. Ids are public: never rename or reuse one. */
export interface Rule {
  /** `topic/name`, in kebab case. */
  readonly id: string;
  /** One line: what becomes what. */
  readonly summary: string;
  /** A few sentences of Markdown for a bash user who is learning Nushell: why it became that. */
  readonly explanation: string;
}

/** Thrown by a rule that cannot be right about its input. The engine then takes the next level down. */
export class Declined {
  // No `Error`: declining is routine, and a stack trace would cost more than the rule itself.
  constructor(readonly message: string) {}
}

/** `reason` completes "grep stays external: ..." or "runs in bash: ...". An empty one gives no note. */
export function decline(reason: string): never {
  throw new Declined(reason);
}

/** Runs `attempt` and gives undefined if it declines. */
export function unlessDeclined<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof Declined) return undefined;
    throw error;
  }
}
