import type { Expression, Indexing, IndexingItem } from '../../language/syntax';
import type { Budget } from '../budget';
import { ModelError, plural } from '../errors';
import { ListedSet } from '../sets/listed-set';
import type { Member } from '../sets/members';
import { SetAlgebra } from '../sets/set-algebra';
import { SCALAR, type SetValue } from '../sets/set-value';
import { TupleTable } from '../sets/tuple-table';
import { compileCondition } from './conditions';
import { compileLookup, type Lookup } from './lookup';
import { compileNarrowing, compilePin, type Narrowing } from './narrowing';
import { LONG_FAMILY } from './repetition';
import { countUses, Dummy, type Scope } from './scope';
import { compileSet, isLiteral } from './set-expressions';
import { compileMember } from './values';

/** Called with the dummies set. A true result ends the loop. */
export type Visitor = () => unknown;

type RunTaker = (dummy: Dummy, set: SetValue) => boolean;

/** One `pattern in set` of an indexing. */
interface Level {
  set: () => SetValue;
  dummies: Dummy[];
  /** The column of the set that each dummy takes. */
  columns: number[];
  /** In a slice, the members that the other columns must have. */
  slice?: ((() => Member | undefined) | undefined)[];
  narrowing?: Narrowing;
  lookup?: Lookup;
}

/** A lone name is always new. In a tuple, a name that already means something makes a slice. */
function freshName(part: Expression, isAlone: boolean, scope: Scope): string | undefined {
  if (part.kind !== 'reference' || part.subscripts || part.suffix) return undefined;
  if (isAlone) return part.name;
  const entity = part.isUndeclared ? undefined : scope.entity(part.name);
  return scope.dummy(part.name) || (entity?.kind === 'param' && !entity.declaration.indexing) ? undefined : part.name;
}

function compileLevel(item: IndexingItem, scope: Scope): Level {
  const { dimension, evaluate: set } = compileSet(item.set, scope);
  const { pattern } = item;
  if (!pattern) {
    const columns = Array.from({ length: dimension || 1 }, (_, column) => column);
    return { set, columns, dummies: columns.map(() => new Dummy(undefined)) };
  }
  if (dimension !== 0 && dimension !== pattern.length) {
    const message = `The members of this set have ${plural(dimension, 'component')}, but the index has ${pattern.length}.`;
    throw new ModelError('dimension-mismatch', message, item);
  }
  const level: Level = { set, dummies: [], columns: [] };
  const slice = pattern.map((part, column) => {
    const name = freshName(part, pattern.length === 1, scope);
    if (name === undefined) return compileMember(part, scope);
    level.dummies.push(new Dummy(name, pattern.length === 1 ? set : undefined));
    level.columns.push(column);
    return undefined;
  });
  return level.dummies.length < pattern.length ? { ...level, slice } : level;
}

/** A compiled indexing expression. */
export class Loop {
  /** The scope inside it. */
  readonly scope: Scope;
  /** One for each component of the tuples that it gives. */
  readonly dummies: Dummy[] = [];
  private readonly levels: Level[] = [];
  private readonly condition?: () => boolean;
  /** No set depends on an earlier dummy and none is sliced. */
  private readonly isProduct: boolean;
  private readonly budget: Budget;

  constructor(
    private readonly indexing: Indexing,
    outer: Scope,
  ) {
    this.budget = outer.context.budget;
    // In `sum {1, 2, 3}` the braces are the set itself.
    const whole = { ...indexing, set: { ...indexing, condition: undefined } };
    let scope = outer;
    for (const item of isLiteral(whole.set, outer) && !isGuard(indexing) ? [whole] : indexing.items) {
      const level = compileLevel(item, scope);
      this.levels.push(level);
      this.dummies.push(...level.dummies);
      scope = scope.with(level.dummies);
    }
    this.scope = scope;
    this.isProduct = countUses(this.dummies) === 0 && this.levels.every((level) => !level.slice);
    if (!indexing.condition) return;
    this.condition = compileCondition(indexing.condition, scope);
    for (const level of this.levels) this.narrow(level, indexing.condition);
    const innermost = this.levels.at(-1);
    if (innermost && !innermost.slice && !innermost.narrowing)
      innermost.lookup = compileLookup(indexing.condition, innermost.dummies, scope);
  }

