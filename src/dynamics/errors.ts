// How far an answer is from meeting its equations between the points of its mesh.

import { Op } from '../graph/operations';
import { maxNorm } from '../linalg/vectors';
import { excess } from '../referee/kkt-check';
import { Integrator } from './integrator';
import { interpolate, pointsOf, quadratureOf, stencilAt } from './mesh';
import { STAGES } from './radau';
import type { Curves, System } from './system';

const FIRST_STEPS = 2;
const MAX_STEPS = 32;
/** An error is the answer's, and not the integrator's, once twice the steps change it by less than this share. */
const SETTLED = 0.3;

/** Of one interval, relative to the sizes over the whole span. */
export interface IntervalError {
  /** The most by which a state is off, or a limit on the states is broken. */
  local: number;
  /** What it hands on to the later intervals and to the integrals. */
  lasting: number;
}

/** The size of the terms of a sum, at the instant last evaluated. */
function termsOf({ model: { graph }, values }: System, root: number): number {
  let size = 0;
  const pending = [root];
  for (let left = graph.size; pending.length > 0 && left > 0; left--) {
    const node = pending.pop() ?? 0;
    if (graph.op[node] === Op.Add || graph.op[node] === Op.Subtract)
      pending.push(graph.first[node], graph.second[node]);
    else size += Math.abs(values[node]);
  }
  return size;
}

class Checker {
  private readonly integrator: Integrator;
  /** By integral: what the transcription gives each interval, and the integral of the integrand's size. */
  private readonly pieces: Float64Array[];
  private readonly integralSizes: number[];
  /** A control is pinned only at the points, so its limits are not checked between them. */
  private readonly rows: { row: number; size: number; isPointwise: boolean }[];

  constructor(
    private readonly system: System,
    private readonly curves: Curves,
    private readonly sizes: number[],
  ) {
    const { dynamics, model, levels, pathRows } = system;
    const { body, lower, upper } = model.constraints;
    this.integrator = new Integrator(system, sizes);
    const matched = new Set(system.rates.values());
    const sampled = new Set(dynamics.samples.map(({ of }) => of));
    this.rows = pathRows.flatMap((row) => {
      const jumping = system.levelsUnder(body[row]).filter((place) => !levels[place].isState);
      const isPointwise = jumping.length === 0 || jumping.some((place) => sampled.has(levels[place].index));
      return matched.has(row) || (jumping.length > 0 && lower[row] < upper[row]) ? [] : { row, size: 0, isPointwise };
    });
    const quadrature = quadratureOf(curves.mesh);
    this.pieces = dynamics.integrals.map(() => new Float64Array(curves.mesh.length - 1));
    this.integralSizes = dynamics.integrals.map(() => 0);
    system.setConstants(curves.constants);
    pointsOf(curves.mesh).forEach((share, point) => {
      if (point === 0) return;
      system.moveTo(curves, point, share);
      for (const each of this.rows) each.size = Math.max(each.size, termsOf(system, body[each.row]));
      dynamics.integrals.forEach(({ integrand }, k) => {
        const piece = quadrature[point] * system.length * system.values[integrand];
        this.pieces[k][Math.floor((point - 1) / STAGES)] += piece;
        this.integralSizes[k] += Math.abs(piece);
      });
    });
  }

  /** `target` is the error that is too small to be worth measuring well. */
  errorOf(interval: number, target: IntervalError): IntervalError {
    let before = { local: Infinity, lasting: Infinity };
    for (let steps = FIRST_STEPS; ; steps *= 2) {
      const error = this.run(interval, steps, false) ??
        this.run(interval, steps, true) ?? { local: Infinity, lasting: Infinity };
      const isKnown = (key: keyof IntervalError): boolean =>
        error[key] <= target[key] || Math.abs(error[key] - before[key]) <= SETTLED * error[key];
      if (steps === MAX_STEPS || (isKnown('local') && isKnown('lasting') && error.local < Infinity)) return error;
      before = error;
    }
  }

  /** Between its points a control may overshoot its limits, to where a formula has no value. `clips` keeps it within them. */
  private run(interval: number, steps: number, clips: boolean): IntervalError | undefined {
    const { system, curves, sizes, integrator } = this;
    const { levels, x, values, model } = system;
    const [from, to] = curves.mesh.slice(interval, interval + 2);
    const drive = (share: number): void => {
      const stencil = stencilAt(curves.mesh, share, false, interval);
      levels.forEach(({ index, lower, upper }, place) => {
        if (integrator.finds(place)) return;
        const value = interpolate(curves.values[place], stencil);
        const own = clips ? curves.values[place].subarray(stencil[0], stencil[0] + STAGES) : [lower, upper];
        x[index] = clips ? Math.max(Math.min(...own), Math.min(Math.max(...own), value)) : value;
      });
    };
    levels.forEach(
      ({ index, isState }, place) => (x[index] = curves.values[place][STAGES * interval + Number(!isState)]),
    );
    integrator.integrals.fill(0);
    let [local, last, broken] = [0, 0, 0];
    for (let step = 1; step <= steps; step++) {
      const share = step === steps ? to : from + (step / steps) * (to - from);
      if (!integrator.step(from + ((step - 1) / steps) * (to - from), share, drive)) return undefined;
      const stencil = stencilAt(curves.mesh, share, true, interval);
      last = 0;
      for (const place of integrator.states) {
        const { index, lower, upper } = levels[place];
        last = Math.max(last, Math.abs(x[index] - interpolate(curves.values[place], stencil)) / sizes[place]);
        local = Math.max(local, last, excess(x[index], lower, upper) / sizes[place]);
      }
      for (const { row, size, isPointwise } of this.rows) {
        const { body, lower, upper } = model.constraints;
        const error = Math.max(0, excess(values[body[row]], lower[row], upper[row])) / (size || 1);
        if (isPointwise) local = Math.max(local, error);
        else broken += (error * (to - from)) / steps;
      }
    }
    const ofIntegrals = maxNorm(
      integrator.integrals.map((total, k) => (total - this.pieces[k][interval]) / (this.integralSizes[k] || 1)),
    );
    const lasting = Math.max(last, broken, ofIntegrals);
    return Number.isNaN(local + lasting) ? undefined : { local, lasting };
  }
}

export function intervalErrors(
  system: System,
  curves: Curves,
  sizes: number[],
  tolerance: number,
  checkpoint: () => void,
): IntervalError[] {
  const checker = new Checker(system, curves, sizes);
  const count = curves.mesh.length - 1;
  return Array.from({ length: count }, (_, interval) => {
    checkpoint();
    return checker.errorOf(interval, { local: tolerance / 2, lasting: tolerance / 2 / count });
  });
}

export function totalError(errors: IntervalError[]): number {
  return errors.reduce(
    (most, { local }) => Math.max(most, local),
    errors.reduce((sum, { lasting }) => sum + lasting, 0),
  );
}
