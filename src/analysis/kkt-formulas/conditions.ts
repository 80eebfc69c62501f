import type { NodeId } from '../../graph/graph';
import type { Model } from '../../model';
import type { Comparison } from '../../model/model';
import type { Formulas, Term } from '../formulas';
import { texNumber, texText } from '../symbolic/tex';

/** g ≤ 0 or h = 0, with its multiplier. */
export interface Condition {
  /** The formula that it limits. Absent for a bound, which limits `variable`. */
  body?: NodeId;
  variable?: number;
  multiplier: string;
  isEquality: boolean;
  tex: string;
  label: string;
  term: Term;
  /** The derivative by each variable. */
  slopes: Term[];
}

function sidesOf(lower: number, upper: number, isReversed = false): { limit: number; sign: number; mark: string }[] {
  if (lower === upper) return [{ limit: upper, sign: isReversed ? -1 : 1, mark: '' }];
  const sides = [
    { limit: lower, sign: -1, mark: '^{-}' },
    { limit: upper, sign: 1, mark: '^{+}' },
  ].filter(({ limit }) => Number.isFinite(limit));
  return sides.length === 2 ? sides : sides.map((side) => ({ ...side, mark: '' }));
}

export function conditionsOfRow(
  { body, lower, upper, isReversed }: Comparison,
  subscript: string,
  name: string,
  formulas: Formulas,
): Condition[] {
  return sidesOf(lower, upper, isReversed).map(({ limit, sign, mark }) => {
    const formula = formulas.of(body, limit, sign);
    return {
      body,
      multiplier: `\\lambda_{${subscript}}${mark}`,
      isEquality: lower === upper,
      tex: formulas.tex(formula),
      label: ` \\qquad ${texText(`(${name})`)}`,
      term: formulas.term(formula),
      slopes: formulas.gradient(formula).map((partial) => formulas.term(partial)),
    };
  });
}

export function conditionsOf({ variables, constraints, choices = [] }: Model, formulas: Formulas): Condition[] {
  const rows = Array.from(constraints.body).flatMap((body, i) => {
    const row = {
      body,
      lower: constraints.lower[i],
      upper: constraints.upper[i],
      isReversed: constraints.reversed[i] === 1,
    };
    return choices.some((choice) => choice.row === i)
      ? []
      : conditionsOfRow(row, String(i + 1), constraints.name(i), formulas);
  });
  const bounds = Array.from(variables.lower).flatMap((lower, j) =>
    sidesOf(lower, variables.upper[j]).map(({ limit, sign, mark }) => {
      const name = formulas.names[j];
      const above = limit === 0 ? name : `${name} ${limit > 0 ? '-' : '+'} ${formulas.number(Math.abs(limit))}`;
      const tex = sign > 0 ? above : `${limit === 0 ? '' : `${formulas.number(limit)} `}- ${name}`;
      return {
        variable: j,
        multiplier: `\\mu_{${j + 1}}${mark}`,
        isEquality: lower === variables.upper[j],
        tex,
        term:
          limit === 0
            ? { coefficient: sign, product: `\\,${name}` }
            : { coefficient: 1, product: ` \\left(${tex}\\right)` },
        label: '',
        slopes: Array.from(variables.lower, (_, k) => ({ coefficient: k === j ? sign : 0, product: '' })),
      };
    }),
  );
  return [...rows, ...bounds];
}

/** ` + λ·term`, with the sign and the number in front. */
export function times(multiplier: string, { coefficient, product }: Term): string {
  if (coefficient === 0) return '';
  const size = Math.abs(coefficient);
  const needsOne = multiplier === '' && (product === '' || product.startsWith('\\,\\cdot'));
  return ` ${coefficient < 0 ? '-' : '+'} ${size === 1 && !needsOne ? '' : texNumber(size)}${multiplier}${product}`;
}

export const sum = (first: string, rest: string[]): string => (first + rest.join('')).replace(/^0 (?:\+ |(?=-))/, '');

export const relation = ({ tex, isEquality }: Condition): string => `${tex} ${isEquality ? '=' : '\\le'} 0`;

export function complementarity(conditions: Condition[]): string[] {
  return conditions
    .filter(({ isEquality }) => !isEquality)
    .map(({ multiplier, tex }) => `${multiplier} \\ge 0, \\qquad ${multiplier} \\left(${tex}\\right) = 0`);
}
