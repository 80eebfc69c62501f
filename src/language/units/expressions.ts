// Finds the dimension of each expression, and writes its conversions out.

import type { Call } from '../checks/scope';
import { isBareT, numberOf, placeOf } from '../nodes';
import type { Reporter } from '../reporter';
import { LoweringFault, Rewriter } from '../rewriter';
import type { Span } from '../source';
import type { Chain, Declaration, Expression, Reference, Sample, Unit } from '../syntax';
import { someReference } from '../walk';
import { describeDimension, isAlike, isPlain, PLAIN, raised, siUnit, times } from './algebra';
import { inSi, inUnit, writtenValue, type Measured } from './measured';

/** Functions whose arguments share a dimension, with the power of it that they give. */
// prettier-ignore
const POWERS = new Map([
  ['abs', 1], ['min', 1], ['max', 1], ['hypot', 1], ['mod', 1], ['transpose', 1], ['trace', 1], ['columns', 1],
  ['std', 1], ['sqrt', 1 / 2], ['cbrt', 1 / 3], ['square', 2], ['cube', 3], ['variance', 2], ['cov', 2], ['huber', 2],
  ['sign', 0], ['atan2', 0], ['length', 0], ['normcdf', 0], ['normpdf', -1],
]);
/** Their later arguments say how to reduce the first. */
const REDUCTIONS = new Set(['sum', 'mean', 'norm']);
const COMPARISONS = new Set(['<', '<=', '=', '!=', '>=', '>']);
/** Suffixes that are in the unit of their name. */
const OWN_SUFFIX = /^(?:val|init0?|[lu]b[012]?|[lu]?slack|body)$/;

export const mismatch = (message: string, span: Span): LoweringFault =>
  new LoweringFault(message, span, 'unit-mismatch');

export class Measurer extends Rewriter {
  /** By name. One that is absent fits any, as a recursive param does on the first try. */
  readonly units = new Map<string, Unit>();
  time = '';

  constructor(
    declarations: Map<string, Declaration>,
    protected readonly reporter: Reporter,
  ) {
    super(declarations);
  }

  measure(node: Expression): Measured {
    switch (node.kind) {
      case 'number':
        return { node, unit: node.value === 0 || node.value === Infinity ? undefined : PLAIN };
      case 'quantity': {
        const value = inSi(this.measure(node.value));
        const unit = value.unit && !isPlain(value.unit) ? times(value.unit, node.unit) : node.unit;
        return { node: { ...value.node, start: node.start, end: node.end, role: node.role }, unit };
      }
      case 'reference':
        return this.measureName(node);
      case 'sample':
        return this.measureSample(node);
      case 'chain':
        return this.measureChain(node);
      case 'call':
        return this.measureCall(node);
      case 'unary': {
        if (node.operator === 'not') break;
        const written = this.measure(node.operand);
        const operand = written.unit?.offset ? inSi(written) : written;
        return { node: { ...node, operand: operand.node }, unit: operand.unit };
      }
      case 'binary': {
        if (node.operator === '^')
          return this.measurePower(node.left, node.right, (left, right) => ({ ...node, left, right }));
        if (!COMPARISONS.has(node.operator)) break;
        const { sides, unit } = this.relate([node.left, node.right], node);
        return { node: { ...node, left: sides[0], right: sides[1], unit }, unit: PLAIN };
      }
      case 'matrix': {
        const entries = node.rows.flat().map((entry) => (typeof entry === 'number' ? numberOf(entry, node) : entry));
        const { nodes, unit } = this.alike(entries, 'entries', true);
        const width = node.rows[0].length;
        return { node: { ...node, rows: node.rows.map((_, i) => nodes.slice(i * width, (i + 1) * width)) }, unit };
      }
      case 'conditional': {
        const { nodes, unit } = this.alike(
          [node.whenTrue, ...(node.whenFalse ? [node.whenFalse] : [])],
          'branches',
          true,
        );
        return {
          node: { ...node, condition: this.plain(node.condition), whenTrue: nodes[0], whenFalse: nodes[1] },
          unit,
        };
      }
      case 'iterated': {
        if (!['sum', 'min', 'max'].includes(node.operator)) break;
        const body = this.inside(node.indexing, () => inSi(this.measure(node.body)));
        return { node: { ...node, indexing: this.withPlainParts(node.indexing), body: body.node }, unit: body.unit };
      }
    }
    return { node: this.withPlainParts(node), unit: PLAIN };
  }

  /** An expression that must be a plain number, or no number at all. */
  plain(node: Expression, subject = 'A plain number is needed here'): Expression {
    const measured = this.measure(node);
    if (!measured.unit || isAlike(measured.unit.dimension, PLAIN.dimension)) return inUnit(measured, PLAIN);
    const { dimension } = measured.unit;
    const advice = `Divide it by a value in a unit of that dimension, such as (1 ${siUnit(dimension).text}).`;
    throw mismatch(`${subject}, but this is ${describeDimension(dimension)}. ${advice}`, node);
  }

