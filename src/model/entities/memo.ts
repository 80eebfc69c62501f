import type { Expression } from '../../language/syntax';
import type { Dummy, Scope } from '../compile/scope';
import { subscribe, Timeline, type Change, type Dependent } from '../dependencies';
import { limitError, ModelError } from '../errors';
import { LIMITS } from '../limits';
import type { SetValue } from '../sets/set-value';
import type { Entity } from './entity';

/** How many definitions may be open on the call stack at once. */
const STACK_DEPTH = 48;
/** Once so many values are known, most of the others will be needed too. */
const DENSE_COUNT = 3000;

/** Thrown to put off a value that lies too deep. It is computed from an empty stack, and its users start again. */
class Deferred {
  constructor(
    readonly memo: Memo<unknown>,
    readonly position: number,
  ) {}
}

/** Lets definitions refer to one another to any depth, on a call stack of fixed depth. */
export class Recursion {
  depth = 0;
  /** Counts the first reads of members that a command may assign. It is 0 until there is one. */
  time = 0;

  /** `first` is computed by the time this returns. */
  resume(first: Deferred, deferred: Deferred): void {
    const waiting = [first, deferred];
    try {
      first.memo.setOpen(first.position, true);
      while (waiting.length > 0) {
        const { memo, position } = waiting[waiting.length - 1];
        try {
          memo.compute(position);
          waiting.pop();
        } catch (thrown) {
          if (!(thrown instanceof Deferred)) throw thrown;
          // It stays open while it waits, so that a cycle of any length is seen.
          memo.setOpen(position, true);
          if (waiting.push(thrown) * STACK_DEPTH > LIMITS.recursionDepth) {
            throw limitError('This recursive definition is too deep', LIMITS.recursionDepth, memo.expression);
          }
        }
      }
    } finally {
      for (const { memo, position } of waiting) memo.setOpen(position, false);
    }
  }
}

/** The values of one expression of a declaration, computed member by member as they are needed. */
export class Memo<T> implements Dependent {
  /** By position. The engine stores a sparse array as a hash table, so a huge domain costs nothing. */
  values: (T | undefined)[] = [];
  private count = 0;
  private timeline: Timeline | undefined;
  private open: boolean[] = [];
  /** So that each user of a faulty value does not compute it again. */
  private faults: Map<number, ModelError> | undefined;
  /** The domain that the positions refer to. Undefined while the memo is empty. */
  private domain: SetValue | undefined;
  private readonly evaluate: () => T;
  private readonly scope: Scope;
  private readonly dummies: Dummy[];

  constructor(
    private readonly entity: Entity,
    readonly expression: Expression,
    compile: (expression: Expression, scope: Scope) => () => T,
    readsVariables = false,
  ) {
    this.scope = entity.newScope(readsVariables);
    this.evaluate = compile(expression, this.scope);
    this.dummies = entity.dummies.concat(this.scope.findings.dummies);
  }

  get(position: number): T {
    if (this.domain !== this.entity.domain()) this.begin();
    return this.values[position] ?? this.obtain(position);
  }

  discard(since: number): Change | undefined {
    if (!this.domain) return undefined;
    if (since === 0 || this.faults) {
      this.domain = undefined;
      return { source: this.entity, since: 0 };
    }
    const stale = this.timeline?.takeSince(since) ?? [];
    for (const position of stale) this.values[position] = undefined;
    this.count -= stale.length;
    subscribe(this, this.scope.findings.sources);
    return stale.length > 0 ? { source: this.entity, since } : undefined;
  }

  /** Whether `values` is still true. */
  isCurrent(): boolean {
    return this.domain === this.entity.domain();
  }

  setOpen(position: number, isOpen: boolean): void {
    this.open[position] = isOpen;
  }

  compute(position: number): T {
    const { dummies, entity, expression } = this;
    const { budget, recursion } = entity.context;
    // The declaration's dummies may be in use further up the stack.
    const saved = dummies.length > 0 ? dummies.map((dummy) => dummy.value) : undefined;
    this.open[position] = true;
    recursion.depth++;
    try {
      budget.step(expression);
      entity.bind(position);
      const value = this.evaluate();
      budget.checkStored(++this.count, expression);
      if (this.count === DENSE_COUNT) this.makeRoom();
      if (recursion.time > 0) (this.timeline ??= new Timeline()).add(position, recursion.time);
      return (this.values[position] = value);
    } catch (thrown) {
      if (thrown instanceof ModelError) (this.faults ??= new Map()).set(position, thrown);
      throw thrown;
    } finally {
      recursion.depth--;
      this.open[position] = false;
      if (saved) for (let index = 0; index < saved.length; index++) dummies[index].value = saved[index];
    }
  }

  /** A matrix that is read by columns would stay a hash table for most of the way. */
  private makeRoom(): void {
    const { size } = this.entity.domain();
    if (size > DENSE_COUNT ** 2) return;
    this.values = Object.assign(new Array<T | undefined>(size), this.values);
    this.open = Object.assign(new Array<boolean>(size), this.open);
  }

  private begin(): void {
    const domain = this.entity.domain();
    if (!this.domain || !domain.continues(this.domain)) {
      this.values = [];
      this.open = [];
      this.count = 0;
      this.faults = this.timeline = undefined;
    }
    this.domain = domain;
    subscribe(this, this.scope.findings.sources);
  }

  private obtain(position: number): T {
    const fault = this.faults?.get(position);
    if (fault) throw fault;
    if (this.open[position]) throw this.entity.circular(this.entity.nameAt(position), this.expression);
    const { recursion } = this.entity.context;
    if (recursion.depth >= STACK_DEPTH) throw new Deferred(this, position);
    if (recursion.depth > 0) return this.compute(position);
    try {
      return this.compute(position);
    } catch (thrown) {
      if (!(thrown instanceof Deferred)) throw thrown;
      recursion.resume(new Deferred(this, position), thrown);
      return this.get(position);
    }
  }
}
