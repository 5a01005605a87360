import picocolors from "picocolors";

export type Palette = ReturnType<typeof picocolors.createColors>;

export const noColour: Palette = picocolors.createColors(false);

/** Colour on a terminal. `NO_COLOR` turns it off, and otherwise `FORCE_COLOR` turns it on. */
export function paletteFor(stream: { readonly isTTY?: boolean }): Palette {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const wanted = FORCE_COLOR ? FORCE_COLOR !== "0" : stream.isTTY === true && TERM !== "dumb";
  return picocolors.createColors(wanted && !NO_COLOR);
}