  withPlainParts<Holder extends object>(holder: Holder): Holder {
    return this.mapParts(holder, (part) => this.plain(part));
  }

  /** The sides of a relation, in the unit in which the constant one is written. */
  relate(written: Expression[], span: Span): { sides: Expression[]; unit: Unit } {
    const sides = written.map((side) => this.measure(side));
    const [first, ...others] = sides.filter(({ unit }) => unit) as Required<Measured>[];
    const other = others.find(({ unit }) => !isAlike(unit.dimension, first.unit.dimension));
    if (other) {
      const [left, right] = [first, other].map(({ unit }) => describeDimension(unit.dimension));
      const names = written.length === 2 ? ['The left side', 'the right'] : ['One side', 'another'];
      throw mismatch(`${names[0]} is ${left} and ${names[1]} ${right}.${this.adviceOn(written)}`, span);
    }
    const isConstant = (side: Expression): boolean =>
      !someReference(side, ({ name }) => this.declarations.get(name)?.kind === 'var' && !this.dummies.includes(name));
    const unit = sides.findLast(({ unit }, k) => unit && isConstant(written[k]))?.unit ?? first?.unit ?? PLAIN;
    this.warnOfDegrees(written, span);
    const named = unit.text ? unit : siUnit(unit.dimension);
    return { sides: sides.map((side) => inUnit(side, named)), unit: named };
  }

  /** A name with no unit is often one that was meant to have one. */
  adviceOn(parts: Expression[]): string {
    let found = '';
    const isBare = ({ name }: Reference): boolean => {
      const declaration = this.declarations.get((found = name));
      return declaration?.kind === 'var' && !declaration.definition && this.units.get(name)?.text === '';
    };
    return parts.some((part) => someReference(part, isBare))
      ? ` '${found}' has no unit: a variable takes that of its bounds, or is given one as in 'var ${found} in m'.`
      : '';
  }

  /** °C and °F name temperatures, and not differences of them. Sides that count them differently confuse the two. */
  warnOfDegrees(sides: Expression[], span: Span): void {
    const countIn = (node: Expression): number => {
      if (node.kind === 'number' && node.value === 0) return 0;
      if (node.kind !== 'chain') return this.measure(node).unit?.offset ? 1 : NaN;
      const signs = [1, ...node.operators.map((operator) => (operator === '+' ? 1 : operator === '-' ? -1 : NaN))];
      return node.operands.reduce((total, operand, k) => total + signs[k] * countIn(operand), 0);
    };
    if (new Set(sides.map(countIn).filter((total) => !Number.isNaN(total))).size < 2) return;
    const message =
      "A value in degrees is a temperature, so 10 degC is 283.15 K, and a bare 0 is 0 K. Write a difference in K, and freezing as '0 degC'.";
    this.reporter.warn('degrees-as-difference', message, span);
  }

  /** Parts that must share a dimension, in SI, or with `keepsUnit` in the unit of the first. */
  alike(parts: Expression[], noun: string, keepsUnit = false): { nodes: Expression[]; unit?: Unit } {
    const measured = parts.map((part) => this.measure(part));
    const first = measured.find(({ unit }) => unit)?.unit;
    if (!first) return { nodes: measured.map(({ node }) => node) };
    const odd = measured.findIndex(({ unit }) => unit && !isAlike(unit.dimension, first.dimension));
    if (odd >= 0) {
      const [before, here] = [first, measured[odd].unit ?? first].map(({ dimension }) => describeDimension(dimension));
      throw mismatch(
        `These ${noun} do not go together: the first is ${before} and this one ${here}.${this.adviceOn(parts)}`,
        parts[odd],
      );
    }
    const unit = keepsUnit && first.text ? first : siUnit(first.dimension);
    return { nodes: measured.map((each) => inUnit(each, unit)), unit };
  }

  private measureName(reference: Reference): Measured {
    const { name, suffix } = reference;
    const node = this.withPlainParts(reference);
    if (this.dummies.includes(name)) return { node, unit: PLAIN };
    if (!this.declarations.has(name)) return { node, unit: name === 'Infinity' ? undefined : PLAIN };
    return { node, unit: !suffix || OWN_SUFFIX.test(suffix) ? this.units.get(name) : PLAIN };
  }

  private measureSample(sample: Sample): Measured {
    const target = this.measureName(sample.target);
    const clock = this.units.get(this.time) ?? PLAIN;
    const time = sample.time && this.valueIn(sample.time, clock, `'${this.time}'`);
    const node = { ...sample, target: target.node as Reference, time };
    if (sample.order === 0 || !target.unit) return { node, unit: target.unit };
    const unit = times(target.unit, raised(clock, -sample.order));
    const per = sample.order === 1 ? clock.text : `${clock.text}^${sample.order}`;
    const isSimple = [target.unit.text, clock.text].every((text) => /^\p{L}+$/u.test(text)) && !target.unit.offset;
    return { node, unit: { ...unit, text: isSimple ? `${target.unit.text}/${per}` : '' } };
  }

