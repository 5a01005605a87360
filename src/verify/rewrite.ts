/** Takes out of a run's results the names that differ from run to run. */

export type Rewriter = (bytes: Buffer) => Buffer;

/** Where a sandboxed run sees its folders. Other runs are reported as if they had been there too. */
export const shownRoot = "/sandbox";
export const shownWorkingFolder = `${shownRoot}/work`;

function asBytes(text: string): string {
  return Buffer.from(text).toString("latin1");
}

/** Replaces the random names of the temporary folder `root` and of what `mktemp` makes in it, and `formerNames`. */
export function rewriterFor(root: string, formerNames: ReadonlyMap<string, string> = new Map()): Rewriter {
  const names = new Map([...formerNames].map(([name, former]) => [asBytes(name), asBytes(former)]));
  const choices = [...names.keys()].map((name) => name.replace(/\W/g, "\\$&")).join("|");
  const anyName = new RegExp(`(?<![\\w.-])(?:${choices})(?!\\w)`, "g");
  return (bytes) => {
    if (names.size === 0 && !bytes.includes(root) && !bytes.includes(shownRoot)) return bytes;
    const text = bytes
      .toString("latin1")
      .replaceAll(asBytes(root), shownRoot)
      .replace(/(?<=\/sandbox\/tmp\/tmp\.)[A-Za-z\d]{10}/g, "X".repeat(10));
    return Buffer.from(
      names.size > 0 ? text.replace(anyName, (name) => names.get(name) ?? name) : text,
      "latin1",
    );
  };
}
