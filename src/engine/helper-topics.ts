/** Which folder of `rules/helpers/` a helper is in. */
import { readdirSync } from "node:fs";
import { inPackage } from "../package.js";

let topics: Map<string, string> | undefined;

export function helperTopic(name: string): string | undefined {
  topics ??= new Map(
    readdirSync(inPackage("rules", "helpers")).flatMap((topic) =>
      readdirSync(inPackage("rules", "helpers", topic)).map(
        (file) => [file.replace(/\.nu$/, ""), topic] as const,
      ),
    ),
  );
  return topics.get(name);
}
