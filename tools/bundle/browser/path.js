// `node:path`. A page has no working folder, so paths resolve from the root.
import path from "path-browserify";

const resolve = (...paths) => path.resolve("/", ...paths);

export const posix = { ...path, resolve, relative: (from, to) => path.relative(resolve(from), resolve(to)) };
export const { basename, dirname, isAbsolute, join } = posix;
