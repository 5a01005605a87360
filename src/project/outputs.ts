/** The files and links that a converted project consists of. */
import type { Project } from "./convert.js";
import { HELPERS_FILE, pathBetween } from "./names.js";
import type { Workspace } from "./workspace.js";

/** `path` is below the output folder. */
export type Output = { readonly path: string } & (
  { readonly code: string; readonly mode?: number | undefined } | { readonly linksTo: string }
);

export function outputsOf({ files, helpers }: Project, workspace: Workspace): Output[] {
  const { listing, outputOf } = workspace;
  const valid = files.filter(({ translation }) => !translation.invalid);
  const links = [...listing.links].filter(([, target]) => valid.some(({ path }) => path === target));
  return [
    ...(helpers === undefined ? [] : [{ path: HELPERS_FILE, code: helpers }]),
    ...valid.map(({ path, output, translation }) => ({
      path: output,
      code: translation.code,
      mode: listing.files.get(path),
    })),
    ...links.map(([path, target]) => ({
      path: outputOf(path),
      linksTo: pathBetween(path, outputOf(target)),
    })),
  ];
}
