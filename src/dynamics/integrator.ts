// Hairer and Wanner's L-stable SDIRK method of order 4. It shares no code with the transcription, and so can check it.

import { DenseLu } from '../linalg/dense-lu';
import type { System } from './system';

const γ = 1 / 4;
/** Without the diagonal, which is γ. The last stage is the step's end. */
const TABLEAU = [
  [],
  [1 / 2],
  [17 / 50, -1 / 25],
  [371 / 1360, -137 / 2720, 15 / 544],
  [25 / 24, -49 / 48, 125 / 16, -85 / 12],
];
const WEIGHTS = [...TABLEAU[4], γ];
const TIMES = [1 / 4, 3 / 4, 11 / 20, 1 / 2, 1];
const NEWTON_STEPS = 12;
/** With fewer steps left than this, each takes a fresh Jacobian. */
const FRESH_STEPS = 8;
const CONVERGED = 1e-10;
const DIFFERENCE = 1e-7;

/** Advances the states in `system.x`, and solves for the rates that have equations. */
export class Integrator {
  /** The integrals, since the caller last cleared them. */
  readonly integrals: Float64Array;
  /** Places among the levels. */
  readonly states: number[];
  private readonly unknowns: number[];
  private readonly rows: number[];
  private factors?: { lu: DenseLu; step: number };

  /** `sizes` has one for each level. */
  constructor(
    private readonly system: System,
    private readonly sizes: number[],
  ) {
    this.states = [...system.levels.keys()].filter((place) => system.levels[place].isState);
    this.unknowns = [...this.states, ...system.rates.keys()];
    this.rows = [...system.rates.values()];
    this.integrals = new Float64Array(system.dynamics.integrals.length);
  }

  /** Whether the integrator finds this level, which the caller gives otherwise. */
  finds(place: number): boolean {
    return this.system.levels[place].isState || this.system.rates.has(place);
  }

  /** One step between two shares of the span. `drive` sets the other levels at a share. False where it fails. */
  step(from: number, to: number, drive: (share: number) => void): boolean {
    const { system, states } = this;
    const { x, levels, values } = system;
    const h = (to - from) * system.length;
    const first = states.map((place) => x[levels[place].index]);
    const slopes: number[][] = [];
    return TABLEAU.every((weights, stage) => {
      const share = stage === TABLEAU.length - 1 ? to : from + TIMES[stage] * (to - from);
      const base = first.map((value, k) =>
        weights.reduce((sum, weight, earlier) => sum + h * weight * slopes[earlier][k], value),
      );
      drive(share);
      if (!this.solveStage(base, γ * h, share)) return false;
      slopes.push(states.map((place) => x[levels[place + 1].index]));
      system.dynamics.integrals.forEach(
        ({ integrand }, k) => (this.integrals[k] += h * WEIGHTS[stage] * values[integrand]),
      );
      return true;
    });
  }

  private residuals(base: number[], step: number, share: number): Float64Array {
    const { system, states, rows } = this;
    const { x, levels, values, model } = system;
    system.evaluate(share);
    const residuals = new Float64Array(this.unknowns.length);
    states.forEach((place, k) => (residuals[k] = x[levels[place].index] - base[k] - step * x[levels[place + 1].index]));
    rows.forEach(
      (row, k) => (residuals[states.length + k] = values[model.constraints.body[row]] - model.constraints.upper[row]),
    );
    return residuals;
  }

  /** Leaves the system evaluated at the stage. */
  private solveStage(base: number[], step: number, share: number): boolean {
    const { unknowns, sizes } = this;
    const { x, levels } = this.system;
    for (let left = NEWTON_STEPS; left > 0; left--) {
      const residuals = this.residuals(base, step, share);
      if (!this.factors || Math.abs(this.factors.step / step - 1) > 0.1 || left <= FRESH_STEPS) {
        const rows = unknowns.map(() => new Float64Array(unknowns.length));
        unknowns.forEach((place, column) => {
          const { index } = levels[place];
          const [kept, move] = [x[index], DIFFERENCE * (Math.abs(x[index]) + 1e-3 * sizes[place])];
          x[index] += move;
          this.residuals(base, step, share).forEach((moved, k) => (rows[k][column] = (moved - residuals[k]) / move));
          x[index] = kept;
        });
        this.factors = { lu: new DenseLu(rows), step };
      }
      const change = this.factors.lu.solve(residuals);
      let size = 0;
      unknowns.forEach((place, k) => {
        x[levels[place].index] -= change[k];
        // A rate matters by what it adds to its state.
        size = Math.max(
          size,
          Math.abs(levels[place].isState ? change[k] / sizes[place] : (step * change[k]) / sizes[place - 1]),
        );
      });
      if (!Number.isFinite(size)) break;
      if (size > CONVERGED) continue;
      this.system.evaluate(share);
      return true;
    }
    this.factors = undefined;
    return false;
  }
}
