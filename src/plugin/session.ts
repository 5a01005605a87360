/** The plugin's side of one conversation with Nushell. */
import { UserError } from "../user-error.js";
import { type PluginCommand, signatureOf } from "./command.js";
import { readInput, streamOf } from "./input.js";
import {
  type Call,
  CallError,
  type EngineMessage,
  type EngineResponse,
  type LabeledError,
  type NuSpan,
  type Run,
  type Value,
} from "./protocol.js";
import { Streams } from "./streams.js";
import { toValue } from "./values.js";

interface Plugin {
  readonly version: string;
  /** The version of Nushell that it is made for. */
  readonly nushell: string;
  readonly commands: readonly PluginCommand[];
}

const PROTOCOL = "nu-plugin";

/** Releases are compatible while their first number that is not zero is the same. */
function seriesOf(version: string): string {
  return /^(0\.)*\d+/.exec(version)?.[0] ?? version;
}

function labeled(error: unknown, span: NuSpan): LabeledError {
  if (error instanceof CallError) return error.details;
  const msg = error instanceof UserError ? error.message : `this is a bug in bash2nu: ${String(error)}`;
  return { msg, labels: [{ text: "in this command", span }] };
}

export class Session {
  private readonly streams: Streams;
  /** How to interrupt each call that has not been answered. */
  private readonly running = new Map<number, () => void>();
  private readonly questions = new Map<number, (response: EngineResponse) => void>();
  private questionCount = 0;
  private greeted = false;
  private leaving = false;

  /** `leave` is called once Nushell has said goodbye and every call is answered. */
  constructor(
    private readonly plugin: Plugin,
    private readonly send: (message: object) => void,
    private readonly leave: () => void,
  ) {
    this.streams = new Streams(send);
    send({ Hello: { protocol: PROTOCOL, version: plugin.nushell, features: [] } });
  }

  /** Throws a `UserError` where the conversation cannot go on. */
  receive(message: EngineMessage | "Goodbye"): void {
    if (message === "Goodbye") this.leaving = true;
    else if (message.Hello) this.greet(message.Hello);
    else if (!this.greeted) throw new UserError("the first message must be Hello");
    else if (message.Call) this.answer(...message.Call);
    else if (message.Data) this.streams.receive(...message.Data);
    else if (message.End !== undefined) this.streams.end(message.End);
    else if (message.EngineCallResponse) this.hear(...message.EngineCallResponse);
    // An interrupt ends the calls of the moment and leaves no state behind, so `Reset` has nothing to do.
    else if (message.Signal === "Interrupt") this.running.forEach((interrupt) => interrupt());
    this.leaveIfDone();
  }

  private leaveIfDone(): void {
    if (this.leaving && this.running.size === 0) this.leave();
  }

  private greet({ protocol, version }: NonNullable<EngineMessage["Hello"]>): void {
    const wanted = seriesOf(this.plugin.nushell);
    if (protocol !== PROTOCOL) throw new UserError(`the protocol ${protocol} is not ${PROTOCOL}`);
    if (seriesOf(version) !== wanted) {
      throw new UserError(
        `this plugin is for Nushell ${wanted}, and not for ${version}; the bash2nu program works with any`,
      );
    }
    this.greeted = true;
  }

  private answer(id: number, call: Call): void {
    const respond = (response: object): void => this.send({ CallResponse: [id, response] });
    if (call === "Metadata") respond({ Metadata: { version: this.plugin.version } });
    else if (call === "Signature") respond({ Signature: this.plugin.commands.map(signatureOf) });
    else if (typeof call === "object" && call.Run) this.start(id, call.Run);
    else if (typeof call === "object" && call.GetCompletion) respond({ CompletionItems: null });
    else respond({ Error: { msg: "bash2nu does not support this plugin call" } });
  }

  private start(id: number, run: Run): void {
    const finish = (response: object): void => {
      if (!this.running.delete(id)) return;
      const stream = streamOf(run.input);
      if (stream) this.streams.drop(stream.id);
      this.send({ CallResponse: [id, response] });
      this.leaveIfDone();
    };
    const { head } = run.call;
    this.running.set(id, () =>
      finish({ Error: { msg: "Interrupted", labels: [{ text: "this was stopped", span: head }] } }),
    );
    this.run(id, run).then(finish, (error: unknown) => finish({ Error: labeled(error, head) }));
  }

  private async run(id: number, { name, call, input: data }: Run): Promise<object> {
    const input = await readInput(data, this.streams);
    const command = this.plugin.commands.find((each) => each.name === name);
    if (!command) throw new UserError(`bash2nu has no command ${name}: run \`plugin add\` again`);
    const { value, contentType } = await command.run({
      call,
      input,
      ask: (question) => this.ask(id, question),
    });
    const metadata = contentType
      ? { data_source: "None", path_columns: [], content_type: contentType }
      : null;
    return { PipelineData: { Value: [toValue(value, call.head), metadata] } };
  }

  private async ask(context: number, call: string | object): Promise<Value | undefined> {
    if (!this.running.has(context)) throw new UserError("interrupted");
    const id = this.questionCount++;
    const answer = new Promise<EngineResponse>((hear) => this.questions.set(id, hear));
    this.send({ EngineCall: { context, id, call } });
    const { PipelineData: data = "Empty" } = await answer;
    return data === "Empty" ? undefined : data.Value?.[0];
  }

  private hear(id: number, response: EngineResponse): void {
    this.questions.get(id)?.(response);
    this.questions.delete(id);
  }
}
