/** Finds the calculations that count on 64-bit wrap-around, as hashes and random number generators do. */
import { memoize } from "../memoize.js";
import type { Arithmetic, Word } from "../syntax/bash/ast.js";
import { walk } from "../syntax/bash/walk.js";
import { literalText, plainParameter } from "../syntax/bash/words.js";
import type { Fragment } from "./outline.js";

/** A step that gives a variable its next value. `update` is the node of `h *= 33` or `h = ...`, if there is one. */
interface Step {
  readonly name: string;
  readonly value: Arithmetic;
  readonly update?: Extract<Arithmetic, { kind: "assign" }>;
}

const LIMIT = 2n ** 63n;

/** The least factor of the usual hashes. Smaller, even and round ones are units, digits or doublings. */
function isMixer(factor: bigint): boolean {
  return factor >= 31n && factor % 2n === 1n;
}

function nameOf(node: Arithmetic): string | undefined {
  if (node.kind === "variable") return node.name;
  return node.kind === "expanded" ? plainParameter(node.word)?.name : undefined;
}

function nodesOf(root: Arithmetic): Arithmetic[] {
  const nodes: Arithmetic[] = [];
  walk(root, { arithmetic: (node) => void nodes.push(node) });
  return nodes;
}

function calculationIn({ parts }: Word): Arithmetic | undefined {
  const [part, ...others] = parts.filter((each) => each.kind !== "literal" || each.text !== "");
  return part?.kind === "arithmeticExpansion" && others.length === 0 ? part.expression : undefined;
}

class Hashes {
  readonly wrapping = new Set<Arithmetic>();
  private readonly constants = new Map<string, bigint>();
  private readonly steps: Step[] = [];

  constructor({ body }: Fragment) {
    const assigned = new Set<string>();
    walk(body, {
      assignment: ({ name, value }) => {
        if (value.kind !== "word") return;
        const [text, calculation] = [literalText(value) ?? "", calculationIn(value)];
        if (calculation) this.steps.push({ name, value: calculation });
        if (/^([1-9]\d*|0x[\da-f]+)$/i.test(text) && !assigned.has(name))
          this.constants.set(name, BigInt(text));
        else this.constants.delete(name);
        assigned.add(name);
      },
      arithmetic: (node) => {
        if (node.kind === "assign")
          this.steps.push({ name: node.target.name, value: node.value, update: node });
      },
    });
    for (const { name } of this.steps) this.constants.delete(name);
    const bounds = new Map<string, bigint>();
    for (const step of this.steps) {
      const bound = this.boundOf(step);
      if (bound !== undefined) bounds.set(step.name, bound);
    }
    for (const step of this.steps) if (this.overflows(step, bounds.get(step.name) ?? LIMIT)) this.mark(step);
  }

  private constantOf(node: Arithmetic): bigint | undefined {
    return node.kind === "number" ? node.value : this.constants.get(nameOf(node) ?? "");
  }

  /** What a final `%` or `&` keeps the variable below. A modulus that is not known is taken to be small. */
  private boundOf({ value, update }: Step): bigint | undefined {
    const last = value.kind === "binary" ? value : undefined;
    const [operator, operand] = update?.operator ? [update.operator, value] : [last?.operator, last?.right];
    return operand && (operator === "%" || operator === "&") ? (this.constantOf(operand) ?? 1n) : undefined;
  }

  private overflows({ name, value, update }: Step, bound: bigint): boolean {
    const outgrows = (factor: Arithmetic): boolean => {
      const constant = this.constantOf(factor) ?? 0n;
      return isMixer(constant) && constant * bound >= LIMIT;
    };
    if (update?.operator === "*") return outgrows(value);
    const holdsOwn = (node: Arithmetic): boolean => nodesOf(node).some((each) => nameOf(each) === name);
    const nodes = nodesOf(value).filter((node) => node.kind === "binary");
    if (nodes.some(({ operator }) => operator === "/")) return false;
    return nodes.some(({ operator, left, right }) => {
      if (operator === "*") return (outgrows(right) && holdsOwn(left)) || (outgrows(left) && holdsOwn(right));
      // `(h << 5) + h`
      const isAdded =
        update?.operator !== undefined || nodesOf(value).filter((node) => nameOf(node) === name).length > 1;
      return operator === "<<" && bound >= LIMIT - 1n && isAdded && nameOf(left) === name;
    });
  }

  private mark({ value, update }: Step): void {
    for (const node of nodesOf(update ?? value))
      if ((node.kind === "binary" || node.kind === "assign") && /^([-+*]|<<)$/.test(node.operator ?? ""))
        this.wrapping.add(node);
  }
}

const wrappingIn = memoize((fragment: Fragment): ReadonlySet<Arithmetic> =>
  /(\(\(|\blet )[^\n]*(\*|<<)/.test(fragment.text) ? new Hashes(fragment).wrapping : new Set(),
);

/** Whether this sum, difference, product or shift is meant to overflow. */
export function wraps(node: Arithmetic, fragment: Fragment): boolean {
  return wrappingIn(fragment).has(node);
}
