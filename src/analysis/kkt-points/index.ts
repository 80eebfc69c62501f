import { findObstacle } from '../../bounds/convexity/obstacle';
import { problemOf } from '../../derivatives/from-model';
import type { Model } from '../../model';
import { objectiveSign } from '../../descent/history';
import { guessScale } from '../../scale/first-guess';
import { scaled } from '../../scale/scale';
import { Interruption } from '../../solver/policy';
import { refuseDiscrete, type Refusal } from '../refusal';
import { activeSets, calculusOf, type Calculus, type Condition } from './active-sets';
import { Algebra, NotSmooth } from './algebra';
import { norm } from './dense';
import { Enumeration, type FoundPoint } from './enumeration';
import { kindOf, type PointKind } from './kind';
import { TooLong } from '../../bounds/terms';

const MAX_VARIABLES = 6;
const MAX_CONSTRAINTS = 20;
const MAX_NODES = 2000;
const MAX_ACTIVE_SETS = 1000;

export interface KktPoint {
  /** As written. */
  objective: number;
  /** In the order of `variables`, without the defined ones. */
  values: number[];
  /** In the order of `constraints`, and signed as theirs are. */
  multipliers: number[];
  /** The constraints that hold with equality, by name, and then such bounds, as `x >= 0`. */
  active: string[];
  /** One for each of `active`. */
  activeMultipliers: number[];
  /** Of the objective as written. */
  kind: PointKind;
  /** Present if this point stands for infinitely many with the same objective. */
  continuum?: true;
}

export interface KktPointList {
  /** The names that go with each point's `values`. */
  variables: string[];
  /** Best first. */
  points: KktPoint[];
  /** Whether it is proved that there is no other. */
  isComplete: boolean;
  /** The same in a sentence. */
  message: string;
}

function describe(model: Model, calculus: Calculus, point: FoundPoint): KktPoint {
  const { x, report, objectiveSize, active, isContinuum } = point;
  const { variables, constraints, objective } = model;
  const { algebra } = calculus;
  const { scale } = algebra.problem;
  const price = scale?.objective ?? 1;
  const sizeOf = ({ isRow, index }: Condition): number => scale?.[isRow ? 'rows' : 'variables'][index] ?? 1;
  const nameOf = (condition: Condition): string => {
    const { isRow, index, sign, limit } = condition;
    return isRow
      ? constraints.name(index)
      : `${variables.name(index)} ${sign > 0 ? '<=' : '>='} ${limit * sizeOf(condition)}`;
  };
  const signed = [...active]
    .map(([condition, λ]) => ({
      condition,
      λ: ((condition.isEquality && constraints.reversed[condition.index] ? 0 - λ : λ) * price) / sizeOf(condition),
    }))
    .sort(({ condition: a }, { condition: b }) => Number(b.isRow) - Number(a.isRow) || a.index - b.index);
  let kind = kindOf(calculus, x, active);
  if (kind === 'undecided' && !findObstacle(algebra.problem, report.y, () => undefined)) kind = 'minimum';
  if (objective?.maximize) kind = kind === 'minimum' ? 'maximum' : kind === 'maximum' ? 'minimum' : kind;
  return {
    objective:
      Math.abs(report.objective) <= 1e-14 * objectiveSize ? 0 : objectiveSign(model) * price * report.objective,
    values: x.map((value, j) => value * (scale?.variables[j] ?? 1)),
    multipliers: Array.from(
      report.y,
      (_, i) => signed.find(({ condition }) => condition.isRow && condition.index === i)?.λ ?? 0,
    ),
    active: signed.map(({ condition }) => nameOf(condition)),
    activeMultipliers: signed.map(({ λ }) => λ),
    kind,
    ...(isContinuum && { continuum: true }),
  };
}

function messageOf(points: KktPoint[], isComplete: boolean): string {
  const count = points.length === 1 ? '1 KKT point' : `${points.length} KKT points`;
  if (isComplete)
    return points.length === 0
      ? 'It is proved that there is no KKT point where the derivatives exist.'
      : `${count}. The list is proved complete, wherever the derivatives exist.`;
  if (points.some(({ continuum }) => continuum))
    return 'There are infinitely many KKT points, and one is shown for each continuum. The list is not proved complete.';
  return points.length === 0
    ? 'No KKT point was found, but it is not proved that there is none.'
    : `${count} found. The list is not proved complete.`;
}

function listOf(model: Model, checkpoint: () => void): KktPointList | Refusal {
  if (model.constraints.pairs) return { refusal: "KKT points are not listed for a problem with 'complements'." };
  const problem = problemOf(model);
  const calculus = calculusOf(new Algebra(scaled(problem, guessScale(problem))));
  const sets = activeSets(calculus, MAX_ACTIVE_SETS);
  if (!sets)
    return {
      refusal: `KKT points are listed for up to ${MAX_ACTIVE_SETS} sets of active constraints, and the problem has more.`,
    };
  const enumeration = new Enumeration(calculus, checkpoint);
  try {
    enumeration.run(sets);
  } catch (error) {
    if (!(error instanceof Interruption)) throw error;
    enumeration.isComplete = false;
  }
  const { isComplete } = enumeration;
  const points = enumeration.points
    .sort((a, b) => a.report.objective - b.report.objective || norm(a.x) - norm(b.x))
    .map((point) => describe(model, calculus, point));
  const variables = Array.from(model.variables.lower, (_, j) => model.variables.name(j));
  return { variables, points, isComplete, message: messageOf(points, isComplete) };
}

/** Every KKT point of a small smooth problem. A maximisation has those of min −f. */
export function kktPointsOf(model: Model, checkpoint: () => void): KktPointList | Refusal {
  const refusal = refuseDiscrete(model, 'KKT points need');
  if (refusal) return refusal;
  const { variables, constraints, graph } = model;
  if (variables.count > MAX_VARIABLES || constraints.count > MAX_CONSTRAINTS) {
    return {
      refusal: `KKT points are listed for up to ${MAX_VARIABLES} variables and ${MAX_CONSTRAINTS} constraints, and the problem has ${variables.count} and ${constraints.count}.`,
    };
  }
  try {
    if (graph.size > MAX_NODES) throw new TooLong();
    return listOf(model, checkpoint);
  } catch (error) {
    if (error instanceof TooLong) return { refusal: 'The formulas are too long for their KKT points to be listed.' };
    if (!(error instanceof NotSmooth)) throw error;
    return {
      refusal:
        'KKT points are listed only for smooth formulas: no abs, min, max, if, rounding or atan2, no gamma function, and no varying power of a base that may be negative.',
    };
  }
}
