/** A link holds the input in its fragment, which browsers send to no server. */

export interface Shared {
  readonly bash: string;
  /** The names of the switches that are on. */
  readonly switches: readonly string[];
}

export function toFragment({ bash, switches }: Shared): string {
  return `#${new URLSearchParams({ on: switches.join(" "), bash })}`;
}

export function fromFragment(fragment: string): Shared | undefined {
  const fields = new URLSearchParams(fragment.slice(1));
  const bash = fields.get("bash");
  return bash === null ? undefined : { bash, switches: fields.get("on")?.split(" ") ?? [] };
}
