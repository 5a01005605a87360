/** One line of stderr that says what is going on. It appears only on a terminal, and is erased afterwards. */
import { neutralise } from "../../verify/bytes.js";

export interface Progress {
  advance(passed: boolean): void;
  clear(): void;
}

const barWidth = 24;
const eraseLine = "\r\x1b[K";

function showStatus(text: string, stream: NodeJS.WriteStream): void {
  if (!stream.isTTY || process.env.TERM === "dumb") return;
  const line = neutralise(text).replace(/\s/g, " ");
  stream.write(eraseLine + line.slice(0, (stream.columns || 80) - 1));
}

export function startProgress(total: number, stream: NodeJS.WriteStream): Progress {
  let done = 0;
  let failed = 0;
  const draw = (): void => {
    const bar = "█".repeat(Math.floor((barWidth * done) / total)).padEnd(barWidth, "░");
    showStatus(`${bar} ${done}/${total}${failed > 0 ? `, ${failed} failed` : ""}`, stream);
  };
  draw();
  return {
    advance(passed) {
      done++;
      if (!passed) failed++;
      draw();
    },
    clear: () => showStatus("", stream),
  };
}

/** Shows `status`, if there is one, while `work` runs. */
export async function withStatus<Result>(
  status: string | undefined,
  work: () => Promise<Result>,
): Promise<Result> {
  if (status === undefined) return work();
  showStatus(status, process.stderr);
  try {
    return await work();
  } finally {
    showStatus("", process.stderr);
  }
}
