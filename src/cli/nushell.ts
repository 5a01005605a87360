import { neutralise } from "../verify/bytes.js";
import { chooseNushell, describeTooOld, isTooOld, type Nushell } from "../verify/nushell.js";
import { paletteFor } from "./report/palette.js";
import { stderr } from "./streams.js";

/** An older release is used as asked, with a warning: it parses some translations and then runs them differently. */
export function nushellFor(chosen: string | undefined, otherWay?: string): Nushell {
  const nushell = chooseNushell(chosen, otherWay);
  if (isTooOld(nushell))
    stderr.write(`${paletteFor(stderr).yellow("warning:")} ${neutralise(describeTooOld(nushell))}\n`);
  return nushell;
}
