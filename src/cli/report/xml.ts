import { neutralise } from "../../verify/bytes.js";

export function escapeXml(content: string): string {
  return neutralise(content)
    .replace(/[\ufffe\uffff]/g, "\ufffd")
    .replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
