// Solves on finer and finer meshes, until an integrator agrees with the answer and halving every interval changes nothing.

import { problemOf } from '../derivatives/from-model';
import { PlainEvaluator } from '../derivatives/plain-evaluator';
import type { SolveOptions } from '../descent/ready-problem';
import { maxNorm } from '../linalg/vectors';
import type { Dynamics, Model } from '../model';
import type { HistoryRow, Result } from '../result/result';
import { Interruption } from '../solver/policy';
import { intervalErrors, totalError, type IntervalError } from './errors';
import { firstGuesses, onMesh, sizesOf } from './guess';
import { divided, firstMesh, interpolate, stencilAt, type Mesh } from './mesh';
import { STAGES } from './radau';
import { dynamicResult, type Ending, type Solved } from './result';
import { System, type Curves } from './system';
import { Transcription } from './transcription';

const FIRST_INTERVALS = 12;
/** Each guess gets so many iterations. If none is solved, the first gets them all, on a finer mesh. */
const TRY_ITERATIONS = 25;
const LAST_RESORT_INTERVALS = 48;
/** In the first solve a span with a free end keeps this share of its length, since at 0 no control has any effect. */
const FIRST_SHRINKING = 0.1;
const GROSS_ERROR = 0.5;
const MAX_ROUNDS = 24;
const MAX_VARIABLES = 100_000;
/** The error estimate must be within this many times the option `tolerance`, which the solves themselves meet. */
const MESH_TOLERANCE = 10;
/** Refinement aims at this share of that, so that one round is mostly enough. */
const AIM = 0.2;
const MAX_PIECES = 5;
/** An interval is divided if its part in a change is this share of the greatest. */
const MARKED = 0.3;
/** Below this share of its first size, a state or the objective is 0 but for the solver's residue. */
const VANISHED = 1e-9;
/** An objective near 0 takes this share of what it owes to the variables for its size. */
const SENSITIVITY_SHARE = 0.01;

export type MeshSolver = (model: Model, options: Partial<SolveOptions>) => Promise<Result>;

export interface DynamicTools {
  solveMesh: MeshSolver;
  checkpoint: () => void;
  onIteration?: (row: HistoryRow) => void;
}

class Refinement {
  readonly history: HistoryRow[] = [];
  /** The last that was solved to an optimum, or else the first failure. */
  latest?: Solved;
  error = Infinity;
  private firstSizes: number[] = [];
  private readonly tolerance: number;

  constructor(
    private readonly system: System,
    private readonly options: SolveOptions,
    private readonly tools: DynamicTools,
  ) {
    this.tolerance = MESH_TOLERANCE * options.tolerance;
  }