  /** A value for a name, which `owner` quotes. */
  valueIn(node: Expression, unit: Unit, owner: string): Expression {
    const value = this.measure(node);
    if (value.unit && !isAlike(value.unit.dimension, unit.dimension)) {
      const [needed, given] = [unit, value.unit].map(({ dimension }) => describeDimension(dimension));
      throw mismatch(`${owner} is ${needed}, but this is ${given}.`, node);
    }
    if (unit.offset)
      this.warnOfDegrees(
        [node, { kind: 'quantity', ...placeOf(node), value: numberOf(1, node), unit: { ...unit, ...placeOf(node) } }],
        node,
      );
    return inUnit(value, unit);
  }

  private measureChain(chain: Chain): Measured {
    if (chain.operators.some((operator) => ['+', '-', 'less', 'mod'].includes(operator))) {
      const { nodes, unit } = this.alike(chain.operands, 'terms');
      const isPure = !chain.operators.includes('mod') || chain.operators.length === 1 || !unit?.text;
      if (!isPure) throw mismatch("Put brackets round the 'mod' of values that have units.", chain);
      return { node: { ...chain, operands: nodes }, unit };
    }
    if (chain.operators.includes('div')) return { node: this.withPlainParts(chain), unit: PLAIN };
    const written = chain.operands.map((operand) => this.measure(operand));
    const isPerDegree = written.some(({ unit }) => unit && !unit.offset && /deg[CF]|°[CF]/.test(unit.text));
    chain.operands.forEach((operand, k) => {
      if (!written[k].unit?.offset || !(isPerDegree || operand.kind === 'quantity')) return;
      const message =
        'In a product this is a temperature from absolute zero, so 10 degC is 283.15 K. Write a difference in K.';
      this.reporter.warn('degrees-as-difference', message, operand);
    });
    // A multiple of one quantity keeps its unit.
    const carriers = written.filter(({ unit }) => !unit || !isPlain(unit));
    const [{ unit: own } = { unit: PLAIN }] = carriers;
    const isMultiple =
      carriers.length <= 1 && !own?.offset && !chain.operators[written.indexOf(carriers[0]) - 1]?.endsWith('/');
    const operands = isMultiple ? written : written.map(inSi);
    const node = { ...chain, operands: operands.map((operand) => operand.node) };
    if (isMultiple || operands.some(({ unit }) => !unit)) return { node, unit: isMultiple ? own : undefined };
    const { dimension } = operands.reduce(
      (product, { unit = PLAIN }, k) => times(product, raised(unit, chain.operators[k - 1]?.endsWith('/') ? -1 : 1)),
      PLAIN,
    );
    return { node, unit: siUnit(dimension) };
  }

  private measurePower(
    base: Expression,
    exponent: Expression,
    build: (base: Expression, exponent: Expression) => Expression,
    isRoot = false,
  ): Measured {
    const { node, unit = PLAIN } = inSi(this.measure(base));
    const isTranspose = isBareT(exponent) && !this.declarations.has('T') && !this.dummies.includes('T');
    const built = build(node, this.plain(exponent, 'An exponent is a plain number'));
    if (unit.text === '' || isTranspose) return { node: built, unit };
    const power = writtenValue(exponent);
    if (power !== undefined) return { node: built, unit: siUnit(raised(unit, isRoot ? 1 / power : power).dimension) };
    const message = `This is ${describeDimension(unit.dimension)}, so its power must be a written number. Divide it by a value such as (1 ${unit.text}) first.`;
    throw mismatch(message, base);
  }

  private measureCall(call: Call): Measured {
    const { name } = call;
    const [first, ...rest] = call.arguments;
    const withArguments = (...values: Expression[]): Expression => ({ ...call, arguments: values });
    const power = POWERS.get(name);
    if (power !== undefined && !(name.startsWith('norm') && rest.length === 0)) {
      const { nodes, unit } = this.alike(call.arguments, 'arguments');
      return {
        node: withArguments(...nodes),
        unit: unit || power === 0 ? siUnit(raised(unit ?? PLAIN, power).dimension) : undefined,
      };
    }
    if (name === 'pow' || name === 'dotPow' || name === 'nthRoot')
      return this.measurePower(first, rest[0] ?? numberOf(2, call), withArguments, name === 'nthRoot');
    if (name === 'dot' || name === 'integral') {
      const clock = this.units.get(this.time) ?? PLAIN;
      const parts = call.arguments.map((argument) => inSi(this.measure(argument)));
      const [left, right] = [parts[0].unit, name === 'dot' ? parts[1].unit : clock];
      return { node: withArguments(...parts.map(({ node }) => node)), unit: left && right && times(left, right) };
    }
    if (REDUCTIONS.has(name)) {
      const { node, unit } = inSi(this.measure(first));
      return { node: withArguments(node, ...rest.map((each) => this.plain(each))), unit };
    }
    const values = call.arguments.map((argument) => this.plain(argument, `${name} takes a plain number`));
    return { node: withArguments(...values), unit: name === 'zeros' ? undefined : PLAIN };
  }
}
