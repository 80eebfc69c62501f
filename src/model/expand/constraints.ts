import { addMembers, LONG_FAMILY } from '../compile/repetition';
import type { Scope } from '../compile/scope';
import { originOf } from '../compile/terms';
import { isUniform, isWholeRange } from '../compile/uniformity';
import type { Context } from '../context';
import type { Constraint } from '../entities/constraint';
import { limitError } from '../errors';
import type { NodeId } from '../../graph/graph';
import { LIMITS } from '../limits';
import type { Choice, Constraints, Model } from '../model';
import type { Pair } from '../../graph/problem';
import { ProductSet, type SetValue } from '../sets/set-value';
import { warnOfRows } from '../warnings/limits';
import { compileClaim, type ValuesOf } from './claims';
import { compileComplementarity } from './complementarity';
import { Naming } from './naming';
import { comparisonOf, Side } from './side';

type Relation = '<=' | '=' | '>=';

const lastFactorOf = (set: SetValue): SetValue => (set instanceof ProductSet ? lastFactorOf(set.right) : set);

class Rows {
  private readonly naming = new Naming();
  private readonly body: number[] = [];
  private readonly lower: number[] = [];
  private readonly upper: number[] = [];
  private readonly reversed: number[] = [];
  private pairs: Map<NodeId, Pair> | undefined;

  readonly choices: Choice[] = [];

  constructor(
    private readonly context: Context,
    private readonly valuesOf: ValuesOf,
  ) {}

  get count(): number {
    return this.body.length;
  }

  addFamily(family: Constraint): void {
    const { declaration } = family;
    const { size } = family.domain();
    if (size === 0) return;
    if (this.body.length + size > LIMITS.constraints) {
      throw limitError(`With ${family.name}, the model has too many constraints`, LIMITS.constraints, declaration);
    }
    const scope = family.newScope();
    if (declaration.isLogical) return this.addChoices(family, scope);
    const sides = declaration.sides.map((side) => new Side(side, scope));
    const [left, middle, right] = sides;
    const [relation, secondRelation] = declaration.relations;
    const origin = originOf(declaration, scope);
    const { complement } = declaration;
    const condition = complement && compileComplementarity(declaration, complement, sides, scope);
    if (!condition && !right && this.addUniformFamily(family, [left, middle], origin, scope)) return;
    for (let position = 0; position < size; position++) {
      this.context.budget.step(declaration);
      if (family.isDropped(position)) continue;
      family.bind(position);
      for (let side = 0; side < sides.length; side++) sides[side].evaluate();
      if (condition) {
        const { body, lower, upper, pair } = condition();
        if (pair) (this.pairs ??= new Map()).set(body, pair);
        this.addRow(body, lower, upper, false);
        this.naming.add(family, position);
      } else if (!right) {
        this.addRelation(left, relation, middle, origin, scope);
        this.naming.add(family, position);
      } else if (relation === '=' || relation !== secondRelation) {
        throw scope.error('invalid-range', 'A three-sided constraint needs "<=" twice or ">=" twice', declaration);
      } else {
        const [low, high] = relation === '<=' ? [left, right] : [right, left];
        if (low.isConstant && high.isConstant) {
          this.addRow(middle.asBody(), low.value, high.value, false);
          this.naming.add(family, position);
          continue;
        }
        if (this.context.dialect === 'ampl') {
          const message = 'The outer sides of a three-sided constraint cannot hold variables; write two constraints';
          throw scope.error('invalid-range', message, (left.isConstant ? right : left).expression);
        }
        this.addRelation(middle, '>=', low, origin, scope);
        this.naming.add(family, position, 1, '.lower');
        this.addRelation(middle, '<=', high, origin, scope);
        this.naming.add(family, position, 1, '.upper');
      }
    }
  }

  /** False, with nothing added, unless the rows are one pattern along the last index. */
  private addUniformFamily(family: Constraint, sides: Side[], origin: number, scope: Scope): boolean {
    const { context, body, lower, upper, reversed } = this;
    const { declaration, dummies } = family;
    const run = lastFactorOf(family.domain());
    if (run.size < LONG_FAMILY || !isWholeRange(run) || context.problem.exceptionsTo(family)) return false;
    if (!sides.every(({ expression }) => isUniform(expression, dummies[dummies.length - 1], scope))) return false;
    for (let first = 0; first < family.domain().size; first += run.size) {
      const probe = (member: number): void => {
        family.bind(first + member);
        for (const side of sides) side.evaluate();
      };
      const add = (member: number): NodeId => {
        probe(member);
        this.addRelation(sides[0], declaration.relations[0], sides[1], origin, scope);
        this.naming.add(family, first + member);
        return body[body.length - 1];
      };
      const extend = (count: number, stride: number): void => {
        const last = body.length - 1;
        for (let k = 1; k <= count; k++) body.push(body[last] + k * stride);
        for (const column of [lower, upper, reversed]) {
          column.length += count;
          column.fill(column[last], last);
        }
        this.naming.add(family, first + run.size - count, count);
      };
      addMembers({ count: run.size, add, probe, extend }, context, declaration);
    }
    return true;
  }

  private addChoices(family: Constraint, scope: Scope): void {
    const { declaration } = family;
    const claimOf = compileClaim(declaration.sides[0], scope, this.valuesOf);
    for (let position = 0; position < family.domain().size; position++) {
      this.context.budget.step(declaration);
      if (family.isDropped(position)) continue;
      family.bind(position);
      const claim = claimOf();
      if (typeof claim !== 'boolean') this.choices.push({ row: this.count, claim });
      this.addRow(this.context.terms.constant(Number(claim === false)), -Infinity, 0, false);
      this.naming.add(family, position);
    }
  }

  finish(): Constraints {
    return {
      ...this.naming.finish(),
      body: new Int32Array(this.body),
      lower: new Float64Array(this.lower),
      upper: new Float64Array(this.upper),
      reversed: new Uint8Array(this.reversed),
      pairs: this.pairs,
    };
  }

  private addRelation(left: Side, relation: Relation, right: Side, origin: number, scope: Scope): void {
    const { body, lower, upper, isReversed } = comparisonOf(left, relation, right, origin, scope);
    this.addRow(body, lower, upper, isReversed);
  }

  private addRow(body: NodeId, lower: number, upper: number, isReversed: boolean): void {
    this.body.push(body);
    this.lower.push(lower);
    this.upper.push(upper);
    this.reversed.push(isReversed ? 1 : 0);
  }
}

export function expandConstraints(
  families: Constraint[],
  valuesOf: ValuesOf,
  context: Context,
): Pick<Model, 'constraints' | 'choices'> {
  const rows = new Rows(context, valuesOf);
  const familyEnds: number[] = [];
  for (const family of families) {
    if (family.hasRows()) context.attempt(family.declaration, () => rows.addFamily(family));
    familyEnds.push(rows.count);
  }
  const constraints = rows.finish();
  if (!context.hasErrors) warnOfRows(constraints, familyEnds, new Set(rows.choices.map(({ row }) => row)), context);
  return { constraints, choices: rows.choices.length > 0 ? rows.choices : undefined };
}
