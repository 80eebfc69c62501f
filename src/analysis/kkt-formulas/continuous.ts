// The KKT conditions of a problem with unknown functions, which are those of Euler and Lagrange.

import type { NodeId } from '../../graph/graph';
import type { Dynamics, Model } from '../../model/model';
import { UnreadableFormula, type Formulas, type Term } from '../formulas';
import { complementarity, conditionsOf, relation, sum, times, type Condition } from './conditions';
import type { KktSection } from './section';

const partial = (of: string, by: string): string => `\\frac{\\partial ${of}}{\\partial ${by}}`;

class ContinuousConditions {
  private readonly names: string[];
  private readonly conditions: Condition[];
  /** The terms of ℓ, which is integrated over the span, and of Φ, which is not. */
  private readonly running: Pick<Condition, 'multiplier' | 'term' | 'slopes'>[];
  private readonly lumped: Condition[];
  private readonly objective: { tex: string; slopes: string[] };
  private readonly ends: string[];
  private readonly weights: string[] = [];
  /** The integrals as Φ has them, which ℓ holds again. */
  private readonly counted: string[] = [];

  constructor(
    private readonly model: Model,
    private readonly dynamics: Dynamics,
    private readonly formulas: Formulas,
  ) {
    const { objective, graph } = model;
    const names = (this.names = formulas.names);
    this.ends = [dynamics.from, dynamics.to].map((node) => this.texOf(node));
    this.nameMadeUpVariables();
    const f = formulas.of(objective?.body ?? graph.constant(0), 0, objective?.maximize ? -1 : 1);
    this.objective = { tex: formulas.tex(f), slopes: formulas.gradient(f).map((slope) => formulas.tex(slope)) };
    const moving = new Set(dynamics.functions.flatMap(({ levels }) => levels));
    const varies = ({ body, variable = -1 }: Condition): boolean =>
      body === undefined ? moving.has(variable) : dynamics.varies[body] === 1;
    this.conditions = conditionsOf(model, formulas)
      .filter(({ variable }) => variable !== dynamics.time)
      .map((each) => (varies(each) ? { ...each, multiplier: `${each.multiplier}(${names[dynamics.time]})` } : each));
    this.lumped = this.conditions.filter((each) => !varies(each));
    this.running = this.conditions.filter(varies);
    // An outer integral's weight is needed for that of one inside it.
    for (const [k, { index, integrand }] of [...dynamics.integrals.entries()].reverse()) {
      const [formula, weight] = [formulas.of(integrand), this.slopeOfWhole(index)];
      if (weight !== '1') this.weights.push(`\\nu_{${k + 1}} = ${weight}`);
      const slopes = formulas.gradient(formula).map((slope) => formulas.term(slope));
      const multiplier = weight === '1' ? '' : `\\nu_{${k + 1}}`;
      this.running.unshift({ multiplier, term: formulas.term(formula), slopes });
      this.counted.unshift(` - ${multiplier}${names[index]}`);
    }
  }

  sections(): KktSection[] {
    const { conditions, objective, lumped } = this;
    const { integrals, time } = this.dynamics;
    const span = `${this.names[time]} \\in [${this.ends.join(', ')}]`;
    const problem = [
      `\\min\\quad ${objective.tex}`,
      ...integrals.map(({ index, integrand }) => `${this.names[index]} = ${this.integral(this.texOf(integrand))}`),
      `\\text{subject to, for } ${span}`,
      ...conditions.map((condition) => relation(condition) + condition.label),
    ];
    const lagrangian = [
      `\\Phi = ${sum(
        objective.tex,
        lumped.map(({ multiplier, term }) => times(multiplier, term)),
      )}`,
      `\\ell = ${this.ofRunning(({ term }) => term)}`,
      ...this.weights,
      `\\mathcal{L} = \\Phi + ${this.integral('\\ell')}${this.counted.join('')}`,
    ];
    return [
      { title: 'Problem', lines: problem },
      { title: 'Lagrangian, at given times and along the span', lines: lagrangian },
      { title: 'Stationarity, with the costates ψ', lines: [...this.alongSpan(), ...this.ofScalars()] },
      { title: 'Transversality', lines: this.atTimes() },
      { title: 'Feasibility', lines: conditions.map(relation) },
      { title: 'Complementarity', lines: complementarity(conditions) },
    ];
  }

  private nameMadeUpVariables(): void {
    const { names, dynamics } = this;
    for (const { levels } of dynamics.functions)
      levels.forEach(
        (level, order) => (names[level] = order === 0 ? names[level] : `{${names[levels[0]]}}${"'".repeat(order)}`),
      );
    for (const { index, of, share } of dynamics.samples) names[index] = `${names[of]}(${this.timeAt(share)})`;
    dynamics.integrals.forEach(({ index }, k) => (names[index] = `\\mathcal{I}_{${k + 1}}`));
  }

