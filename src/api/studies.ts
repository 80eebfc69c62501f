import { kktConditionsOf, type KktFormulas } from '../analysis/kkt-formulas';
import { kktPointsOf, type KktPointList } from '../analysis/kkt-points';
import { landscapeOf, type Landscape, type LandscapeView } from '../analysis/landscape';
import type { Refusal } from '../analysis/refusal';
import { sweepOf, type Sweep, type SweepRange } from '../analysis/sweep';
import { TooLargeError } from '../engine/too-large';
import { checkpointFor } from '../descent/runner';
import { admit, type ProblemInput } from './admit';
import { load, refusalOf } from './load';
import type { OptionLayers } from './resolve-options';

export interface SweepRequest extends OptionLayers, SweepRange {}
export interface LandscapeRequest extends OptionLayers, LandscapeView {}
export interface KktRequest extends OptionLayers {
  shouldStop?: () => boolean;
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
