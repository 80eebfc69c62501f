import { findObstacle } from '../../bounds/convexity/obstacle';
import { jsonNumber, objectiveSign } from '../../descent/history';
import type { ReadyProblem } from '../../descent/ready-problem';
import { brief } from '../../digits';
import { refuseDiscrete, type Refusal } from '../refusal';
import { directionOf, dualCurves, type DualCurves } from './curves';
import { maximizeDual, type DualOptimum } from './cutting-planes';
import { Relaxation } from './relaxation';

export type { DualCurves };

/** Of a problem that is not convex, and of one whose curves are drawn. */
const [MAX_VARIABLES, MAX_CONSTRAINTS] = [100, 50];

/** The classical dual function is the least f + Σ λg over the variables' bounds and integrality. */
export interface Duality {
  /** Its best value, in the objective's sense. Null where no finite one was found. */
  dualValue: number | null;
  /** Between that and the optimum. */
  gap: number | null;
  /** Those that give `dualValue`, one for each constraint, signed as the KKT multipliers are. Empty with no dual value. */
  multipliers: number[];
  /** That the dual value and the optimum are both within the option `gap` of the true ones. */
  proved: boolean;
  message: string;
  curves?: DualCurves;
}

export interface Primal {
  x: Float64Array;
  /** Signed, by row. */
  y: Float64Array;
  /** Whether y belongs to x. */
  isKktPoint: boolean;
  isProved: boolean;
  /** Whether the objective is 0 but for rounding. */
  isZero: boolean;
}

export interface DualityView {
  /** For the curves: whose multiplier varies. By default, that with the largest. */
  constraint?: string;
  /** Called after each minimisation. */
  onStep?: () => void;
}

function describe(
  { dualValue, gap }: Pick<Duality, 'dualValue' | 'gap'>,
  dual: DualOptimum,
  isProved: boolean,
  isConvex: boolean,
  allowed: number,
): string {
  if (dualValue === null || gap === null)
    return 'The classical Lagrangian is unbounded at every multiplier that was tried, so no finite dual value is known.';
  if (isConvex && isProved) return 'There is no duality gap: the Lagrangian is convex at the KKT multipliers.';
  const finding = gap === 0 ? 'which leaves no gap' : `which leaves a gap of ${brief(gap, 6)}`;
  const standing = isProved
    ? `Both are proved, to within ${brief(100 * allowed, 3)}% of the objective.`
    : dual.isProved
      ? 'The dual value is proved, but the optimum is not.'
      : 'It is not proved.';
  return `The ${dual.isProved ? 'classical dual value' : 'best classical dual value that was found'} is ${brief(dualValue, 7)}, ${finding}. ${standing}`;
}

/** With a `view`, the curves are found too, for the problem's own φ. May throw an Interruption. */
export async function dualityOf(
  ready: ReadyProblem,
  primal: Primal,
  checkpoint: () => void,
  view?: DualityView,
): Promise<Duality | Refusal> {
  const { model, options, phi } = ready;
  const { variables, constraints, objective, discrete } = model;
  const refusal = refuseDiscrete({ ...model, discrete: [] }, 'Duality needs');
  if (refusal) return refusal;
  if (!objective || constraints.count === 0 || constraints.pairs)
    return { refusal: "Duality needs an objective and constraints, and none with 'complements'." };
  const relaxation = new Relaxation(ready, primal.x, checkpoint, primal.isZero, view?.onStep);
  const first = relaxation.bySide(primal.y);
  const doubt = { gain: 0 };
  const isConvex =
    primal.isKktPoint &&
    discrete.length === 0 &&
    !findObstacle(relaxation.lagrangian(first), new Float64Array(0), checkpoint, doubt) &&
    doubt.gain <= options.gap * relaxation.size;
  const isSmall = variables.count <= MAX_VARIABLES && constraints.count <= MAX_CONSTRAINTS;
  if (!isConvex && !isSmall)
    return {
      refusal: `Unless a problem is convex, duality needs at most ${MAX_VARIABLES} variables and ${MAX_CONSTRAINTS} constraints.`,
    };

  if (isSmall) relaxation.findRays();
  const dual = isConvex
    ? { λ: first, value: relaxation.optimum.f, isProved: primal.isProved }
    : await maximizeDual(relaxation, first, options.gap);
  const y = relaxation.byRow(dual.λ);
  const figures = {
    dualValue: jsonNumber(
      objectiveSign(model) * (relaxation.gapTo(dual.value) === 0 ? relaxation.optimum.f : dual.value) + 0,
    ),
    gap: jsonNumber(relaxation.gapTo(dual.value)),
  };
  const proved = dual.isProved && (primal.isProved || figures.gap === 0);
  const multipliers =
    figures.dualValue === null ? [] : Array.from(y, (value, row) => directionOf(model, row, value) * value + 0);
  const duality = { ...figures, multipliers, proved, message: describe(figures, dual, proved, isConvex, options.gap) };
  if (!view || !isSmall) return duality;
  const rows = [...new Set(relaxation.sides.map(({ row }) => row))].sort((a, b) => Math.abs(y[b]) - Math.abs(y[a]));
  const row = rows.find((each) => constraints.name(each) === (view.constraint ?? constraints.name(each)));
  if (row === undefined) return { refusal: `The problem has no constraint ${view.constraint ?? 'with a limit'}.` };
  return { ...duality, curves: await dualCurves(relaxation, model, phi, row, y, primal.y) };
}
