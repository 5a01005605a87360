/** The colours of the explanation's page and of the playground, for light and for dark. */
import { tokenKinds } from "../highlight/tokens.js";

export const theme = `
:root { color-scheme: light dark;
  --page: light-dark(#f6f7f9, #14171d); --panel: light-dark(#fff, #1c2028); --ink: light-dark(#1d2330, #e1e5ec);
  --faint: light-dark(#636c7d, #929cae); --edge: light-dark(#d9dde5, #333a47); --active: light-dark(#fff0b8, #3a3620);
  --rule: light-dark(#1a7444, #62c98f); --idea: light-dark(#7b3fbf, #c39bf2); --helper: light-dark(#1f62b8, #7fb2f5);
  --warning: light-dark(#946000, #e8b94f); --error: light-dark(#c22f2f, #f58585);
  --comment: var(--faint); --keyword: var(--idea); --command: var(--helper); --string: var(--rule);
  --variable: light-dark(#a8440b, #f2a56b); --number: light-dark(#0b6e78, #63cbd6); --flag: var(--number);
  --operator: light-dark(#ad2a68, #f08fbc); }
${tokenKinds.map((kind) => `.token-${kind} { color: var(--${kind}); }`).join("\n")}
`;
