import { type Command, InvalidArgumentError } from "commander";
import { playground } from "../actions/playground.js";

function parsePort(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError("Expected a whole number from 0 to 65535.");
}

export function definePlayground(program: Command): void {
  program
    .command("playground")
    .description("serve a page that translates as you type, to this machine only")
    .option("--port <number>", "listen on this port; 0 takes any free one", parsePort, 8228)
    .action(async ({ port }: { port: number }) => {
      await playground(port);
    });
}
