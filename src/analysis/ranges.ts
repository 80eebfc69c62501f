// Over what ranges of its constant sides and its costs the basis of a linear problem stays optimal.

import { inWorkspace } from '../engine/workspace';
import { CompiledProblem } from '../derivatives/compiled-problem';
import { problemOf } from '../derivatives/from-model';
import { jsonNumber, objectiveSign } from '../descent/history';
import { toDigits } from '../digits';
import { Op } from '../graph/operations';
import type { GraphProblem } from '../graph/problem';
import { isLinear } from '../graph/uses';
import type { Model } from '../model';
import { fitsHighs } from '../search/integers/linear/entries';
import { loadHighs } from '../search/integers/linear/highs-runtime';
import { Mip, RELAXATION, type Sensitivity } from '../search/integers/linear/mip';
import { Program } from '../search/integers/linear/program';
import { scaled } from '../scale/scale';
import { guessScale } from '../scale/first-guess';
import { Point } from '../solver/point';
import { refuseDiscrete, type Refusal } from './refusal';

/** Within this share of its terms, a value is at its limit and a price is 0. */
const TIE = 1e-9;
/** The two solvers must have found one objective. */
const AGREEMENT = 1e-5;
const DIGITS = 12;

/** Null for no limit. */
export type Range = [low: number | null, high: number | null];

/** The prices and the values are those of the basis. At a degenerate optimum, the solver's own may be others. */
export interface Ranges {
  /** `side` is the constant side as it stands. Of a range, it is the limit that is active or nearer. */
  constraints: { name: string; side: number | null; shadowPrice: number; range: Range }[];
  variables: { name: string; cost: number; value: number; reducedCost: number; costRange: Range }[];
  /** Whether another basis is as good, so that the ranges are not the only ones. */
  isDegenerate: boolean;
  message: string;
}

export function isLinearModel({ graph, objective, discrete, dynamics }: Model): boolean {
  for (let node = 0; node < graph.size; node++)
    if (graph.op[node] > Op.Variable && !isLinear(graph, node)) return false;
  return objective !== undefined && discrete.length === 0 && !dynamics;
}

/** And what each row adds to its terms. */
function programOf(problem: GraphProblem, checkpoint: () => void): { program: Program; offsets: Float64Array } {
  const compiled = new CompiledProblem(problem, checkpoint);
  const point = new Point(compiled);
  point.visit();
  const { rowStart, columnIndex } = compiled.jacobianPattern;
  const program = new Program();
  problem.lower.forEach((lower, j) => program.addColumn(lower, problem.upper[j]));
  program.objective = { terms: new Map(point.gradient.entries()), constant: point.objective };
  point.rows.forEach((constant, i) => {
    const terms = new Map<number, number>();
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) terms.set(columnIndex[k], point.jacobian[k]);
    program.addRow(problem.rowLower[i], { terms, constant }, problem.rowUpper[i]);
  });
  return { program, offsets: point.rows.slice() };
}

function describe({ rows, columns }: Sensitivity, program: Program): Pick<Ranges, 'isDegenerate' | 'message'> {
  const { lower, upper } = program.limitsWithin();
  const costSizes = columns.map((_, j) => Math.abs(program.objective.terms.get(j) ?? 0));
  const rowSizes = program.rows.map(({ terms }, i) =>
    [...terms].reduce((size, [j, weight]) => {
      costSizes[j] += Math.abs(weight * rows[i].price);
      return size + Math.abs(weight * columns[j].value);
    }, 0),
  );
  const all = [...columns, ...rows];
  const isAtLimit = all.some(({ isBasic, value }, k) => {
    const size = rowSizes[k - columns.length] ?? Math.max(1, Math.abs(value));
    return isBasic && Math.min(value - lower[k], upper[k] - value) <= TIE * size;
  });
  const isFree = all.some(
    ({ isBasic, price }, k) => !isBasic && lower[k] < upper[k] && Math.abs(price) <= TIE * (costSizes[k] ?? 1e-3),
  );
  const said = [
    'Within its range, one constant side can move with the shadow prices unchanged, or one cost with the answer unchanged.',
    isAtLimit &&
      'The optimum is degenerate: more limits are active than it needs, so the prices and the ranges are those of one basis among several.',
    isFree &&
      'The optimum is dual degenerate: other answers may be as good, and the ranges are those of one vertex, which need not be the answer shown.',
  ];
  return { isDegenerate: isAtLimit || isFree, message: said.filter(Boolean).join(' ') };
}

