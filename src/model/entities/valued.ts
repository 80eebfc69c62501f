import type { Span } from '../../language/source';
import type { Expression, ParamDeclaration, SetDeclaration, Supplied } from '../../language/syntax';
import type { Scope } from '../compile/scope';
import { SuppliedValues } from '../data/supplied';
import { announceChange } from '../dependencies';
import { ModelError } from '../errors';
import type { Tuple } from '../sets/members';
import { Entity } from './entity';
import { Memo } from './memo';
import { positionsOf, Store } from './store';

/** A set or a param. A value is computed, or else given by data or `let`, or else the default. The caller's wins over all but `let`. */
export abstract class Valued<D extends SetDeclaration | ParamDeclaration, T> extends Entity<D> {
  /** Bad data is only a warning where nothing reads it. */
  isUsed = false;
  /** A value from the caller, which wins over all others. */
  imposed: T | undefined;
  /** The default that a data statement gave. */
  protected dataDefault: T | undefined;
  private given: Store<T> | undefined;
  private computed: Memo<T> | undefined;
  private lookUp: (() => T) | undefined;
  protected readonly supplied =
    this.declaration.supplied === undefined
      ? undefined
      : new SuppliedValues(this, this.declaration.supplied, (value) => this.readSupplied(value));
  /** The data where the caller has supplied values. It fills their gaps, and may be for other members than theirs. */
  private overridden: Store<T> | undefined;

  /** One member's value, from the caller's. */
  protected abstract readSupplied(value: Supplied): T;

  protected abstract compile(expression: Expression, scope: Scope): () => T;

  /** Gives a function that says what is wrong with a value, or nothing when there are no conditions. */
  protected abstract compileValidity(scope: Scope): ((value: T) => string | undefined) | undefined;

  protected get isLookedUp(): boolean {
    return false;
  }

  valueAt(position: number, use: Span): T {
    this.isUsed = true;
    this.readings?.note(position);
    const value = this.imposed ?? this.givenAt(position) ?? this.dataDefault;
    if (value !== undefined) return value;
    if (this.computed) return this.computed.get(position);
    if (this.lookUp) {
      this.bind(position);
      return this.lookUp();
    }
    const expression = this.declaration.value ?? this.declaration.default;
    if (!expression) {
      const message = `${this.nameAt(position)} has no value: give it one in its declaration or in a data section.`;
      throw new ModelError('missing-data', message, use);
    }
    if (this.isLookedUp) this.lookUp = this.compile(expression, this.newScope());
    else this.computed = new Memo(this, expression, (body, scope) => this.compile(body, scope));
    return this.valueAt(position, use);
  }

  private givenAt(position: number): T | undefined {
    return this.given?.get(position) ?? this.supplied?.get(position) ?? this.overridden?.get(position);
  }

  /** A scalar's value, if it is at hand. Computing it now could fail, or draw a random number. */
  knownValue(): T | undefined {
    if (this.declaration.indexing) return undefined;
    const value = this.imposed ?? this.givenAt(0) ?? this.dataDefault;
    return value ?? (this.computed?.isCurrent() ? this.computed.values[0] : undefined);
  }

  assign(position: number, value: T): void {
    (this.given ??= new Store(this, false)).set(position, value);
    this.announceAssigned(position);
  }

  addData(subscripts: Tuple, value: T, span: Span): void {
    this.checkAssignable(span);
    const store = this.supplied
      ? (this.overridden ??= new Store(this, true, true))
      : (this.given ??= new Store(this, false));
    store.addData(subscripts, value, span);
    announceChange(this);
  }

  /** Computed values go too, so that random ones are drawn again. */
  resetData(): void {
    this.given = this.overridden = this.dataDefault = this.computed = undefined;
    announceChange(this);
  }

  allowNewData(): void {
    this.given?.allowNewData();
  }

  checkAssignable(span: Span): void {
    if (!this.declaration.value) return;
    const message = `${this.name} is defined in its declaration, so it cannot be given another value. Declare it with "default" instead.`;
    throw new ModelError('not-assignable', message, span);
  }

  /** Tests every value that has been given or computed against the declaration's conditions. */
  validate(): void {
    const { computed, dataDefault, declaration, given, imposed, overridden, supplied } = this;
    // The caller's mistake is an error even where nothing reads it.
    if (supplied && this.context.attempt(declaration, () => supplied.arrange())) return;
    if (!given && !supplied && !computed && dataDefault === undefined && imposed === undefined) return;
    given?.arrange();
    const faultOf = this.compileValidity(this.newScope());
    if (!faultOf) return;
    const test = (position: number, value: T | undefined): void => {
      if (value === undefined) return;
      this.context.budget.step(declaration);
      this.bind(position);
      const fault = faultOf(value);
      if (fault === undefined) return;
      const span = given?.spanAt(position) ?? declaration.name;
      throw new ModelError('invalid-data', `${this.nameAt(position)} ${fault}.`, span);
    };
    if (imposed !== undefined) return test(0, imposed);
    for (const values of [given, supplied, overridden])
      for (const position of values?.positions() ?? []) test(position, this.givenAt(position));
    const testUnlessGiven = (position: number, value: T | undefined): void =>
      test(position, this.givenAt(position) === undefined ? value : undefined);
    if (dataDefault !== undefined) {
      const { size } = this.domain();
      this.context.budget.expect(size, declaration);
      for (let position = 0; position < size; position++) testUnlessGiven(position, dataDefault);
    } else if (computed?.isCurrent()) {
      for (const position of positionsOf(computed.values)) testUnlessGiven(position, computed.values[position]);
    }
  }
}