  /** Visits every tuple. `takeRun` may do so itself for all the values of the last dummy, and then gives true. */
  forEach(visit: () => void, takeRun?: RunTaker): void {
    const isSizeKnown =
      this.isProduct && this.levels.length > 1 && this.levels.every((level) => !level.narrowing && !level.slice);
    if (isSizeKnown) this.budget.expect(this.product().size, this.indexing);
    this.run(0, visit, false, takeRun);
  }

  /** Visits tuples until the visitor gives a true result, and says whether it did. */
  some(visit: Visitor): boolean {
    return this.run(0, visit, true);
  }

  /** The tuples as a set. Only a filtered or dependent indexing has to list them. */
  toSet(): SetValue {
    if (this.isProduct && !this.condition) return this.product();
    const algebra = new SetAlgebra(this.budget, this.indexing);
    const table = new TupleTable(this.dummies.length);
    const tuple: Member[] = [];
    this.forEach(() => {
      for (let column = 0; column < this.dummies.length; column++) tuple[column] = this.dummies[column].value;
      algebra.add(table, tuple);
    });
    return new ListedSet(table);
  }

  private narrow(level: Level, condition: Expression): void {
    const { dummies, columns } = level;
    const unsettled = this.dummies.slice(this.dummies.indexOf(dummies[0])).map((dummy) => dummy.name);
    dummies.forEach(({ name }, part) => {
      if (unsettled.lastIndexOf(name) !== part) return;
      const names = [name, ...unsettled];
      if (dummies.length === 1 && !level.slice) level.narrowing = compileNarrowing(condition, names, this.scope);
      else {
        const pin = compilePin(condition, names, this.scope);
        if (pin) (level.slice ??= columns.map(() => undefined))[columns[part]] = pin;
      }
    });
  }

  private product(): SetValue {
    const algebra = new SetAlgebra(this.budget, this.indexing);
    const sets = this.levels.map((level) => level.set());
    return sets.length === 0 ? SCALAR : sets.reduce((left, right) => algebra.apply('cross', left, right));
  }

  private run(depth: number, visit: Visitor, mayStop: boolean, takeRun?: RunTaker): boolean {
    const { budget, condition, indexing, levels } = this;
    if (levels.length === 0) return (!condition || condition()) && Boolean(visit()) && mayStop;
    const { set: evaluate, dummies, columns, slice, narrowing, lookup } = levels[depth];
    const set = evaluate();
    if (set.size === 0) return false;
    const pattern = slice?.map((member) => member?.());
    const positions = pattern ? set.matches(pattern, 0) : mayStop ? undefined : lookup?.(set);
    const narrowed = narrowing?.(set);
    const from = narrowed ? narrowed[0] : 0;
    const to = narrowed ? narrowed[1] : positions ? positions.length : set.size;
    if (!mayStop) budget.expect(to - from, indexing);
    const isInnermost = depth === levels.length - 1;
    if (isInnermost && !condition && !slice && to >= LONG_FAMILY && takeRun?.(dummies[0], set)) return false;
    for (let index = from; index < to; index++) {
      budget.step(indexing);
      const position = positions ? positions[index] : index;
      for (let part = 0; part < dummies.length; part++) dummies[part].value = set.member(position, columns[part]);
      const result = isInnermost
        ? (!condition || condition()) && visit()
        : this.run(depth + 1, visit, mayStop, takeRun);
      if (mayStop && result) return true;
    }
    return false;
  }
}

/** `{if condition}`: one empty tuple, or none. */
function isGuard(indexing: Indexing): boolean {
  return indexing.items.length === 0 && indexing.condition !== undefined;
}

/** A loop over an indexing that may be absent, in which case it runs once. */
export function optionalLoop(indexing: Indexing | undefined, scope: Scope): Pick<Loop, 'scope' | 'forEach'> {
  return indexing ? new Loop(indexing, scope) : { scope, forEach: (visit) => visit() };
}
