import { plainValue } from '../../language/nodes';
import type { Span } from '../../language/source';
import type { Column } from '../../language/spreadsheet/columns';
import type { Expression, MatrixEntry, ParamDeclaration, Supplied } from '../../language/syntax';
import { COMPARISONS, compileMembership } from '../compile/conditions';
import type { Scope } from '../compile/scope';
import { compileMember, compileNumber } from '../compile/values';
import { describeSupplied, Misfit } from '../data/supplied';
import { announceChange } from '../dependencies';
import { ModelError } from '../errors';
import { formatMember, type Member } from '../sets/members';
import type { Place } from './built-in';
import { Valued } from './valued';

/** Gives the requirement that a value breaks. */
type Requirement = (value: Member) => string | undefined;

export class Param extends Valued<ParamDeclaration, Member> {
  readonly kind = 'param';
  /** For `_var`, `_con` and `_obj`: the member of the model that one of theirs stands for. */
  readonly placeOf?: (position: number) => Place;
  /** Whether it is a column that has been used as a set. */
  namesGroups = false;
  private labels?: { found: ReturnType<Column['labels']> };
  /** The fractions that `let` gave to an integer param. Each has had its warning. */
  private readonly excused = new Set<Member>();

  /** Looking a number up in a written matrix is quicker than remembering it. */
  protected override get isLookedUp(): boolean {
    const { value, conditions, type } = this.declaration;
    const isPlain = (entry: MatrixEntry): boolean => typeof entry === 'number' || plainValue(entry) !== undefined;
    return !type && conditions.length === 0 && value?.kind === 'entry' && value.rows.every((row) => row.every(isPlain));
  }

  compile(expression: Expression, scope: Scope): () => Member {
    return this.declaration.type === 'symbolic' ? compileMember(expression, scope) : compileNumber(expression, scope);
  }

  protected readSupplied(value: Supplied): Member {
    const isSymbolic = this.declaration.type === 'symbolic';
    if (typeof value === 'number' || (isSymbolic && typeof value === 'string')) return value;
    throw new Misfit(`is ${describeSupplied(value)}, but must be one ${isSymbolic ? 'string or ' : ''}number`);
  }

  /** The right side of a `let`. */
  compileAssigned(expression: Expression, scope: Scope): () => Member {
    const evaluate = this.compile(expression, scope);
    if (this.declaration.type !== 'integer') return evaluate;
    return () => {
      const value = evaluate();
      if (value === Math.floor(Number(value))) return value;
      const message = `${this.name} is declared integer, but this gives it ${formatMember(value)}, which is used as it is.`;
      this.context.warn('not-an-integer', message, expression);
      this.excused.add(value);
      return value;
    };
  }

  override valueAt(position: number, use: Span): Member {
    const values = this.declaration.column?.values;
    if (!values || this.supplied?.get(position) !== undefined) return super.valueAt(position, use);
    if ('code' in values) throw new ModelError(values.code, values.message, values.span);
    return values[position];
  }

  /** A column's value where it may be text. */
  labelAt(position: number, use: Span): Member {
    const labels = (this.labels ??= { found: this.declaration.column?.labels() }).found;
    if (labels && 'code' in labels) throw new ModelError(labels.code, labels.message, labels.span);
    return labels ? labels[position] : this.valueAt(position, use);
  }

  override checkAssignable(span: Span): void {
    const { column } = this.declaration;
    if (!column) return super.checkAssignable(span);
    const message = `${this.name} is a column of ${column.fileName}, so it cannot be given another value.`;
    throw new ModelError('not-assignable', message, span);
  }

  setDataDefault(value: Member, span: Span): void {
    this.checkAssignable(span);
    if (this.declaration.default) {
      throw new ModelError('duplicate-data', `${this.name} already has a default in its declaration.`, span);
    }
    this.dataDefault = value;
    announceChange(this);
  }

  protected compileValidity(scope: Scope): Requirement | undefined {
    const { conditions, type } = this.declaration;
    const requirements = conditions.map(({ operator, operand }): Requirement => {
      if (operator === 'in') {
        const contains = compileMembership(operand, 1, scope);
        return (value) => (contains([value]) ? undefined : 'in the set that its declaration names');
      }
      const evaluate = compileMember(operand, scope);
      return (value) => {
        const bound = evaluate();
        return COMPARISONS[operator](value, bound) ? undefined : `${operator} ${formatMember(bound)}`;
      };
    });
    if (type === 'integer') {
      requirements.push((value) =>
        value === Math.floor(Number(value)) || this.excused.has(value) ? undefined : 'an integer',
      );
    } else if (type === 'binary' || type === 'logical') {
      requirements.push((value) => (value === 0 || value === 1 ? undefined : '0 or 1'));
    }
    if (requirements.length === 0) return undefined;
    return (value) => {
      for (const requirement of requirements) {
        const broken = requirement(value);
        if (broken) return `is ${formatMember(value)}, but it must be ${broken}`;
      }
      return undefined;
    };
  }
}
