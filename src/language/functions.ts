// Replaces each call of the user's own functions by its formula.

import { isCallable, placeOf, referenceOf, type Callable } from './nodes';
import type { Program } from './program';
import type { Reporter } from './reporter';
import { lowerEach, LoweringFault, Rewriter } from './rewriter';
import type { Expression, Reference, Sample, Statement } from './syntax';
import { childrenOf } from './walk';

/** Each level of `f(f(…))` can double a formula. */
const MAX_NODES = 1_000_000;

/** One call, while its formula is being copied. */
interface Frame {
  callee: Callable;
  /** Each is expanded already. */
  values: Map<string, Expression>;
  /** The dummy indices from here on are the formula's own. */
  firstDummy: number;
}

class Expander extends Rewriter {
  private nodesLeft = MAX_NODES;

  statement(statement: Statement): Statement {
    this.nodesLeft = MAX_NODES;
    if (statement.kind === 'function') return { kind: 'ignored', ...placeOf(statement), command: 'function' };
    return this.mapParts(statement, (part) => this.expand(part));
  }

  private expand(node: Expression, frame?: Frame): Expression {
    if (frame && --this.nodesLeft < 0)
      throw new LoweringFault(
        "This is too long once its functions are expanded. Name a part, as in 'var z = …'.",
        node,
        'limit',
      );
    if (node.kind === 'number') return node;
    const timed = frame && this.withTime(node, frame);
    if (timed) {
      const target = this.mapParts(timed.target, (part) => this.expand(part, frame));
      return { ...timed, target, time: timed.time && this.expand(timed.time, frame) };
    }
    const expanded = this.mapParts(node, (part) => this.expand(part, frame));
    if (expanded.kind === 'reference') return frame ? this.substitute(expanded, frame) : expanded;
    const callee = expanded.kind === 'call' ? this.declarations.get(expanded.name) : undefined;
    if (expanded.kind !== 'call' || !isCallable(callee)) return expanded;
    const values = new Map(callee.parameters.map(({ name }, k) => [name, expanded.arguments[k]]));
    const body = this.expand(callee.body, { callee, values, firstDummy: this.dummies.length });
    return { ...body, ...placeOf(node), role: 'result' };
  }

  /** In `E(t) = v^2/2`, v is v(t), and so takes the time that E is called with. */
  private withTime(node: Expression, { values }: Frame): Sample | undefined {
    const target = node.kind === 'sample' ? node.target : node;
    const declaration = target.kind === 'reference' && !values.has(target.name) && this.declarations.get(target.name);
    const during = declaration && declaration.kind === 'var' && !declaration.isTime && declaration.during;
    if (!during || !values.has(during.time.name) || this.dummies.includes(target.name)) return undefined;
    const sample: Sample = node.kind === 'sample' ? node : { kind: 'sample', ...placeOf(node), target, order: 0 };
    return { ...sample, time: sample.time ?? referenceOf(during.time.name, node) };
  }

  private substitute(reference: Reference, { callee, values, firstDummy }: Frame): Expression {
    const { name, subscripts, suffix } = reference;
    const bound = this.dummies.lastIndexOf(name);
    // The caller may have an index of the same name, which an argument holds.
    if (bound >= firstDummy) {
      const clashes = this.dummies.indexOf(name) < firstDummy || this.declarations.has(name);
      return clashes ? { ...reference, name: name + '′'.repeat(firstDummy + 1) } : reference;
    }
    const value = values.get(name);
    if (!value) {
      if (bound < 0) return reference;
      const message = `'${callee.name.name}' uses the declared '${name}', and is called where a dummy index hides that. Rename the index.`;
      throw new LoweringFault(message, reference, 'duplicate-name');
    }
    if (!subscripts && !suffix) return { ...this.counted(value), ...placeOf(reference), role: 'argument' };
    if (value.kind === 'reference' && !value.subscripts) return { ...reference, name: value.name };
    const message = `'${callee.name.name}' takes an element of its '${name}', so this must be the name of a vector.`;
    throw new LoweringFault(message, value, 'subscript-count');
  }

  /** An argument is shared by its uses, but later stages visit each of them. */
  private counted(value: Expression): Expression {
    const pending = [value];
    for (let node = pending.pop(); node && --this.nodesLeft >= 0; node = pending.pop())
      for (const child of childrenOf(node)) if (child) pending.push(child);
    return value;
  }
}

export function expandFunctions(program: Program, reporter: Reporter): void {
  const expander = new Expander(program.declarations);
  lowerEach(program, reporter, (statement) => expander.statement(statement));
}
