/** Gathers a call's pipeline input as the bytes of a script. */
import { limits } from "../syntax/bash/limits.js";
import {
  CallError,
  errorAt,
  type Metadata,
  type NuSpan,
  type PipelineData,
  type StreamData,
  type StreamInfo,
  type Value,
} from "./protocol.js";
import type { Streams } from "./streams.js";
import { spanOf, textOf } from "./values.js";

export interface Input {
  readonly bytes: Buffer;
  readonly span: NuSpan;
  readonly metadata: Metadata | null | undefined;
}

/** No encoding takes more than three bytes for a UTF-16 unit, so anything longer is over the parser's limit. */
const MOST_BYTES = 3 * limits.sourceLength;

export function streamOf(data: PipelineData): StreamInfo | undefined {
  return data === "Empty" ? undefined : (data.ListStream ?? data.ByteStream);
}

function lineOf(value: Value): Buffer {
  return Buffer.from(`${textOf(value)}\n`);
}

function bytesOf(value: Value): Buffer {
  if (value.Binary) return Buffer.from(value.Binary.val);
  return value.List ? Buffer.concat(value.List.vals.map(lineOf)) : Buffer.from(textOf(value));
}

function chunkOf({ List, Raw }: StreamData): Buffer {
  if (Raw?.Err) throw new CallError(Raw.Err);
  return List ? lineOf(List) : Buffer.from(Raw?.Ok ?? []);
}

/** A list holds the script's lines. Undefined where nothing was piped in. */
export async function readInput(data: PipelineData, streams: Streams): Promise<Input | undefined> {
  const stream = streamOf(data);
  if (!stream) {
    const [value, metadata] = data === "Empty" ? [] : (data.Value ?? []);
    return value && !value.Nothing ? { bytes: bytesOf(value), span: spanOf(value), metadata } : undefined;
  }
  const chunks: Buffer[] = [];
  let length = 0;
  await streams.read(stream.id, (item) => {
    const chunk = chunkOf(item);
    chunks.push(chunk);
    length += chunk.length;
    if (length > MOST_BYTES)
      throw errorAt(
        stream.span,
        "The script is too long",
        `this gives more than ${limits.sourceLength} characters`,
      );
  });
  return { bytes: Buffer.concat(chunks), span: stream.span, metadata: stream.metadata };
}
