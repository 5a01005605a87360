/** Options of the commands that run many scripts. */
import { InvalidArgumentError, Option } from "commander";

export function reporterOption(): Option {
  return new Option("--reporter <name>", "how to report").choices(["text", "json", "junit"]).default("text");
}

export function jobsOption(things: string): Option {
  return new Option("--jobs <count>", `${things} to run at once (default: one per core)`).argParser(
    (text) => {
      if (/^[1-9]\d{0,2}$/.test(text)) return Number(text);
      throw new InvalidArgumentError("Expected a whole number from 1 to 999.");
    },
  );
}
