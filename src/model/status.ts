/** How commands fail, and what their surroundings do with that. */

/** What the surroundings do with a command's status. `exit`: a failure ends the shell or subshell. */
export type Want = "ignore" | "exit" | "test" | "code";

/** The ways in which a command's status can be other than 0, as bits. */
export const Fails = {
  never: 0,
  withOne: 1,
  withAnyCode: 2,
  /** As a program does, whose failure is an error in Nushell. */
  byRaising: 4,
} as const;

/** How a shell can end before its last command. `failing` is with a status that cannot be 0. */
export type Exits = "never" | "failing" | "any";

export function eitherExit(one: Exits, other: Exits): Exits {
  return one === "never" || other === "any" ? other : one;
}

export function failureOfCode(code: number): number {
  if (code === 0) return Fails.never;
  return code === 1 ? Fails.withOne : Fails.withAnyCode;
}

/** Whether the exit of a subshell must be turned into a status, and cannot simply end its parent too. */
export function catchesExit(
  { exits, traps, mayStop }: { readonly exits: Exits; readonly traps: number; readonly mayStop?: boolean },
  want: Want,
  isModule: boolean,
): boolean {
  const passes = want === "exit" || (want === "ignore" && mayStop === true);
  return exits !== "never" && (!passes || isModule || exits === "any" || traps > 0);
}
