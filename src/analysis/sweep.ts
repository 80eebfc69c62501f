import { problemOf } from '../derivatives/from-model';
import type { GraphProblem } from '../graph/problem';
import { areCrossed } from '../referee/active-set';
import { jsonNumber, objectiveSign } from '../descent/history';
import { guessScale } from '../scale/first-guess';
import { searchIntegers } from '../search/integers';
import type { ReadyProblem } from '../descent/ready-problem';
import { checkpointFor, Runner, type Run } from '../descent/runner';
import { statusOf, type Status } from '../descent/status';
import { refuseDiscrete, type Refusal } from './refusal';

const DEFAULT_POINTS = 21;
const MAX_POINTS = 1001;
const MAX_VALUES = 12;

export interface SweepRange {
  /** A scalar param to vary. Without one the sweep is over α, and gives v(α). */
  parameter?: string;
  /** By default α runs over ±1, and a param over half its value to either side. */
  from?: number;
  to?: number;
  /** How many points; 21 by default. */
  count?: number;
  /** Called for each point as it is solved, outwards from the problem as written. */
  onPoint?: (point: SweepPoint) => void;
  shouldStop?: () => boolean;
}

export interface SweepPoint {
  at: number;
  status: Status;
  /** Null unless the status is `optimal`. */
  objective: number | null;
  /** The optimal values of the variables in `Sweep.names`. */
  values: number[];
}

export interface Sweep {
  /** The param's name, or α. */
  name: string;
  /** Its value in the problem as written, and the optimum there. */
  base: SweepPoint;
  /** For α: the slope of v just above 0 that the multipliers predict, −Σ|λ| for a minimisation. */
  slope?: number;
  /** The same just below 0, where equalities stay as they are. */
  slopeBelow?: number;
  /** For α: how many constraints of each kind it relaxes. */
  relaxes?: { inequalities: number; equalities: number };
  /** The first dozen variables. */
  names: string[];
  variableCount: number;
  /** In rising order. A cancelled sweep has fewer. */
  points: SweepPoint[];
}

/** Each inequality becomes g ≤ α, and each equality |h| ≤ max(0, α). Bounds on variables stay. */
export function relaxed(problem: GraphProblem, α: number): GraphProblem {
  const { rowLower, rowUpper } = problem;
  const room = (i: number): number => (rowLower[i] === rowUpper[i] ? Math.max(0, α) : α);
  return {
    ...problem,
    rowLower: rowLower.map((limit, i) => limit - room(i)),
    rowUpper: rowUpper.map((limit, i) => limit + room(i)),
  };
}

/** A run, and its status after any search over discrete variables. */
type Solved = Run & { status?: Status };

async function solveFrom(
  problem: GraphProblem,
  ready: ReadyProblem,
  start: Float64Array | undefined,
  shouldStop?: () => boolean,
  isAnswer = false,
): Promise<Solved> {
  const { lower, upper, rowLower, rowUpper } = problem;
  if (
    lower.some((limit, j) => areCrossed(limit, upper[j])) ||
    rowLower.some((limit, i) => areCrossed(limit, rowUpper[i]))
  ) {
    return { reason: 'infeasible', history: [] };
  }
  const settings = { ...ready, options: { ...ready.options, starts: 1 } };
  const deadline = Date.now() + 1000 * ready.options.timeLimit;
  const checkpoint = checkpointFor(deadline, shouldStop);
  const { discrete } = ready.model;
  if (discrete.length > 0) {
    const { answer, status } = await searchIntegers(problem, discrete, settings, {
      checkpoint,
      deadline,
      knownPoints: isAnswer && start ? [start] : [],
    });
    return { reason: 'no-progress', history: [], ...answer, status };
  }
  // A param can change the number of variables.
  const started = start?.length === lower.length ? { ...problem, start } : problem;
  const runner = new Runner(started, settings, checkpoint, guessScale(started));
  // The barrier of a cold start could push an answer out of its valley.
  const kept = isAnswer ? runner.scout({ start: started.start, isWarm: true }, () => true) : undefined;
  return kept && statusOf(kept) === 'optimal' ? kept : runner.run(0);
}

