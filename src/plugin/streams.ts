/** Receives the streams that Nushell sends, and keeps to their flow control. */
import type { StreamData } from "./protocol.js";

interface Reader {
  take(data: StreamData): void;
  finish(): void;
  fail(reason: unknown): void;
}

export class Streams {
  private readonly readers = new Map<number, Reader>();

  constructor(private readonly send: (message: object) => void) {}

  /** Settles when the stream ends, or when `take` throws. It must be called before the stream's first data arrives. */
  read(id: number, take: Reader["take"]): Promise<void> {
    return new Promise((finish, fail) => this.readers.set(id, { take, finish, fail }));
  }

  /** Data may still arrive for a stream that was dropped. */
  receive(id: number, data: StreamData): void {
    const reader = this.readers.get(id);
    try {
      reader?.take(data);
      // Nushell waits once too much of what it has sent is unacknowledged.
      if (reader) this.send({ Ack: id });
    } catch (error) {
      this.drop(id)?.fail(error);
    }
  }

  end(id: number): void {
    this.drop(id)?.finish();
  }

  /** Tells Nushell to stop producing a stream, unless it has been told. */
  drop(id: number): Reader | undefined {
    const reader = this.readers.get(id);
    if (this.readers.delete(id)) this.send({ Drop: id });
    return reader;
  }
}
