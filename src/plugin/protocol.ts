/** The part of Nushell's plugin protocol that this plugin uses, in its JSON encoding. */

/** Byte offsets into the code that Nushell has parsed. */
export interface NuSpan {
  readonly start: number;
  readonly end: number;
}

export interface LabeledError {
  readonly msg: string;
  readonly labels?: readonly { readonly text: string; readonly span: NuSpan }[];
  readonly code?: string;
  readonly help?: string;
}

interface Holding<Content> {
  readonly val: Content;
  readonly span: NuSpan;
}

/** It has one key, which names its type. The types that are not listed also have a `span`. */
export interface Value {
  readonly String?: Holding<string>;
  readonly Binary?: Holding<readonly number[]>;
  readonly Bool?: Holding<boolean>;
  readonly Int?: Holding<number>;
  readonly Record?: Holding<Readonly<Record<string, Value>>>;
  readonly List?: { readonly vals: readonly Value[]; readonly span: NuSpan };
  readonly Nothing?: { readonly span: NuSpan };
  readonly Error?: { readonly error: LabeledError; readonly span: NuSpan };
}

export interface Metadata {
  readonly data_source: string | { readonly FilePath: string };
  readonly path_columns: readonly string[];
  readonly content_type?: string | null;
}

export interface StreamInfo {
  readonly id: number;
  readonly span: NuSpan;
  readonly metadata?: Metadata | null;
}

export type PipelineData =
  | "Empty"
  | {
      readonly Value?: readonly [Value, Metadata | null];
      readonly ListStream?: StreamInfo;
      readonly ByteStream?: StreamInfo;
    };

export interface StreamData {
  readonly List?: Value;
  readonly Raw?: { readonly Ok?: readonly number[]; readonly Err?: LabeledError };
}

export interface EvaluatedCall {
  readonly head: NuSpan;
  readonly positional: readonly Value[];
  readonly named: readonly (readonly [{ readonly item: string }, Value | null])[];
}

export interface Run {
  readonly name: string;
  readonly call: EvaluatedCall;
  readonly input: PipelineData;
}

export type Call = string | { readonly Run?: Run; readonly GetCompletion?: unknown };

export interface EngineResponse {
  readonly PipelineData?: PipelineData;
  readonly Error?: LabeledError;
}

/** Each has one key, but for `Goodbye`, which is a bare string. */
export interface EngineMessage {
  readonly Hello?: { readonly protocol: string; readonly version: string };
  readonly Call?: readonly [number, Call];
  readonly EngineCallResponse?: readonly [number, EngineResponse];
  readonly Data?: readonly [number, StreamData];
  readonly End?: number;
  readonly Signal?: "Interrupt" | "Reset";
}

/** Ends a call with an error that Nushell shows at its labels. */
export class CallError extends Error {
  constructor(readonly details: LabeledError) {
    super(details.msg);
  }
}

export function errorAt(span: NuSpan, msg: string, text: string, help?: string): CallError {
  return new CallError({ msg, labels: [{ text, span }], help });
}
