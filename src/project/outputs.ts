/** The files and links that a converted project consists of. */
import type { Project } from "./convert.js";
import { HELPERS_FILE, pathBetween } from "./names.js";
import type { Workspace } from "./workspace.js";

/** `path` is below the output folder. */
export type Output = { readonly path: string } & (
  { readonly code: string; readonly mode?: number | undefined } | { readonly linksTo: string }
);

/** In a new folder, a command such as `bin/git-foo` keeps its name too, for those who find it on the `PATH`. */
function commandLinks(paths: readonly string[], { listing, outputOf, options }: Workspace): Output[] {
  const isCommand = (path: string): boolean =>
    outputOf(path) === `${path}.nu` &&
    ((listing.files.get(listing.links.get(path) ?? path) ?? 0) & 0o100) !== 0;
  return options.module
    ? []
    : paths.filter(isCommand).map((path) => ({ path, linksTo: pathBetween(path, outputOf(path)) }));
}

export function outputsOf({ files, helpers }: Project, workspace: Workspace, isApart: boolean): Output[] {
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
    ...(isApart
      ? commandLinks([...valid.map(({ path }) => path), ...links.map(([path]) => path)], workspace)
      : []),
  ];
}
