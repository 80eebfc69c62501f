import { kktConditionsOf, type KktFormulas } from '../analysis/kkt-conditions';
import { kktPointsOf, type KktPointList } from '../analysis/kkt-points';
import { landscapeOf, type Landscape, type LandscapeView } from '../analysis/landscape';
import type { Refusal } from '../analysis/refusal';
import { sweepOf, type Sweep, type SweepRange } from '../analysis/sweep';
import { checkpointFor } from '../search/runner';
import { load, refusalOf, type ProblemInput } from './load';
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

/** The problem, its Lagrangian and its KKT system as formulas, with params filled in, and its KKT points. A maximisation is shown as min −f. */
export async function kktConditions(input: ProblemInput, request: KktRequest = {}): Promise<KktConditions | Refusal> {
  const loaded = await load(input, request);
  if (!loaded.ready) return refusalOf(loaded);
  const formulas = await kktConditionsOf(loaded.ready.model);
  if ('refusal' in formulas) return formulas;
  return { ...formulas, solutions: kktPointsOf(loaded.ready.model, checkpointFor(Infinity, request.shouldStop)) };
}

/** The objective and the constraints of a problem with two variables, on a grid. */
export async function landscape(input: ProblemInput, request: LandscapeRequest = {}): Promise<Landscape | Refusal> {
  const loaded = await load(input, request);
  return loaded.ready ? landscapeOf(loaded.ready.model, request) : refusalOf(loaded);
}

/** The optimum as a function of α or of a param. */
export async function sweep(input: ProblemInput, request: SweepRequest = {}): Promise<Sweep | Refusal> {
  const { shouldStop } = request;
  const layers = { ...request, options: { ...request.options, search: 'local' as const } };
  const loaded = await load(input, layers, { shouldStop });
  if (!loaded.ready) return refusalOf(loaded);
  return sweepOf(loaded.ready, request, async (parameter, value) => {
    const changed = await load(input, layers, { shouldStop, parameterValues: new Map([[parameter, value]]) });
    return changed.ready;
  });
}