  private timeAt(share: number): string {
    const { graph } = this.model;
    const { from, to } = this.dynamics;
    if (share === 0 || share === 1) return this.ends[share];
    if (!graph.isConstant(from) || !graph.isConstant(to))
      throw new UnreadableFormula('a time inside the span moves with its ends');
    return this.formulas.number(graph.value[from] + share * (graph.value[to] - graph.value[from]));
  }

  private texOf(node: NodeId): string {
    return this.formulas.tex(this.formulas.of(node));
  }

  private integral(tex: string): string {
    return `\\int_{${this.ends[0]}}^{${this.ends[1]}} \\left(${tex}\\right) d${this.names[this.dynamics.time]}`;
  }

  private ofRunning(termOf: (part: (typeof this.running)[number]) => Term): string {
    return sum(
      '0',
      this.running.map((part) => times(part.multiplier, termOf(part))),
    );
  }

  /** By a variable that is one number. */
  private slopeOfWhole(j: number): string {
    const along = this.ofRunning(({ slopes }) => slopes[j]);
    const lumped = this.lumped.map(({ multiplier, slopes }) => times(multiplier, slopes[j]));
    return sum(this.objective.slopes[j], [...lumped, along === '0' ? '' : ` + ${this.integral(along)}`]);
  }

  private costate(level: number): string {
    return `\\psi_{${this.names[level]}}`;
  }

  private alongSpan(): string[] {
    return this.dynamics.functions.flatMap(({ levels }) =>
      levels.map((level, order) => {
        const own = order < levels.length - 1 ? [` - ${this.costate(level)}'`] : [];
        const lower = order > 0 ? [` - ${this.costate(levels[order - 1])}`] : [];
        return `${partial('\\ell', this.names[level])} = ${this.ofRunning(({ slopes }) => slopes[level])} = ${sum('0', [...own, ...lower])}`;
      }),
    );
  }

  /** A variable that moves an end of the span is paid the Hamiltonian there. */
  private ofScalars(): string[] {
    const { formulas, names, dynamics } = this;
    const states = dynamics.functions.flatMap(({ levels }) =>
      levels.slice(1).map((rate, k) => ` + ${this.costate(levels[k])}\\,${names[rate]}`),
    );
    const moves = [dynamics.from, dynamics.to].map((end) =>
      formulas.gradient(formulas.of(end)).map((slope) => formulas.term(slope)),
    );
    const scalars = [...names.keys()].slice(
      0,
      Math.min(dynamics.time, ...dynamics.functions.map(({ levels }) => levels[0])),
    );
    const lines = scalars.map((j) => {
      const atEnds = moves.map((slopes, end) =>
        times(`\\mathcal{H}(${this.ends[end]})`, {
          ...slopes[j],
          coefficient: (end === 0 ? -1 : 1) * slopes[j].coefficient,
        }),
      );
      return `${partial('\\mathcal{L}', names[j])} = ${sum(this.slopeOfWhole(j), atEnds)} = 0`;
    });
    const isMoved = moves.flat().some(({ coefficient }) => coefficient !== 0);
    return [...lines, ...(isMoved ? [`\\mathcal{H} = \\ell${states.join('')}`] : [])];
  }

  private atTimes(): string[] {
    const { functions, samples } = this.dynamics;
    const states = functions.flatMap(({ levels }) => levels.slice(0, -1));
    if (samples.some(({ of }) => !states.includes(of)))
      throw new UnreadableFormula('a control or a highest derivative is read at one time');
    return states.flatMap((level) => {
      const own = new Map(
        samples.filter(({ of }) => of === level).map(({ share, index }) => [share, this.slopeOfWhole(index)]),
      );
      return [...new Set([0, ...own.keys(), 1])]
        .sort((a, b) => a - b)
        .map((share) => {
          const at = (side = ''): string =>
            `${this.costate(level)}(${side ? `{${this.timeAt(share)}}^{${side}}` : this.timeAt(share)})`;
          const change = share === 0 ? `-${at()}` : share === 1 ? at() : `${at('-')} - ${at('+')}`;
          return `${change} = ${own.get(share) ?? 0}`;
        });
    });
  }
}

export function continuousSections(model: Model, dynamics: Dynamics, formulas: Formulas): KktSection[] {
  if (model.choices) throw new UnreadableFormula('the problem has both unknown functions and an either-or');
  return new ContinuousConditions(model, dynamics, formulas).sections();
}
