import type { Context } from '../context';
import type { Formula } from '../entities/formula';
import type { Variable } from '../entities/variable';
import { limitError, ModelError, plainSpan } from '../errors';
import { LIMITS } from '../limits';
import type { DefinedVariables, Variables } from '../model';
import { Naming } from './naming';

const USUAL_NODES_PER_VARIABLE = 20;
const MAX_RESERVED_NODES = 16_000_000;

/** Must come before any other use of the graph: variable k is node k. */
export function expandVariables(families: Variable[], context: Context): Variables {
  const { graph } = context;
  const naming = new Naming();
  for (const family of families) {
    const { declaration } = family;
    family.offset = -1;
    if (context.problem.exceptionsTo(family)?.isAllOut) continue;
    family.fault = context.attempt(declaration, () => {
      const { size } = family.domain();
      if (naming.count + size > LIMITS.variables) {
        throw limitError(`With ${family.name}, the model has too many variables`, LIMITS.variables, declaration);
      }
      family.offset = naming.count;
      naming.add(family, 0, size);
    });
  }
  const { count } = naming;
  graph.reserve(count + Math.min(USUAL_NODES_PER_VARIABLE * count, MAX_RESERVED_NODES));
  const columns = { lower: new Float64Array(count), upper: new Float64Array(count), start: new Float64Array(count) };
  let hasWrittenStart = false;
  for (const family of families) {
    if (family.offset < 0 || family.fault) continue;
    const origin = graph.addOrigin(plainSpan(family.declaration.name));
    const end = family.offset + family.domain().size;
    for (let index = family.offset; index < end; index++) graph.variable(index, origin);
    context.attempt(family.declaration, () => {
      family.fill(columns);
      for (let index = family.offset; index < end && !hasWrittenStart && family.mayHaveWrittenStart; index++)
        hasWrittenStart =
          columns.lower[index] < columns.upper[index] && family.startSpan(index - family.offset) !== undefined;
    });
  }
  return { ...naming.finish(), ...columns, hasWrittenStart };
}

/** A member that fails is left out. Its fault is reported only if an objective or constraint uses it. */
export function expandDefinedVariables(families: Formula[], context: Context): DefinedVariables {
  const naming = new Naming();
  const bodies: number[] = [];
  for (const family of families) {
    const { declaration } = family;
    const expandFamily = (): void => {
      const { size } = family.domain();
      if (naming.count + size > LIMITS.variables) {
        throw limitError(
          `With ${family.name}, the model has too many defined variables`,
          LIMITS.variables,
          declaration,
        );
      }
      for (let position = 0; position < size; position++) {
        try {
          bodies.push(family.nodeAt(position));
          naming.add(family, position);
        } catch (thrown) {
          if (!(thrown instanceof ModelError) || thrown.isFatal) throw thrown;
          context.budget.step(declaration, 64);
        }
      }
    };
    context.attempt(declaration, expandFamily, 'silent');
  }
  return { ...naming.finish(), body: Int32Array.from(bodies) };
}