/** `optimum` is the objective of the answer that they are to go with. */
export async function rangesOf(model: Model, optimum: number, checkpoint: () => void): Promise<Ranges | Refusal> {
  const refusal = refuseDiscrete(model, 'Ranges need');
  if (refusal || !isLinearModel(model))
    return refusal ?? { refusal: 'Ranges need a linear objective and linear constraints.' };
  const [written, sign] = [problemOf(model), objectiveSign(model)];
  const scale = guessScale(written);
  const { program, offsets } = inWorkspace(() => programOf(scaled(written, scale), checkpoint));
  const unsure = {
    refusal: 'HiGHS does not confirm this optimum, so there are no ranges. Its numbers may be too far apart.',
  };
  if (!fitsHighs(program)) return unsure;
  const mip = new Mip(await loadHighs(), program, Infinity, checkpoint);
  let found: Sensitivity;
  try {
    const {
      ending,
      bound,
      points: [x],
    } = mip.solve(program.limitsWithin(), { ...RELAXATION, withoutPresolve: true });
    checkpoint();
    const size =
      x?.reduce((sum, value, j) => sum + Math.abs(value * (program.objective.terms.get(j) ?? 0)), Math.abs(bound)) || 1;
    if (
      ending !== 'solved' ||
      !x ||
      !(Math.abs(bound - (sign * optimum) / (scale?.objective ?? 1)) <= AGREEMENT * size)
    )
      return unsure;
    found = mip.sensitivity();
  } finally {
    mip.dispose();
  }
  const shown = (value: number): number | null => jsonNumber(toDigits(value, DIGITS) + 0);
  const worth = sign * (scale?.objective ?? 1);
  const constraints = found.rows.map(({ isBasic, value, price, range }, i) => {
    const { lower, upper } = program.rows[i];
    const isUpper = upper - value <= value - lower;
    // A slack limit may come up to the row's value, and go away from it without end.
    const free = lower === upper ? [lower, upper] : isUpper ? [value, Infinity] : [-Infinity, value];
    const [side, low, high] = [isUpper ? upper : lower, ...(isBasic ? free : range)].map((end) =>
      shown((end + offsets[i]) * (scale?.rows[i] ?? 1)),
    );
    return {
      name: model.constraints.name(i),
      side,
      shadowPrice: shown((price * worth) / (scale?.rows[i] ?? 1)) ?? 0,
      range: [low, high] as Range,
    };
  });
  const variables = found.columns.map(({ value, price, range }, j) => {
    const unit = worth / (scale?.variables[j] ?? 1);
    const ends = program.lower[j] === program.upper[j] ? [-Infinity, Infinity] : range;
    const [low, high] = (sign > 0 ? ends : ends.toReversed()).map((end) => shown(unit * end));
    return {
      name: model.variables.name(j),
      cost: shown(unit * (program.objective.terms.get(j) ?? 0)) ?? 0,
      value: shown(value * (scale?.variables[j] ?? 1)) ?? 0,
      reducedCost: shown(unit * price) ?? 0,
      costRange: [low, high] as Range,
    };
  });
  const { isDegenerate, message } = describe(found, program);
  const isShifted = constraints.some(({ side }, i) => side === 0 && offsets[i] !== 0);
  const shift = isShifted
    ? ' Where both sides hold variables, the range is that of a number added to the right side.'
    : '';
  return { constraints, variables, isDegenerate, message: message + shift };
}
