import { Declined } from "../declined.js";

/**
 * For a compiler that is too deep to hand a refusal up. It goes on with a stand-in for the part that it
 * refuses, and whoever started it drops the result.
 */
export class Refusals {
  private earliest: Declined | undefined;

  /** Later ones may only be the consequence of a stand-in. */
  get first(): Declined | undefined {
    return this.earliest;
  }

  add(reason: string): void {
    this.earliest ??= new Declined(reason);
  }

  refuse<StandIn>(reason: string, standIn: StandIn): StandIn {
    this.add(reason);
    return standIn;
  }

  /** The value, or the stand-in if it is a refusal. */
  unwrap<Value>(value: Value | Declined, standIn: NoInfer<Value>): Value {
    return value instanceof Declined ? this.refuse(value.message, standIn) : value;
  }
}
