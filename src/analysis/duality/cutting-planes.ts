// Maximises the dual function. Each witness gives a plane above it, and a linear program finds the top of those.

import { dot } from '../../linalg/vectors';
import { loadHighs } from '../../search/integers/linear/highs-runtime';
import { Mip, RELAXATION } from '../../search/integers/linear/mip';
import { columnForm, Program } from '../../search/integers/linear/program';
import type { Minimum, Relaxation, Witness } from './relaxation';

const MAX_ROUNDS = 150;
/** A search without a proof has used all of its budget, so only so many are made. */
const MAX_UNPROVED = 20;
/** The planes are refined to this share of the gap that a proof may leave. */
const AIM = 0.01;
/** Of the box around the best multipliers, within which the next are sought. */
const GROWTH = 4;
const MAX_REACH = 1e6;

export interface DualOptimum {
  /** By side. */
  λ: Float64Array;
  /** −∞ if the Lagrangian was unbounded at all the multipliers that were tried. */
  value: number;
  isProved: boolean;
}

type Trial = Minimum & { λ: Float64Array };

export const classical =
  (λ: Float64Array) =>
  ({ f, g }: Witness): number =>
    f + dot(λ, g);

/** How far f and each g move between the optimum and the points at which a Lagrangian was least. */
export function sizesOf({ optimum }: Relaxation, minima: Minimum[]): { f: number; g: Float64Array } {
  const points = minima.flatMap(({ at, isUnbounded }) => (at && !isUnbounded ? at : []));
  const most = (read: (witness: Witness) => number): number =>
    Math.max(0, ...points.map((point) => Math.abs(read(point))));
  return {
    f: most(({ f }) => f - optimum.f) || Math.abs(optimum.f) || 1,
    g: optimum.g.map((own, k) => most(({ g }) => g[k]) || -own || 1),
  };
}

class CuttingPlanes {
  private readonly trials: Trial[] = [];

  constructor(
    private readonly relaxation: Relaxation,
    private readonly gap: number,
  ) {}

  async run(first: Float64Array): Promise<DualOptimum> {
    const { relaxation, trials } = this;
    await this.tryAt(first);
    let [reach, ceiling] = [1, relaxation.optimum.f];
    const isWithin = (share: number): boolean => {
      const value = this.valueOf(this.best);
      return value > -Infinity && ceiling - value <= share * this.gap * Math.max(Math.abs(value), relaxation.size);
    };
    for (let round = 0; round < MAX_ROUNDS && !isWithin(AIM) && reach < MAX_REACH; round++) {
      if (trials.filter(({ isProved, isUnbounded }) => !isProved && !isUnbounded).length >= MAX_UNPROVED) break;
      const before = this.best;
      ceiling = (await this.top(before.λ, Infinity))?.value ?? relaxation.optimum.f;
      if (isWithin(AIM)) break;
      const next = await this.top(before.λ, reach);
      const isNew =
        next && !trials.some(({ λ }) => λ.every((value, k) => Math.abs(value - next.λ[k]) <= 1e-12 * value));
      if (isNew) await this.tryAt(next.λ);
      if (!isNew || (this.best !== before && !next.isInside) || this.valueOf(this.best) === -Infinity) reach *= GROWTH;
    }
    const { best } = this;
    return { λ: best.λ, value: this.valueOf(best), isProved: best.isProved && isWithin(1) };
  }

  /** A later witness can show that an unproved minimum was none. */
  private valueOf({ λ, isUnbounded }: Trial): number {
    return isUnbounded ? -Infinity : this.relaxation.least(classical(λ));
  }

  private get best(): Trial {
    const values = this.trials.map((trial) => this.valueOf(trial));
    return this.trials[values.indexOf(Math.max(...values))];
  }

  private async tryAt(λ: Float64Array): Promise<void> {
    this.trials.push({ λ, ...(await this.relaxation.minimize(this.relaxation.lagrangian(λ))) });
  }

  /** The highest point under all the planes, within `reach` of the centre. HiGHS is given numbers near 1. */
  private async top(
    centre: Float64Array,
    reach: number,
  ): Promise<{ λ: Float64Array; value: number; isInside: boolean } | undefined> {
    const { relaxation } = this;
    const { optimum, witnesses, checkpoint } = relaxation;
    const sizes = sizesOf(relaxation, this.trials);
    const units = sizes.g.map((size, k) => Math.max(sizes.f / size, centre[k]));
    const program = new Program();
    centre.forEach((λ, k) => program.addColumn(Math.max(0, λ / units[k] - reach), λ / units[k] + reach));
    const shortfall = program.addColumn(0, Infinity);
    program.objective = columnForm(shortfall);
    const addPlane = (least: number, g: Float64Array, weightOfShortfall: number): void => {
      const weights = [...g.map((value, k) => (value * units[k]) / sizes.f), weightOfShortfall];
      // A point far out makes a plane so steep that it is a wall.
      const size = Math.max(...weights.map(Math.abs)) || 1;
      const terms = new Map(
        weights.flatMap((weight, k) => (Math.abs(weight) > 1e-11 * size ? [[k, weight / size]] : [])),
      );
      program.addRow(Math.min(1e15, least / sizes.f / size), { terms, constant: 0 }, Infinity);
    };
    for (const { f, g } of witnesses) addPlane(optimum.f - f, g, 1);
    for (const { f, g } of relaxation.rays) addPlane(-f, g, 0);
    const mip = new Mip(await loadHighs(), program, Infinity, checkpoint);
    try {
      const {
        ending,
        points: [point],
      } = mip.solve(program.limitsWithin(), RELAXATION);
      if (ending !== 'solved' || !point) return undefined;
      const λ = relaxation.bySide(relaxation.byRow(units.map((unit, k) => unit * point[k])));
      const isInside = units.every((unit, k) => Math.abs(point[k] - centre[k] / unit) < 0.999 * reach);
      return { λ, value: optimum.f - sizes.f * point[shortfall], isInside };
    } finally {
      mip.dispose();
    }
  }
}

/** `first` is tried first. The KKT multipliers settle a problem with no gap at once. */
export function maximizeDual(relaxation: Relaxation, first: Float64Array, gap: number): Promise<DualOptimum> {
  return new CuttingPlanes(relaxation, gap).run(first);
}
