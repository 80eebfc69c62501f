// The statistics of a fit whose model is a differential equation. The equations say how each sample follows the
// parameters, and with those slopes it is an ordinary fit.

import { inWorkspace } from '../engine/workspace';
import { describeFit } from '../analysis/fit';
import { MAX_POINTS, type FitPlot } from '../analysis/fit-plot';
import { fitTermsOf } from '../analysis/fit-terms';
import { variablesUnder } from '../analysis/nodes-under';
import { CompiledProblem } from '../derivatives/compiled-problem';
import { problemOf } from '../derivatives/from-model';
import { PlainEvaluator } from '../derivatives/plain-evaluator';
import { Op } from '../graph/operations';
import type { GraphProblem } from '../graph/problem';
import { countUses } from '../graph/uses';
import { maxNorm } from '../linalg/vectors';
import { checkKkt } from '../referee/kkt-check';
import { Rewriter } from '../reformulation/rewriter';
import { addFit } from '../result/fit-result';
import type { Result, Trajectory } from '../result/result';
import { withoutNoise } from '../result/shown';
import { FROZEN, KktSystem } from '../solver/kkt-system';
import { Point } from '../solver/point';
import { endConditions } from './guess';
import { interpolate, stencilAt } from './mesh';
import type { Solved } from './result';
import type { System } from './system';

const MAX_PARAMETERS = 100;
const ROW_SOFTNESS = 1e-16;
/** A direction must keep the equations to this share of what its parameter alone does to them. */
const KEPT = 1e-6;

const noPause = (): void => undefined;

/** For each parameter, how all the variables move with it. Nothing unless the equations settle that. */
function directionsOf({ transcription, x }: Solved, parameters: number[]): Float64Array[] | undefined {
  const compiled = new CompiledProblem(problemOf(transcription.model));
  const { lower, upper, rowLower, rowUpper, jacobianPattern } = compiled;
  const equations = [...rowLower.keys()].filter(
    (i) => rowLower[i] === rowUpper[i] && jacobianPattern.rowStart[i + 1] > jacobianPattern.rowStart[i],
  );
  const isHeld = (j: number): boolean => lower[j] === upper[j] || parameters.includes(j);
  const point = new Point(compiled, x.slice());
  if (x.filter((_, j) => !isHeld(j)).length !== equations.length || !point.visit()) return undefined;
  const system = new KktSystem(compiled, noPause);
  system.diagonal.fill(FROZEN);
  x.forEach((_, j) => (system.diagonal[j] = isHeld(j) ? FROZEN : 1));
  for (const i of equations) system.diagonal[x.length + i] = ROW_SOFTNESS;
  system.load(point.jacobian, new Float64Array(rowLower.length), 0);
  if (!system.factorWith(0)) return undefined;
  const changeOfRows = (direction: Float64Array): Float64Array => {
    const slopes = new Float64Array(rowLower.length);
    point.rowSlopes(direction, slopes);
    return Float64Array.from(equations, (i) => slopes[i]);
  };
  const directions: Float64Array[] = [];
  for (const j of parameters) {
    const [rightSide, direction] = [0, 1].map(() => new Float64Array(system.diagonal.length));
    const alone = changeOfRows(direction.with(j, 1));
    equations.forEach((i, k) => (rightSide[x.length + i] = -alone[k]));
    system.solve(rightSide, direction);
    direction[j] = 1;
    if (!(maxNorm(changeOfRows(direction)) <= KEPT * maxNorm(alone))) return undefined;
    directions.push(direction);
  }
  return directions;
}

/** The objective in the parameters alone, with each sample along its tangent. */
function linearised(system: System, solved: Solved, parameters: number[], directions: Float64Array[]): GraphProblem {
  const { model, dynamics, levels, places, scalars } = system;
  const { transcription, curves, x, result } = solved;
  const written = problemOf(model);
  const rewriter = new Rewriter(written);
  const { graph, image } = rewriter;
  const own = parameters.map((_, k) => graph.variable(k));
  const slopes = directions.map((direction) => transcription.levelsOf(direction));
  const samples = new Map(dynamics.samples.map((sample) => [sample.index, sample]));
  const imageOf = (index: number): number => {
    const [sample, parameter] = [samples.get(index), parameters.indexOf(scalars.indexOf(index))];
    if (!sample) return parameter < 0 ? graph.constant(curves.constants[index]) : own[parameter];
    const place = places.get(sample.of) ?? 0;
    const stencil = stencilAt(curves.mesh, sample.share, levels[place].isState);
    return parameters.reduce((sum, j, k) => {
      const move = graph.binary(Op.Subtract, own[k], graph.constant(x[j]));
      return graph.binary(
        Op.Add,
        sum,
        graph.binary(Op.Multiply, graph.constant(interpolate(slopes[k][place], stencil)), move),
      );
    }, graph.constant(curves.constants[index]));
  };
  for (let node = 0; node < written.graph.size; node++)
    image[node] = written.graph.op[node] === Op.Variable ? imageOf(written.graph.first[node]) : rewriter.copy(node);
  const [lower, upper] = (['lower', 'upper'] as const).map((side) =>
    Float64Array.from(parameters, (j) => (result.variables[j].held ? x[j] : transcription.model.variables[side][j])),
  );
  const none = new Float64Array(0);
  return {
    graph,
    objective: image[written.objective],
    rows: new Int32Array(0),
    rowLower: none,
    rowUpper: none,
    lower,
    upper,
    start: Float64Array.from(parameters, (j) => x[j]),
  };
}

