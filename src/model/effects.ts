/** What a simple command does, spelled out, once its words are expanded. */
import type { Field, Text } from "./text.js";

/** Something that holds for the whole script once any of its commands does it. */
export type Feature =
  | "changesFolder"
  /** An exit trap reads `$?`. */
  | "readsExitStatus"
  | "readsIfs"
  /** `$!` */
  | "readsJob"
  | "readsRematch"
  /** `$!` is given to `kill`. */
  | "signalsJob"
  /** Some `getopts` is not the condition of a loop over the options. */
  | "usesGetopts"
  | "waits";

/** `piecewise` takes only a part of the input, as `read` does, so that a later reader gets the rest. */
export type Consumption = "certain" | "possible" | "piecewise";

export type Effect =
  /** `target` is a name, or an element such as `a[1]`. */
  | { readonly kind: "assign"; readonly target: string; readonly value: Text }
  | { readonly kind: "fillArray"; readonly name: string; readonly item: Text }
  | { readonly kind: "read"; readonly name: string; readonly as: "number" | "text" }
  | { readonly kind: "testVariable"; readonly name: Text }
  | { readonly kind: "useAsNumber"; readonly value: Text }
  | { readonly kind: "readArguments" }
  | { readonly kind: "setArguments"; readonly args: readonly Field[] }
  | { readonly kind: "shift"; readonly count: number | undefined }
  | { readonly kind: "setOption"; readonly name: string; readonly on: boolean }
  | { readonly kind: "changeFolder"; readonly folder: Field | undefined }
  | { readonly kind: "consume"; readonly descriptor: number; readonly how: Consumption }
  /** `text` is the output without its final newlines. */
  | { readonly kind: "print"; readonly text: Text; readonly isEcho?: boolean }
  | { readonly kind: "complain" | "changeMask" }
  | { readonly kind: "lookUp"; readonly names: readonly string[] }
  | { readonly kind: "feature"; readonly feature: Feature }
  /** Without a `status`, these take that of the command before. */
  | { readonly kind: "exit" | "return"; readonly status: Text | undefined }
  | { readonly kind: "break" | "continue"; readonly levels: number }
  | { readonly kind: "trap"; readonly code: Field | undefined; readonly signals: readonly string[] };

export interface Meaning {
  readonly effects: readonly Effect[];
  /** Bits of `Fails`. */
  readonly fails: number;
}

/** The command needs to know this text, such as the name of a variable, and it is known only at run time. */
export interface Unknown {
  readonly needs: readonly Text[];
  readonly reason: string;
}

export const UNKNOWN_NAME = "the name of a variable is known only at run time";
