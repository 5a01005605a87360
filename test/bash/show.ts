import { loadParser } from "../../src/syntax/bash/parse.js";
import { outlineOurs } from "../../tools/compare-parser/ours.js";

export const parser = await loadParser();

/** The script's commands in the outline notation: `<a«b»>` is a word whose `b` is quoted. */
export const outline = (source) => outlineOurs(parser.parse(source)).slice("(script (list ".length, -2);

export const firstCommand = (source) => parser.parse(source).body.items[0].command;

export const argument = (text) => firstCommand(`echo ${text}`).words[1];

export function refusal(source) {
  try {
    parser.parse(source);
  } catch (error) {
    return error;
  }
  return undefined;
}
