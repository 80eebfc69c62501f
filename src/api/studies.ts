import { kktConditionsOf, type KktConditions } from '../analysis/kkt-conditions';
import { landscapeOf, type Landscape, type LandscapeView } from '../analysis/landscape';
import type { Refusal } from '../analysis/refusal';
import { sweepOf, type Sweep, type SweepRange } from '../analysis/sweep';
import { load, refusalOf, type ProblemInput } from './load';
import type { OptionLayers } from './resolve-options';

export interface SweepRequest extends OptionLayers, SweepRange {}
export interface LandscapeRequest extends OptionLayers, LandscapeView {}

/** The problem, its Lagrangian and its KKT system as formulas, with params filled in. A maximisation is shown as min −f. */
export async function kktConditions(input: ProblemInput, layers: OptionLayers = {}): Promise<KktConditions | Refusal> {
  const loaded = await load(input, layers);
  return loaded.ready ? kktConditionsOf(loaded.ready.model) : refusalOf(loaded);
}

/** The objective and the constraints of a problem with two variables, on a grid. */
export async function landscape(input: ProblemInput, request: LandscapeRequest = {}): Promise<Landscape | Refusal> {
  const loaded = await load(input, request);
  return loaded.ready ? landscapeOf(loaded.ready.model, request) : refusalOf(loaded);
}

/** The optimum as a function of α or of a param. */
export async function sweep(input: ProblemInput, request: SweepRequest = {}): Promise<Sweep | Refusal> {
  const { shouldStop } = request;
  const loaded = await load(input, request, { shouldStop });
  if (!loaded.ready) return refusalOf(loaded);
  return sweepOf(loaded.ready, request, async (parameter, value) => {
    const changed = await load(input, request, { shouldStop, parameterValues: new Map([[parameter, value]]) });
    return changed.ready;
  });
}
