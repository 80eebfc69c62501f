// The dual functions along one multiplier, and the value function with what supports it.

import { toDigits } from '../../digits';
import { jsonNumber, objectiveSign } from '../../descent/history';
import { lagrangianProblem } from '../../descent/paper-lagrangian';
import type { GraphProblem } from '../../graph/problem';
import type { Model } from '../../model';
import { penaltyTerm } from '../../solver/paper/lagrangian';
import type { Phi } from '../../solver/phi';
import { relaxed } from '../sweep';
import { classical, sizesOf } from './cutting-planes';
import type { Minimum, Relaxation, Witness } from './relaxation';

/** To either side of the middle. */
const STEPS = 5;
const SUPPORT_STEPS = 30;
/** As multiples of a usual multiplier over a usual g. */
const PENALTIES = [1 / 30, 1 / 10, 1 / 3, 1, 3, 10, 100];
/** A search without a proof has used all of its budget. After so many, the points met so far have to do. */
const MAX_UNPROVED = 12;

/** A search that has fallen this many times the objective's size with no proof has run away. */
const RUNAWAY = 1e9;

type Values = (number | null)[];

/** All values are in the objective's own sense, and null where they are infinite. */
export interface DualCurves {
  /** Whose multiplier varies. The others stay at their best values for `classical`, and at the KKT ones for `augmented`. */
  constraint: string;
  phi: string;
  optimum: number | null;
  multipliers: number[];
  classical: Values;
  /** v(α), where every g ≤ α and every |h| ≤ max(0, α). */
  valueFunction: { at: number[]; values: Values };
  /** The places of `line`, and of each `support`. */
  supportAt: number[];
  /** The classical dual value less α·Σλ. */
  line: Values;
  /** For rising c: min L(·, λ, c), what its best value leaves of the gap, and the curve that it lays against v. */
  augmented: { c: number; values: Values; gap: number | null; support: Values }[];
  /** Whether every minimum is proved global. */
  proved: boolean;
}

/** −1 where the multiplier that is reported is the opposite of the row's signed one. */
export function directionOf({ constraints: { lower, upper, reversed } }: Model, row: number, y: number): number {
  return (lower[row] === upper[row] ? reversed[row] : upper[row] === Infinity || y < 0) ? -1 : 1;
}

const spread = (middle: number, reach: number, steps: number): number[] =>
  Array.from({ length: 2 * steps + 1 }, (_, k) => middle + (reach * (k - steps)) / steps);

/** `best` and `kkt` are signed multipliers by row. */
export async function dualCurves(
  relaxation: Relaxation,
  model: Model,
  φ: Phi,
  row: number,
  best: Float64Array,
  kkt: Float64Array,
): Promise<DualCurves> {
  const { optimum, sides, paperForm, problem } = relaxation;
  let unproved = 0;
  const minimize = async (subproblem: GraphProblem | undefined): Promise<Minimum> => {
    const found =
      subproblem && unproved < MAX_UNPROVED
        ? await relaxation.minimize(subproblem)
        : { isProved: false, isUnbounded: false };
    unproved += Number(!found.isProved && !found.isUnbounded);
    return found;
  };

  const direction = directionOf(model, row, best[row] || kkt[row]);
  const side = Math.max(
    0,
    sides.findIndex((each) => each.row === row),
  );
  const usual = sizesOf(relaxation, []);
  const size = Math.max(Math.abs(best[row]), Math.abs(kkt[row])) || toDigits(usual.f / usual.g[side], 1);
  const marked = [best[row], kkt[row]]
    .map((y) => direction * y + 0)
    .filter((at) => at >= 0 || sides[side].isOfEquality);
  const grid = spread(marked[0] < 0 ? -size : size, size, STEPS);
  const multipliers = [...marked, ...grid]
    .sort((a, b) => a - b)
    .filter((at, k, all) => k === 0 || at - all[k - 1] > 1e-9 * size);
  const λs = multipliers.map((at) => relaxation.bySide(best.with(row, direction * at)));

  // Only at the KKT multipliers does a finite c close the gap.
  const liftedλs = multipliers.map((at) => relaxation.bySide(kkt.with(row, direction * at)));

  const plain: Minimum[] = [];
  for (const λ of λs) plain.push(await minimize(relaxation.lagrangian(λ)));
  const sizes = sizesOf(relaxation, plain);
  const reach = toDigits(sizes.g[side], 2);
  const αs = spread(0, reach, STEPS + 2);
  const relaxedMinima: Minimum[] = [];
  for (const α of αs) relaxedMinima.push(await minimize({ ...relaxed(problem, α), start: optimum.x }));

  const penalty = (λ: Float64Array, c: number, g: ArrayLike<number>): number =>
    λ.reduce((sum, own, k) => sum + penaltyTerm(g[k], own, c, φ), 0);
  const augmented =
    (λ: Float64Array, c: number) =>
    ({ f, g }: Witness): number =>
      f + penalty(λ, c, g);
  const penalties = PENALTIES.map((factor) => toDigits((factor * size) / reach, 1));
  const lifted = penalties.map((): Minimum[] => []);
  for (const [k, c] of penalties.entries()) {
    for (const λ of liftedλs) {
      const known = { outcome: 'minimized', x: optimum.x, value: augmented(λ, c)(optimum), slopes: λ } as const;
      lifted[k].push(await minimize(lagrangianProblem(paperForm, φ, { λ, c, best: known })));
    }
  }

  const shown = (value: number): number | null => jsonNumber(objectiveSign(model) * value);
  const valueOf = ({ isUnbounded, isProved }: Minimum, valueAt: (witness: Witness) => number): number => {
    const least = relaxation.least(valueAt);
    return isUnbounded || (!isProved && optimum.f - least > RUNAWAY * sizes.f) ? -Infinity : least;
  };
  const supportAt = spread(0, reach, SUPPORT_STEPS);
  /** The highest of a dual function's values, and the curve that this lays against v. */
  const supportOf = (
    at: Float64Array[],
    values: number[],
    term: (λ: Float64Array, g: Float64Array) => number,
  ): [number, Values] => {
    const top = Math.max(...values);
    const roomAt = (α: number): Float64Array =>
      Float64Array.from(sides, ({ isOfEquality }) => (isOfEquality ? Math.max(0, α) : α));
    return [top, supportAt.map((α) => shown(top - term(at[values.indexOf(top)], roomAt(α))))];
  };
  const classicalValues = λs.map((λ, k) => valueOf(plain[k], classical(λ)));
  return {
    constraint: model.constraints.name(row),
    phi: φ.name,
    optimum: shown(optimum.f),
    multipliers,
    classical: classicalValues.map(shown),
    valueFunction: {
      at: αs,
      values: relaxedMinima.map(({ at, isUnbounded }) => (at && !isUnbounded ? shown(at.f) : null)),
    },
    supportAt,
    line: supportOf(λs, classicalValues, (λ, g) => classical(λ)({ ...optimum, f: 0, g }))[1],
    augmented: penalties.map((c, k) => {
      const values = liftedλs.map((λ, i) => valueOf(lifted[k][i], augmented(λ, c)));
      const [top, support] = supportOf(liftedλs, values, (λ, g) => penalty(λ, c, g));
      return { c, values: values.map(shown), gap: jsonNumber(relaxation.gapTo(top)), support };
    }),
    proved: unproved === 0,
  };
}
