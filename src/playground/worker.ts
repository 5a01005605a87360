/** Runs the translator off the page's thread, and answers each job with one outcome. */
import { failed, type Job, type Outcome } from "./messages.js";
import { outcomeOf } from "./outcome.js";

declare const self: {
  onmessage: (event: { readonly data: Job }) => void;
  postMessage(outcome: Outcome): void;
};

self.onmessage = ({ data }) => {
  void outcomeOf(data)
    .catch((error: unknown) => failed(`This is a bug in bash2nu: ${String(error)}`))
    .then((outcome) => self.postMessage(outcome));
};
