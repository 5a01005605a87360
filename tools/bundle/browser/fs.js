// The part of `node:fs` that the translator uses, over the package's files that the bundle carries.
import { Buffer } from "buffer";
import files from "package-files";

export function readFileSync(path, encoding) {
  if (!Object.hasOwn(files, path)) throw new Error(`the playground's bundle lacks ${path}`);
  const bytes = Buffer.from(files[path], "base64");
  return encoding ? bytes.toString(encoding) : bytes;
}

export function readdirSync(folder) {
  const inside = Object.keys(files).filter((path) => path.startsWith(`${folder}/`));
  return [...new Set(inside.map((path) => path.slice(folder.length + 1).split("/")[0]))];
}
