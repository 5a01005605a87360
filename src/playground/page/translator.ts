/** Keeps a worker on the latest job. A translation cannot be interrupted, so a slow one costs the worker its life. */
import { failed, type Job, type Outcome } from "../messages.js";

const LIMIT_SECONDS = 20;
/** How long a newer job waits for the one before it. About what a new worker takes to warm up. */
const PATIENCE_MILLISECONDS = 1000;

export class Translator {
  /** A blob, so that a new worker needs no request. */
  private readonly url: string;
  private worker: Worker | undefined;
  private isBusy = false;
  private waiting: Job | undefined;
  private deadline: number | undefined;

  /** `onOutcome` hears only of the latest job. */
  constructor(
    source: string,
    private readonly onOutcome: (outcome: Outcome) => void,
  ) {
    this.url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  }

  translate(job: Job): void {
    if (!this.isBusy) return this.start(job);
    if (!this.waiting) this.giveUpAfter(PATIENCE_MILLISECONDS);
    this.waiting = job;
  }

  private start(job: Job): void {
    this.isBusy = true;
    this.waiting = undefined;
    this.worker ??= this.newWorker();
    this.worker.postMessage(job);
    this.giveUpAfter(LIMIT_SECONDS * 1000);
  }

  private newWorker(): Worker {
    const worker = new Worker(this.url);
    worker.onmessage = ({ data }: MessageEvent<Outcome>) => this.finish(data);
    worker.onerror = ({ message }) => this.abandon(`The translator cannot run in this browser: ${message}`);
    return worker;
  }

  private giveUpAfter(milliseconds: number): void {
    const reason = `This script takes more than ${LIMIT_SECONDS} seconds. The command line has no such limit.`;
    clearTimeout(this.deadline);
    this.deadline = setTimeout(() => this.abandon(reason), milliseconds);
  }

  private abandon(reason: string): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.finish(failed(reason));
  }

  private finish(outcome: Outcome): void {
    clearTimeout(this.deadline);
    this.isBusy = false;
    if (this.waiting) this.start(this.waiting);
    else this.onOutcome(outcome);
  }
}