function pointOf(at: number, run: Solved, ready: ReadyProblem): SweepPoint {
  const status = run.status ?? statusOf(run);
  if (status !== 'optimal' || !run.report) return { at, status, objective: null, values: [] };
  const objective = jsonNumber(objectiveSign(ready.model) * run.report.objective);
  return { at, status, objective, values: Array.from(run.report.x.subarray(0, MAX_VALUES)) };
}

/** The optimum as a function of α or of a param. Each solve starts from its neighbour's answer. */
export async function sweepOf(
  ready: ReadyProblem,
  request: SweepRange & { start?: number[] },
  withValue: (parameter: string, value: number) => Promise<ReadyProblem | undefined>,
): Promise<Sweep | Refusal> {
  const { parameter, shouldStop, count = DEFAULT_POINTS } = request;
  const { model } = ready;
  const refusal =
    model.dynamics || (model.choices && parameter === undefined) ? refuseDiscrete(model, 'The plot needs') : undefined;
  if (refusal) return refusal;
  if (!model.objective) return { refusal: 'The problem has no objective, so it has no optimum to plot.' };
  if (parameter === undefined && model.constraints.count === 0)
    return { refusal: 'The problem has no constraints for α to relax.' };
  const center = parameter === undefined ? 0 : model.parameters.find(({ name }) => name === parameter)?.value;
  if (center === undefined) return { refusal: `The problem uses no scalar param named ${parameter}.` };
  const reach = Math.abs(center) / 2 || 1;
  const { from = center - reach, to = center + reach } = request;
  if (!(from < to && Number.isFinite(to - from)))
    return { refusal: `The range must run upwards between two numbers, not from ${from} to ${to}.` };
  if (!(Number.isInteger(count) && count >= 2 && count <= MAX_POINTS))
    return { refusal: `The number of points must be from 2 to ${MAX_POINTS}, not ${count}.` };

  const problem = problemOf(model);
  const baseRun = await solveFrom(problem, ready, problem.start, shouldStop, request.start !== undefined);
  const answerOf = ({ reason, report }: Run): Float64Array | undefined =>
    reason === 'optimal' ? report?.x : undefined;
  const solveAt = async (at: number, start?: Float64Array): Promise<Solved | undefined> => {
    if (parameter === undefined) return solveFrom(relaxed(problem, at), ready, start, shouldStop);
    const changed = await withValue(parameter, at);
    return changed && solveFrom(problemOf(changed.model), changed, start, shouldStop);
  };
  // Rounded, so that an integer param gets whole numbers where the steps are whole.
  const grid = Array.from({ length: count }, (_, k) =>
    Number(((from * (count - 1 - k) + to * k) / (count - 1)).toPrecision(14)),
  );
  const points: SweepPoint[] = [];
  for (const outwards of [grid.filter((at) => at >= center), grid.filter((at) => at < center).reverse()]) {
    let start = answerOf(baseRun);
    for (const at of outwards) {
      const run = await solveAt(at, start);
      if (shouldStop?.()) break;
      start = (run && answerOf(run)) ?? start;
      points.push(run ? pointOf(at, run, ready) : { at, status: 'invalid', objective: null, values: [] });
      request.onPoint?.(points[points.length - 1]);
    }
  }
  // Multipliers with discrete variables held say nothing of a change in those.
  const isSmooth = model.discrete.length === 0;
  const y = isSmooth && parameter === undefined && answerOf(baseRun) ? baseRun.report?.y : undefined;
  const isEquality = (i: number): boolean => problem.rowLower[i] === problem.rowUpper[i];
  const slopeOver = (counts: (i: number) => boolean): number | undefined =>
    y && -objectiveSign(model) * y.reduce((sum, multiplier, i) => sum + (counts(i) ? Math.abs(multiplier) : 0), 0);
  const equalities = problem.rowLower.filter((_, i) => isEquality(i)).length;
  return {
    name: parameter ?? 'α',
    base: pointOf(center, baseRun, ready),
    slope: slopeOver(() => true),
    slopeBelow: slopeOver((i) => !isEquality(i)),
    relaxes: parameter === undefined ? { inequalities: model.constraints.count - equalities, equalities } : undefined,
    variableCount: model.variables.count,
    names: Array.from({ length: Math.min(MAX_VALUES, model.variables.count) }, (_, j) => model.variables.name(j)),
    points: points.sort((a, b) => a.at - b.at),
  };
}
