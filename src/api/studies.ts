import type { Duality, DualityView } from '../analysis/duality';
import { kktConditionsOf, type KktFormulas } from '../analysis/kkt-formulas';
import { kktPointsOf, type KktPointList } from '../analysis/kkt-points';
import { landscapeOf, type Landscape, type LandscapeView } from '../analysis/landscape';
import type { Ranges } from '../analysis/ranges';
import type { Refusal } from '../analysis/refusal';
import { sweepOf, type Sweep, type SweepRange } from '../analysis/sweep';
import type { ReadyProblem } from '../descent/ready-problem';
import { TooLargeError } from '../engine/too-large';
import { checkpointFor } from '../descent/runner';
import type { Result } from '../result/result';
import { admit, type ProblemInput } from './admit';
import { dualityFor, rangesFor } from './extras';
import { load, refusalOf, type AdmittedInput } from './load';
import type { OptionLayers } from './resolve-options';
import { answer } from './solve';

export interface SweepRequest extends OptionLayers, SweepRange {}
export interface LandscapeRequest extends OptionLayers, LandscapeView {}
export interface KktRequest extends OptionLayers {
  shouldStop?: () => boolean;
}

export interface DualityRequest extends KktRequest, DualityView {
  /** Whether to find the dual functions along one multiplier too, for the option `phi`. */
  curves?: boolean;
}

export interface KktConditions extends KktFormulas {
  /** The points that satisfy them. */
  solutions: KktPointList | Refusal;
}

async function orRefusal<Study>(study: () => Study | Promise<Study>): Promise<Study | Refusal> {
  try {
    return await study();
  } catch (error) {
    if (error instanceof TooLargeError) return { refusal: error.message };
    throw error;
  }
}

/** The problem, its Lagrangian and its KKT system as formulas, with params filled in, and its KKT points. A maximisation is shown as min −f. */
export async function kktConditions(
  problem: string | ProblemInput,
  request: KktRequest = {},
): Promise<KktConditions | Refusal> {
  const input = admit(problem, request, 'kktConditions');
  if ('refusal' in input) return input;
  const loaded = await load(input, request);
  if (!loaded.ready) return refusalOf(loaded);
  const { model } = loaded.ready;
  return orRefusal(async () => {
    const formulas = await kktConditionsOf(loaded.written ?? model);
    if ('refusal' in formulas) return formulas;
    return { ...formulas, solutions: kktPointsOf(model, checkpointFor(Infinity, request.shouldStop)) };
  });
}

/** The objective and the constraints of a problem with two variables, on a grid. */
export async function landscape(
  problem: string | ProblemInput,
  request: LandscapeRequest = {},
): Promise<Landscape | Refusal> {
  const input = admit(problem, request, 'landscape');
  if ('refusal' in input) return input;
  const loaded = await load(input, request);
  const { ready } = loaded;
  return ready ? orRefusal(() => landscapeOf(ready.model, request)) : refusalOf(loaded);
}

/** The optimum as a function of α or of a param. */
export async function sweep(problem: string | ProblemInput, request: SweepRequest = {}): Promise<Sweep | Refusal> {
  const input = admit(problem, request, 'sweep');
  if ('refusal' in input) return input;
  const { shouldStop } = request;
  const layers = { ...request, options: { ...request.options, search: 'local' as const } };
  const loaded = await load(input, layers, { shouldStop });
  const { ready } = loaded;
  if (!ready) return refusalOf(loaded);
  return orRefusal(() =>
    sweepOf(ready, request, async (parameter, value) => {
      const changed = await load(
        input,
        { ...layers, start: undefined },
        { shouldStop, parameterValues: new Map([[parameter, value]]) },
      );
      return changed.ready;
    }),
  );
}

async function fromAnswer<Study>(
  input: AdmittedInput | Refusal,
  request: KktRequest,
  study: (result: Result, ready: ReadyProblem, checkpoint: () => void) => Promise<Study | Refusal>,
): Promise<Study | Refusal> {
  if ('refusal' in input) return input;
  const [{ shouldStop }, started] = [request, Date.now()];
  const loaded = await load(input, request, { shouldStop });
  const { ready } = loaded;
  if (!ready) return refusalOf(loaded);
  const result = await answer(loaded, request, started);
  return orRefusal(() => study(result, ready, checkpointFor(started + 1000 * ready.options.timeLimit, shouldStop)));
}

/** Solves the problem, and gives the classical dual value, the gap and the best multipliers. */
export function duality(problem: string | ProblemInput, request: DualityRequest = {}): Promise<Duality | Refusal> {
  return fromAnswer(admit(problem, request, 'duality'), request, (result, ready, checkpoint) =>
    dualityFor(result, ready, checkpoint, request.curves ? request : undefined),
  );
}

/** Solves a linear problem, and gives the ranges of its constant sides and its costs. */
export function ranges(problem: string | ProblemInput, request: KktRequest = {}): Promise<Ranges | Refusal> {
  return fromAnswer(admit(problem, request, 'ranges'), request, rangesFor);
}
