import type { TranslateOptions } from "../../types.js";
import type { Outcome, Scenario } from "../scenario.js";
import { UserError } from "../../user-error.js";

export const formatVersion = 1;
export const versionMarker = `<!-- bash2nu corpus ${formatVersion} -->`;

export interface CaseOptions extends TranslateOptions {
  /** Lines of output may come in any order. */
  readonly unordered?: boolean;
  /** The script is not safe to run unconfined. */
  readonly sandbox?: boolean;
  readonly seconds?: number;
}

export interface CaseInputs {
  readonly question: string;
  readonly bash: string;
  readonly scenario: Scenario;
  readonly options: CaseOptions;
}

/** What `--update` writes. */
export interface Recording {
  readonly translation?: string;
  readonly expected: Outcome;
}

/** Indexes of lines, with `end` exclusive. */
export interface Lines {
  readonly start: number;
  readonly end: number;
}

export interface Case extends CaseInputs {
  readonly file: string;
  /** The line of the heading, from 1. */
  readonly line: number;
  /** The line on which the bash starts, from 1. */
  readonly bashLine: number;
  readonly recording?: Recording;
  /** Where the recording stands in the file, or an empty stretch where it belongs. */
  readonly recordedLines: readonly Lines[];
}

export interface CorpusFile {
  readonly path: string;
  readonly text: string;
  readonly cases: readonly Case[];
}

/** A fault at a line, counted from 0. `parseCorpus` adds the file's name. */
export class Malformed extends UserError {
  constructor(
    readonly index: number,
    message: string,
  ) {
    super(message);
  }
}
