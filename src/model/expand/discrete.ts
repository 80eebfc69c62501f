import type { Expression } from '../../language/syntax';
import { commonDimension, compileSet } from '../compile/set-expressions';
import { asNumber } from '../compile/values';
import type { Context } from '../context';
import type { Variable } from '../entities/variable';
import type { Model, Variables } from '../model';
import type { DiscreteVariable } from '../../graph/problem';
import { RangeSet, type SetValue } from '../sets/set-value';
import type { ValuesOf } from './claims';

/** Gives the values of the member that is bound. Those of a plain range are left to its bounds. */
function compileValues(family: Variable, expression: Expression): () => DiscreteVariable['values'] {
  const scope = family.newScope();
  const { budget } = scope.context;
  const { dimension, evaluate } = compileSet(expression, scope);
  commonDimension(1, dimension, expression);
  let last: { set: SetValue; values: Float64Array } | undefined;
  return () => {
    const set = evaluate();
    if (set instanceof RangeSet && Math.abs(set.step) === 1 && Number.isInteger(set.from)) return undefined;
    if (set === last?.set) return last.values;
    budget.checkStored(set.size, expression);
    budget.step(expression, set.size);
    const members = new Float64Array(set.size).map((_, at) => asNumber(set.member(at, 0), expression, scope));
    last = { set, values: members.filter(family.declaration.integrality ? Number.isInteger : Number.isFinite).sort() };
    return last.values;
  };
}

/** The variables that take whole or listed values, or with `isRelaxed` only their number. A fixed one may have any value. */
export function expandDiscrete(
  families: Variable[],
  { lower, upper }: Variables,
  isRelaxed: boolean,
  context: Context,
): Pick<Model, 'discrete' | 'relaxedVariables'> {
  const discrete: DiscreteVariable[] = [];
  for (const family of families) {
    const { declaration, offset } = family;
    if (!(declaration.integrality ?? declaration.in) || family.fault || offset < 0) continue;
    context.attempt(declaration, () => {
      const readValues = declaration.in && !isRelaxed ? compileValues(family, declaration.in) : undefined;
      const { size } = family.domain();
      for (let position = 0; position < size; position++) {
        const index = offset + position;
        const isPinned = lower[index] === upper[index];
        // Bounds that meet, unlike `fix`, must meet at a value that is allowed.
        if (isPinned && (isRelaxed || !boundsMeetAt(family, position, lower[index]))) continue;
        if (readValues) family.bind(position);
        const values = readValues?.();
        if (isPinned && (values?.includes(lower[index]) ?? Number.isInteger(lower[index]))) continue;
        discrete.push({ index, values });
      }
    });
  }
  return isRelaxed ? { discrete: [], relaxedVariables: discrete.length } : { discrete, relaxedVariables: 0 };
}

function boundsMeetAt(family: Variable, position: number, value: number): boolean {
  return family.boundAt('lower', position) === value && family.boundAt('upper', position) === value;
}

export function valuesIn({ lower, upper }: Variables, discrete: DiscreteVariable[]): ValuesOf {
  let byIndex: Map<number, DiscreteVariable> | undefined;
  return (index) => {
    const variable = (byIndex ??= new Map(discrete.map((each) => [each.index, each]))).get(index);
    if (variable) return variable.values ?? 'whole';
    return lower[index] === upper[index] ? Float64Array.of(lower[index]) : undefined;
  };
}
