export interface Progress {
  advance(passed: boolean): void;
  clear(): void;
}

const barWidth = 24;
const eraseLine = "\r\x1b[K";

/** A bar on a terminal, and nothing elsewhere. */
export function startProgress(total: number, stream: NodeJS.WriteStream): Progress {
  const write = (text: string): void => {
    if (stream.isTTY && process.env.TERM !== "dumb")
      stream.write(eraseLine + text.slice(0, (stream.columns || 80) - 1));
  };
  let done = 0;
  let failed = 0;
  const draw = (): void => {
    const bar = "█".repeat(Math.floor((barWidth * done) / total)).padEnd(barWidth, "░");
    write(`${bar} ${done}/${total}${failed > 0 ? `, ${failed} failed` : ""}`);
  };
  draw();
  return {
    advance(passed) {
      done++;
      if (!passed) failed++;
      draw();
    },
    clear: () => write(""),
  };
}
