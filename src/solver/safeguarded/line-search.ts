import { workspace } from '../../engine/workspace';
import { addScaled } from '../../linalg/vectors';
import type { KktSystem } from '../kkt-system';
import {
  ARMIJO,
  FILTER_HALVINGS,
  FILTER_MARGIN,
  INFEASIBILITY_RANGE,
  LENGTHENED_FRACTION,
  LENGTHENED_INFEASIBILITY,
  LENGTHENING,
  MAX_CORRECTIONS,
  MAX_HALVINGS,
  MAX_LENGTH,
  MERIT_ROUNDING,
  SHIFTED_STEPS,
  STRAIGHT,
} from '../thresholds';
import type { Iterate } from './iterate';
import { NewtonStep } from './newton-step';
import type { State } from './state';

/**
 * Takes a step that lowers the subproblem's objective. At a large penalty that alone would creep along
 * curved constraints, so a step also passes if a filter on (infeasibility, objective) accepts it.
 */
export class LineSearch {
  /** The length of the last step. */
  length = 0;
  /** Whether its predicted gain was lost in rounding. */
  wasNegligible = false;
  halvings = 0;
  /** The slopes along it of the subproblem's objective, and of that without the penalty. */
  meritSlope = 0;
  objectiveSlope = 0;
  private filter: { infeasibility: number; objective: number }[] = [];
  private readonly maxInfeasibility: number;
  private readonly smallInfeasibility: number;
  private shiftedSteps = 0;
  private merit = 0;
  private noise = 0;
  private readonly space = workspace();
  private readonly sums = this.space.numbers(2);
  private correction?: NewtonStep;
  private correctedResiduals?: Float64Array;

  constructor(
    private readonly state: State,
    private readonly step: NewtonStep,
    private readonly system: KktSystem,
    private readonly checkpoint: () => void,
  ) {
    // The infeasibility at the start is the measure of what is large and small.
    const size = Math.max(1, state.current.infeasibility);
    this.maxInfeasibility = INFEASIBILITY_RANGE * size;
    this.smallInfeasibility = size / INFEASIBILITY_RANGE;
  }

  clearFilter(): void {
    this.filter = [];
  }

  /** Moves the state along the step. False if no length will do; the problem is then left at another point. */
  search(maxHalvings = MAX_HALVINGS): boolean {
    const { state, step } = this;
    const fraction = Math.max(0.99, 1 - Math.max(state.μ, 1e-8));
    this.takeSlopes();
    this.wasNegligible = Math.abs(this.meritSlope) <= this.noise;
    this.shiftedSteps = this.system.shift > 0 ? this.shiftedSteps + 1 : 0;
    let length = step.primalLimit(fraction);
    for (let halvings = 0; halvings <= maxHalvings; halvings++, length /= 2) {
      this.checkpoint();
      this.halvings = halvings;
      if (halvings > 0 && !(-length * this.meritSlope > 0.01 * this.noise) && halvings > FILTER_HALVINGS) break;
      if (!state.trial.moveFrom(state.current, length, step.dw)) continue;
      if (length === 1 && this.shiftedSteps > SHIFTED_STEPS) length = this.lengthen();
      if (this.passes(length, halvings)) return this.take(step, length, fraction);
      if (halvings === 0 && state.trial.infeasibility >= state.current.infeasibility && this.correct(length, fraction))
        return true;
    }
    return false;
  }

  /** A shift for negative curvature elsewhere can make the step far too short. Leaves the trial at the length returned. */
  private lengthen(): number {
    const { state, step } = this;
    let merit = state.merit(state.trial);
    const isStillFalling = this.meritSlope < -100 * this.noise && merit - this.merit < STRAIGHT * this.meritSlope;
    const limit = isStillFalling ? step.primalLimit(LENGTHENED_FRACTION, MAX_LENGTH) : 1;
    let length = 1;
    for (; LENGTHENING * length <= limit; length *= LENGTHENING) {
      const further = state.trial.moveFrom(state.current, LENGTHENING * length, step.dw)
        ? state.merit(state.trial)
        : NaN;
      if (!(
        further < merit && state.trial.infeasibility <= Math.max(state.current.infeasibility, LENGTHENED_INFEASIBILITY)
      )) {
        state.trial.moveFrom(state.current, length, step.dw);
        break;
      }
      merit = further;
    }
    return length;
  }