/** Each residual that is linear in one sample stands for an observation of it. Adds those to their trajectories. */
function plotObservations(
  system: System,
  { curves }: Solved,
  residuals: number[],
  trajectories: Trajectory[],
): FitPlot {
  const { model, dynamics, x } = system;
  const samples = new Map(dynamics.samples.map((sample) => [sample.index, sample]));
  system.setConstants(curves.constants);
  const stride = Math.ceil(residuals.length / MAX_POINTS);
  const rows = [...residuals.keys()].filter((row) => row % stride === 0);
  const values = rows.map((row) => system.values[residuals[row]]);
  const seen = rows.flatMap((row) => {
    const [sample, other] = variablesUnder(model.graph, [residuals[row]]).flatMap((index) => samples.get(index) ?? []);
    const trajectory =
      sample && !other ? trajectories.find(({ name }) => name === model.variables.name(sample.of)) : undefined;
    if (!trajectory) return [];
    const [evaluate, fitted] = [system.evaluatorOf(residuals[row]), x[sample.index]];
    const at = (value: number): number => ((x[sample.index] = value), evaluate());
    const [step, here] = [Math.abs(fitted) || 1, at(fitted)];
    const observed = fitted - (step * here) / (at(fitted + step) - here);
    const isLinear = Math.abs(at(observed)) <= 1e-6 * Math.abs(here) + 1e-12 * Math.abs(at(fitted + step));
    at(fitted);
    return isLinear ? { trajectory, time: system.start + sample.share * system.length, fitted, observed } : [];
  });
  for (const { trajectory, time, observed } of seen) {
    trajectory.observed ??= { t: [], values: [] };
    trajectory.observed.t.push(time);
    trajectory.observed.values.push(observed);
  }
  const plot = { rows: rows.map((row) => row + 1), residuals: values };
  if (seen.length < rows.length) return plot;
  const [{ trajectory }] = seen;
  const isOne = seen.every((each) => each.trajectory === trajectory);
  return {
    ...plot,
    residuals: seen.map(({ observed, fitted }) => observed - fitted),
    fitted: seen.map(({ fitted }) => fitted),
    observed: { name: isOne ? trajectory.name : 'observed', values: seen.map(({ observed }) => observed) },
    predictor: isOne ? { name: model.variables.name(dynamics.time), values: seen.map(({ time }) => time) } : undefined,
    curve: isOne ? { x: trajectory.t, y: trajectory.values } : undefined,
  };
}

export function addDynamicFit(result: Result, system: System, solved: Solved, tolerance: number): void {
  const { model, dynamics, levels, scalars } = system;
  const { transcription, curves, x } = solved;
  const written = problemOf(model);
  const terms = model.objective && fitTermsOf(written.graph, countUses(written), written.objective);
  const integrals = new Set(dynamics.integrals.map(({ index }) => index));
  if (!terms?.length || variablesUnder(written.graph, [written.objective]).some((index) => integrals.has(index)))
    return;
  system.setConstants(curves.constants);
  const ends = endConditions(system);
  const freeStarts = [...levels.keys()].filter(
    (place) => levels[place].isState && ends[place].every((end) => end === undefined),
  );
  const parameters = [...scalars.keys(), ...freeStarts.map((place) => transcription.indexOf(place, 0))];
  const directions =
    parameters.length <= MAX_PARAMETERS ? inWorkspace(() => directionsOf(solved, parameters)) : undefined;
  if (!directions) return;
  const evaluator = new PlainEvaluator(linearised(system, solved, parameters, directions));
  const { start, rowLower } = evaluator.problem;
  const fit = describeFit(
    evaluator,
    checkKkt(evaluator, { x: start, y: rowLower }, tolerance),
    noPause,
    model.discrete.length,
  );
  if (!fit) return;
  const presses = (row: Result['variables' | 'constraints'][number]): boolean => Boolean(withoutNoise(row).multiplier);
  const firstPoint = transcription.indexOf(0, 1);
  const isConstrained =
    solved.result.variables.slice(firstPoint, x.length).some(presses) ||
    solved.result.constraints.some((row) => row.kind !== 'equality' && row.active && presses(row));
  const standardErrors = fit.standardErrors.slice(0, scalars.length).map((error) => (isConstrained ? NaN : error));
  const name = (k: number): string =>
    transcription.model.variables.name(parameters[k]) + (k < scalars.length ? '' : ' at the start');
  const plot = plotObservations(
    system,
    solved,
    terms.map(({ node }) => node),
    result.trajectories ?? [],
  );
  addFit(result, { ...fit, standardErrors, isConstrained }, plot, {
    ...model,
    variables: { ...model.variables, name },
  });
}
