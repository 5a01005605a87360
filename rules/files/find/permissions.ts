/** `-perm`, as a test of the `mode` column, which reads like `rwxr-xr-x`. */
import { Declined } from "../../../src/declined.js";
import type { Expr } from "../../../src/nu/ast.js";
import { binary, bool, str } from "../../../src/nu/build.js";

/** The letters that can stand at each of the nine places, with the bits that each one shows. */
const PLACES = [6, 3, 0].flatMap((shift, index): Record<string, number>[] => {
  const [execute, special, letter] = [1 << shift, 0o4000 >> index, shift === 0 ? "t" : "s"];
  return [
    { "-": 0, r: 4 << shift },
    { "-": 0, w: 2 << shift },
    { "-": 0, x: execute, [letter]: execute | special, [letter.toUpperCase()]: special },
  ];
});
const WHO: Readonly<Record<string, number>> = { u: 0o4700, g: 0o2070, o: 0o1007, a: 0o7777 };
const WHAT: Readonly<Record<string, number>> = { r: 0o444, w: 0o222, x: 0o111, s: 0o6000, t: 0o1000 };

export function permissionTest(mode: Expr, written: string): Expr | Declined {
  const prefix = /^[-/]?/.exec(written)?.[0];
  const bits = readMode(prefix ? written.slice(1) : written);
  if (bits instanceof Declined) return bits;
  const places = PLACES.map((letters) => {
    const wanted = Object.values(letters).reduce((all, shown) => all | shown) & bits;
    const fits = (shown: number): boolean => {
      if (prefix === "/") return (shown & wanted) !== 0;
      return (prefix ? shown & wanted : shown) === wanted;
    };
    const fitting = Object.entries(letters).flatMap(([letter, shown]) => (fits(shown) ? [letter] : []));
    if (prefix && wanted === 0) return ".";
    return fitting.length > 1 ? `[${fitting.join("")}]` : fitting.join("");
  });
  if (!prefix) return binary(mode, "==", str(places.join("")));
  if (bits === 0) return bool(true);
  const anyOne = places.flatMap((place, index) => (place === "." ? [] : [`^${".".repeat(index)}${place}`]));
  const value = prefix === "/" ? anyOne.join("|") : `^${places.join("").replace(/\.+$/, "")}`;
  return binary(mode, "=~", { kind: "string", value, style: "regex" });
}

function readMode(text: string): number | Declined {
  if (/^0?[0-7]{1,4}$/.test(text)) return parseInt(text, 8);
  let bits = 0;
  for (const clause of text.split(",")) {
    const [, who = "", operator, what = ""] = /^([ugoa]*)([+=])([rwxst]+)$/.exec(clause) ?? [];
    if (!operator) return new Declined("that mode is not translated");
    const mask = union(who || "a", WHO);
    bits = (operator === "=" ? bits & ~mask : bits) | (mask & union(what, WHAT));
  }
  return bits;
}

function union(letters: string, bits: Readonly<Record<string, number>>): number {
  return [...letters].reduce((all, letter) => all | (bits[letter] ?? 0), 0);
}