  private barrierObjective(iterate: Iterate): number {
    return iterate.point.objective + this.state.μ * iterate.barrier;
  }

  private takeSlopes(): void {
    const { space, state, sums } = this;
    const { current, μ } = state;
    const { dw } = this.step;
    sums[0] = this.objectiveSlope = space.objectiveSlope(dw, state.address, current.address, μ);
    sums[1] = Math.abs(current.point.objective) + μ * Math.abs(current.barrier);
    space.addPenaltySlope(dw, state.address, current.address, sums);
    this.meritSlope = sums[0];
    this.merit = state.merit(current);
    this.noise = MERIT_ROUNDING * sums[1];
  }

  private passes(length: number, halvings: number): boolean {
    const { current, trial } = this.state;
    if (trial.infeasibility > this.maxInfeasibility) return false;
    const threshold = this.merit + ARMIJO * length * Math.min(0, this.meritSlope) + this.noise;
    if (this.state.merit(trial) <= threshold) return trial.point.differentiate();
    return (
      halvings <= FILTER_HALVINGS &&
      current.residuals.length > 0 &&
      this.passesFilter(length) &&
      trial.point.differentiate()
    );
  }

  private passesFilter(length: number): boolean {
    const { current, trial } = this.state;
    const { infeasibility } = current;
    const objective = this.barrierObjective(current);
    const trialObjective = this.barrierObjective(trial);
    if (this.filter.some((entry) => trial.infeasibility >= entry.infeasibility && trialObjective >= entry.objective))
      return false;
    const aimsAtObjective = this.objectiveSlope < 0 && length * (-this.objectiveSlope) ** 2.3 > infeasibility ** 1.1;
    if (aimsAtObjective && infeasibility <= this.smallInfeasibility) {
      return trialObjective <= objective + ARMIJO * length * this.objectiveSlope;
    }
    const entry = {
      infeasibility: (1 - FILTER_MARGIN) * infeasibility,
      objective: objective - FILTER_MARGIN * infeasibility,
    };
    if (!(trial.infeasibility < entry.infeasibility || trialObjective < entry.objective)) return false;
    this.filter.push(entry);
    return true;
  }

  /** Second-order corrections: aims again, allowing for how the rows curved away on the last try. */
  private correct(firstLength: number, fraction: number): boolean {
    const { space, state } = this;
    const { r } = state;
    if (r.length === 0) return false;
    const correction = (this.correction ??= new NewtonStep(state, this.system));
    const correctedResiduals = (this.correctedResiduals ??= space.numbers(r.length));
    let length = firstLength;
    correctedResiduals.set(state.current.residuals);
    for (let round = 0; round < MAX_CORRECTIONS; round++) {
      const { infeasibility } = state.trial;
      const last = round === 0 ? this.step : correction;
      space.correctResiduals(correctedResiduals, last.address, length, state.address, state.trial.address);
      correction.compute(correctedResiduals);
      length = correction.primalLimit(fraction);
      if (!state.trial.moveFrom(state.current, length, correction.dw)) return false;
      if (this.passes(firstLength, 0)) return this.take(correction, length, fraction);
      if (state.trial.infeasibility > 0.99 * infeasibility) return false;
    }
    return false;
  }

  private take(step: NewtonStep, length: number, fraction: number): true {
    const { state } = this;
    const dualLength = step.dualLimit(fraction);
    state.acceptTrial();
    addScaled(state.y, state.y, Math.min(1, length), step.dy);
    this.space.moveBoundMultipliers(step.address, dualLength, state.address, state.current.address, state.μ);
    this.length = length;
    return true;
  }
}
