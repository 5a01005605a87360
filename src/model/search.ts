/** Searches of a fragment's whole text, which many of its commands ask for. */
import { memoize } from "../memoize.js";
import type { Fragment } from "./outline.js";

const answersFor = memoize<Fragment, Map<string, boolean>>(() => new Map());

export function shows(fragment: Fragment, sign: RegExp): boolean {
  const answers = answersFor(fragment);
  const isShown = answers.get(String(sign)) ?? sign.test(fragment.text);
  answers.set(String(sign), isShown);
  return isShown;
}
