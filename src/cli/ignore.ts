/** `--ignore RULE`, which does for a whole run what the `ignore-file` directive does for one file. */
import { allRules } from "../../rules/index.js";
import { RETIRED_RULES } from "../../rules/retired.js";
import { UserError } from "../user-error.js";
import type { Conversion } from "./conversion.js";
import { ruleHint } from "./suggest.js";

export function checkIgnored(rules: readonly string[] = []): void {
  const ids = allRules.map(({ id }) => id);
  const unknown = rules.find(
    (rule) => !ids.includes(rule) && !RETIRED_RULES.has(rule) && !rule.startsWith("input/"),
  );
  if (unknown !== undefined)
    throw new UserError(`there is no rule named ${unknown} to ignore: ${ruleHint(unknown, ids)}`);
}

/** An error cannot be ignored, because its code is missing from the output. */
export function withoutIgnored(
  conversions: readonly Conversion[],
  rules: readonly string[] = [],
): Conversion[] {
  return conversions.map((conversion) => ({
    ...conversion,
    diagnostics: conversion.diagnostics.filter(
      ({ severity, rule }) => severity === "error" || !rules.includes(rule),
    ),
  }));
}
