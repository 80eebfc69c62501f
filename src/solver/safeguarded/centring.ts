import { workspace } from '../../engine/workspace';
import { maxNorm } from '../../linalg/vectors';
import type { KktSystem } from '../kkt-system';
import { CROWD, HOPED_FACTOR, HOPED_LENGTH, LEAST_LENGTHENING, MAX_CORRECTED_SIZE, WHOLE_LENGTH } from '../thresholds';
import { NewtonStep } from './newton-step';
import type { State } from './state';

const hopedFor = (length: number): number => Math.min(1, HOPED_FACTOR * length + HOPED_LENGTH);

/**
 * Gondzio's centrality corrector. A step that runs into many bounds stops at the first. One more solve with the same
 * factors aims it away from those that would stop a somewhat longer step.
 */
export class Centring {
  private corrected?: NewtonStep;
  private targets?: Float64Array;

  constructor(
    private readonly state: State,
    private readonly system: KktSystem,
    private readonly step: NewtonStep,
  ) {}

  /** Replaces the step if the corrected one goes further. */
  correct(): void {
    const { state, step } = this;
    if (step.crossings < CROWD) return;
    const primal = step.primalLimit(1);
    const dual = step.dualLimit(1);
    if (Math.min(primal, dual) > WHOLE_LENGTH) return;
    const corrected = (this.corrected ??= new NewtonStep(state, this.system));
    corrected.compute(state.current.residuals, undefined, this.targetsAt(hopedFor(primal), hopedFor(dual)));
    if (!(maxNorm(corrected.dw) <= MAX_CORRECTED_SIZE * maxNorm(step.dw))) return;
    const further = corrected.primalLimit(1);
    if (further >= primal && further + corrected.dualLimit(1) > LEAST_LENGTHENING * (primal + dual))
      step.copyFrom(corrected);
  }

  private targetsAt(primal: number, dual: number): Float64Array {
    const { address, z, μ, current } = this.state;
    const targets = (this.targets ??= workspace().numbers(z.length));
    workspace().aimAtCentre(this.step.address, address, current.address, μ, primal, dual, targets);
    return targets;
  }
}
