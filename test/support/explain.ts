import { explainTranslation } from "../../src/explain/explain.js";
import { translateTraced } from "../../src/library/translate.js";

export async function explanationOf(script, { brief, ...options } = {}) {
  return explainTranslation(await translateTraced(script, options), { brief });
}