  async run(): Promise<Ending> {
    let solved = await this.solveFirst();
    if (solved.result.status !== 'optimal') return 'unsolved';
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const { mesh } = solved.curves;
      const errors = this.errorsOf(solved.curves);
      this.error = totalError(errors);
      let next = this.error > this.tolerance ? this.dividedByError(mesh, errors) : undefined;
      if (!next) {
        const fine = await this.solveOn(
          solved,
          divided(mesh, () => 2),
          true,
        );
        if (!fine) return 'unmet';
        const change = this.changeBetween(solved, fine);
        this.error = change > this.tolerance ? change : Math.max(change, totalError(this.errorsOf(fine.curves)));
        if (this.error <= this.tolerance) return 'met';
        next = change > this.tolerance ? this.dividedByChange(solved.curves, fine.curves) : undefined;
        solved = fine;
        if (!next) continue;
      }
      const refined = next.length > mesh.length ? await this.solveOn(solved, next, false) : undefined;
      if (!refined) return 'unmet';
      solved = refined;
    }
    return 'unmet';
  }

  private async solveFirst(): Promise<Solved> {
    const times = this.system.dynamics.samples.map(({ share }) => share);
    const guesses = firstGuesses(this.system, firstMesh(FIRST_INTERVALS, times));
    const [likeliest] = guesses;
    const last = onMesh(this.system, likeliest, firstMesh(LAST_RESORT_INTERVALS, times));
    for (const guess of [...guesses, last]) {
      this.firstSizes = sizesOf(this.system, guess);
      const maxIterations = Math.min(this.options.maxIterations, guess === last ? Infinity : TRY_ITERATIONS);
      const leastLength = guess === last ? 0 : FIRST_SHRINKING * this.system.length;
      const solved = await this.solve(new Transcription(this.system, guess, this.firstSizes, leastLength), guess, {
        search: 'local',
        maxIterations,
      });
      this.latest = solved;
      if (solved.result.status !== 'optimal') continue;
      // On a coarse mesh a stiff equation has false solutions, such as one with a negative concentration.
      if (totalError(this.errorsOf(solved.curves)) < GROSS_ERROR) break;
      const signed = await this.solve(
        new Transcription(this.system, guess, this.firstSizes, leastLength, true),
        guess,
        { search: 'local', maxIterations },
      );
      if (signed.result.status === 'optimal') this.latest = signed;
      break;
    }
    return this.latest as Solved;
  }

  /** Nothing if the mesh is too large, or the solve fails. Only an answer that may be the last is worth a search. */
  private async solveOn(from: Solved, mesh: Mesh, mayBeLast: boolean): Promise<Solved | undefined> {
    if (mesh.length * STAGES * this.system.levels.length > MAX_VARIABLES) return undefined;
    const sizes = this.unlessVanished(sizesOf(this.system, from.curves));
    const search = mayBeLast ? this.options.search : 'local';
    const guess = onMesh(this.system, from.curves, mesh);
    const solved = await this.solve(new Transcription(this.system, guess, sizes), guess, { search, starts: 1 }, true);
    if (solved.result.status !== 'optimal') return undefined;
    this.error = Infinity;
    return (this.latest = solved);
  }

  private async solve(
    transcription: Transcription,
    guess: Curves,
    options: Partial<SolveOptions>,
    isWarm = false,
  ): Promise<Solved> {
    const { system, history, tools } = this;
    const { model } = transcription;
    const prices = isWarm ? new Float64Array(model.constraints.count) : undefined;
    const result = await tools.solveMesh({ ...model, constraints: { ...model.constraints, prices } }, options);
    result.history.forEach((row, k) => {
      history.push({ ...row, k: history.length, ...(k === 0 && history.length > 0 && { restart: true }) });
      tools.onIteration?.(history[history.length - 1]);
    });
    const x = model.variables.start.map((start, j) => result.variables.at(j)?.value ?? start);
    const curves = { mesh: guess.mesh, constants: guess.constants.slice(), values: transcription.levelsOf(x) };
    system.scalars.forEach((index, j) => (curves.constants[index] = x[j]));
    for (const { index, of, share } of system.dynamics.samples)
      curves.constants[index] = this.valueAt(curves, system.places.get(of) ?? 0, share);
    system.dynamics.integrals.forEach(
      ({ index }, k) =>
        (curves.constants[index] = result.variables.at(x.length + transcription.defined.length + k)?.value ?? NaN),
    );
    const solved = { transcription, result, x, curves };
    this.latest ??= solved;
    if (result.status !== 'optimal') tools.checkpoint();
    return solved;
  }

  private valueAt({ mesh, values }: Curves, place: number, share: number): number {
    return interpolate(values[place], stencilAt(mesh, share, this.system.levels[place].isState));
  }

  private greatestOf({ values }: Curves): number[] {
    return this.unlessVanished(values.map(maxNorm));
  }

  private unlessVanished(sizes: number[]): number[] {
    return sizes.map((size, place) => (size < VANISHED * this.firstSizes[place] ? this.firstSizes[place] : size));
  }

  private errorsOf(curves: Curves): IntervalError[] {
    return intervalErrors(this.system, curves, this.greatestOf(curves), this.tolerance, this.tools.checkpoint);
  }

  /** An error falls at least as the fourth power of the width where the answer is smooth. */
  private dividedByError(mesh: Mesh, errors: IntervalError[]): Mesh {
    const aim = AIM * this.tolerance;
    const lasts = errors.reduce((sum, { lasting }) => sum + lasting, 0) > this.tolerance;
    return divided(mesh, (i) => {
      const ratio = Math.max(errors[i].local / aim, lasts ? (errors[i].lasting * errors.length * AIM) / aim : 0);
      return ratio > 1 ? Math.min(MAX_PIECES, Math.ceil(ratio ** (1 / STAGES))) : 1;
    });
  }

  /** By interval of the coarse mesh: how differently the two answers rise within it, and how far apart they end. */
  private differences(coarse: Curves, fine: Curves): { rise: number; end: number }[] {
    const sizes = this.greatestOf(fine);
    const places = [...sizes.keys()];
    const hasStates = this.system.levels.some(({ isState }) => isState);
    return coarse.mesh.slice(1).map((to, i) => {
      const from = coarse.mesh[i];
      const apart = (place: number, share: number): number =>
        (this.valueAt(coarse, place, share) - this.valueAt(fine, place, share)) / sizes[place];
      const shares = [0.25, 0.5, 0.75, 1].map((s) => from + s * (to - from));
      const telling = places.filter((place) => this.system.levels[place].isState || !hasStates);
      const rises = telling.flatMap((place) =>
        shares.map((share) =>
          hasStates ? apart(place, share) - apart(place, from) : (to - from) * apart(place, share),
        ),
      );
      return {
        rise: maxNorm(Float64Array.from(rises)),
        end: maxNorm(Float64Array.from(telling, (place) => apart(place, to))),
      };
    });
  }

  private dividedByChange(coarse: Curves, fine: Curves): Mesh {
    const rises = this.differences(coarse, fine).map(({ rise }) => rise);
    const most = Math.max(...rises);
    return divided(coarse.mesh, (i) => (rises[i] >= MARKED * most ? 4 : 1));
  }

  /** With no control the states are determined, and must agree too. With one, equally good answers may differ. */
  private changeBetween(coarse: Solved, fine: Solved): number {
    const isDetermined = !this.system.controls?.length;
    const ofStates = isDetermined ? Math.max(...this.differences(coarse.curves, fine.curves).map(({ end }) => end)) : 0;
    const [before, after] = [coarse, fine].map(({ result }) =>
      result.noise?.includes('objective') ? 0 : (result.objective ?? 0),
    );
    if (before === after) return ofStates;
    const evaluator = new PlainEvaluator(problemOf(fine.transcription.model));
    evaluator.evaluate(fine.x);
    const owed = evaluator.gradient(1).magnitudes.reduce((sum, slope, j) => sum + slope * Math.abs(fine.x[j]), 0);
    const atFirst = Math.abs(this.history[0]?.objective ?? 0);
    const size = Math.max(Math.abs(after), SENSITIVITY_SHARE * owed || 0, VANISHED * atFirst);
    return Math.max(ofStates, Math.abs(after - before) / size);
  }
}

export async function solveDynamics(
  model: Model,
  dynamics: Dynamics,
  options: SolveOptions,
  tools: DynamicTools,
): Promise<Result> {
  const system = new System(model, dynamics);
  const refinement = new Refinement(system, options, tools);
  let ending: Ending;
  try {
    ending = await refinement.run();
  } catch (error) {
    if (!(error instanceof Interruption)) throw error;
    ending = error.reason;
  }
  const { latest, history, error } = refinement;
  return dynamicResult(system, latest as Solved, {
    ending,
    error,
    history,
    options,
    tolerance: MESH_TOLERANCE * options.tolerance,
  });
}
