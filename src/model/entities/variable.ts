import type { Span } from '../../language/source';
import type { Expression, VarDeclaration } from '../../language/syntax';
import type { Scope } from '../compile/scope';
import { commonDimension, compileSet } from '../compile/set-expressions';
import { compileTerm } from '../compile/terms';
import { asNumber, compileNumber } from '../compile/values';
import { announceChange } from '../dependencies';
import { ModelError, noValueInCommands } from '../errors';
import type { NodeId } from '../../graph/graph';
import type { Variables } from '../model';
import type { Answer } from '../outcome';
import type { Tuple } from '../sets/members';
import { RangeSet } from '../sets/set-value';
import { Entity } from './entity';
import { Memo } from './memo';
import { Store } from './store';

type Side = 'lower' | 'upper';

const NO_BOUND = { lower: -Infinity, upper: Infinity };

/** The least or greatest member of the set that a relaxed variable is declared `in`. */
function compileExtreme(side: Side, expression: Expression, scope: Scope): () => number {
  const { dimension, evaluate } = compileSet(expression, scope);
  commonDimension(1, dimension, expression);
  return () => {
    const set = evaluate();
    let extreme = -NO_BOUND[side];
    const stride = set instanceof RangeSet ? Math.max(1, set.size - 1) : 1;
    for (let position = 0; position < set.size; position += stride) {
      scope.context.budget.step(expression);
      const member = asNumber(set.member(position, 0), expression, scope);
      extreme = side === 'lower' ? Math.min(extreme, member) : Math.max(extreme, member);
    }
    return extreme;
  };
}

/** A decision variable, or a family of them. */
export class Variable extends Entity<VarDeclaration> {
  readonly kind = 'variable';
  /** The index of its first member in the model. The variables are the graph's first nodes, in order. −1 if it is not in the problem. */
  offset = -1;
  /** Why it has no place in the model. */
  fault: ModelError | undefined;
  /** The last command that gave it a value. */
  assignedAt: Span | undefined;
  private values: Store<number> | undefined;
  /** What data statements gave, for `reset_initial_guesses` to go back to. */
  private given: Store<number> | undefined;
  private reducedCosts: Store<number> | undefined;
  private initial: Memo<number> | undefined;
  private bounds: Partial<Record<Side, Memo<number>>> | undefined;
  private dataDefault: number | undefined;
  /** Set by `fill`, so that a random start is not drawn again for a later reader. */
  private start: Float64Array | undefined;
  /** An unknown function's starts are formulas in the time, which wait for the graph. */
  readonly guesses: ((visit: (position: number, node: NodeId) => void) => void)[] = [];
  private term: (() => NodeId) | undefined;

  /** One closure for every use of a scalar, since a model may have hundreds of thousands of uses. */
  scalarTerm(): () => NodeId {
    return (this.term ??= () => this.nodeAt(0));
  }

  nodeAt(position: number): NodeId {
    if (this.fault) throw this.fault;
    if (this.offset >= 0) return this.offset + position;
    const value = this.valueAt(position);
    if (Number.isFinite(value)) return this.context.terms.constant(value);
    throw new ModelError(
      'undefined-value',
      `${this.nameAt(position)} is held at ${value}, but must be finite.`,
      this.declaration.name,
    );
  }

  /** The current value. Once it has been read, it no longer follows the initial expression. */
  valueAt(position: number): number {
    if (this.declaration.during) throw noValueInCommands(this.name, this.declaration.name);
    return this.ownValueAt(position);
  }

  /** Later ones win. */
  visitGuesses(visit: (position: number, node: NodeId) => void): void {
    const { during, initial = this.declaration.default } = this.declaration;
    const term = during && initial && compileTerm(initial, this.newScope());
    for (let position = 0; term && position < this.domain().size; position++) {
      this.bind(position);
      visit(position, term());
    }
    for (const guess of this.guesses) guess(visit);
  }

  private ownValueAt(position: number): number {
    this.readings?.note(position);
    if (this.start) return this.start[this.offset + position];
    this.values ??= new Store(this, true);
    let value = this.values.get(position);
    if (value === undefined) this.values.set(position, (value = this.initialAt(position)));
    return value;
  }

  boundAt(side: Side, position: number): number {
    const expression = this.declaration[side];
    let bound = NO_BOUND[side];
    if (expression) bound = ((this.bounds ??= {})[side] ??= new Memo(this, expression, compileNumber)).get(position);
    if (this.declaration.integrality?.type !== 'binary') return bound;
    return side === 'lower' ? Math.max(bound, 0) : Math.min(bound, 1);
  }

  assign(position: number, value: number): void {
    (this.values ??= new Store(this, true)).set(position, value);
    this.announceAssigned(position);
  }

  addData(subscripts: Tuple, value: number, span: Span): void {
    (this.values ??= new Store(this, true)).addData(subscripts, value, span);
    (this.given ??= new Store(this, true)).addData(subscripts, value, span);
    announceChange(this);
  }

  setDataDefault(value: number): void {
    this.dataDefault = value;
    announceChange(this);
  }

  resetData(): void {
    this.values = this.given = this.dataDefault = this.initial = this.assignedAt = this.reducedCosts = undefined;
    announceChange(this);
  }

  get mayHaveWrittenStart(): boolean {
    return Boolean(this.reducedCosts ?? this.values ?? this.declaration.initial ?? this.declaration.default);
  }

  /** Where a member's start is written. Undefined when it has none but 0. */
  startSpan(position: number): Span | undefined {
    const { declaration, values } = this;
    if (this.reducedCosts) return this.assignedAt;
    if (values?.get(position) === undefined) return declaration.initial ?? declaration.default;
    return values.spanAt(position) ?? (declaration.indexing ? declaration.name : this.assignedAt);
  }

  setFixed(position: number, isFixed: boolean): void {
    if (isFixed) this.ownValueAt(position);
    this.context.problem.standingOf(this).setOut(position, isFixed);
  }

  reducedCostAt(position: number): number {
    return this.reducedCosts?.get(position) ?? 0;
  }

  /** Takes its members' values from a solve. A fixed member keeps its own, to the last digit. */
  accept(rows: Answer['variables'], round: (value: number) => number): void {
    const { offset, start } = this;
    const fixed = this.context.problem.exceptionsTo(this);
    this.start = undefined;
    announceChange(this);
    if (!start || this.declaration.during) return;
    // A start from a solve counts as written only if the one before it was.
    if (this.domain().size > 0) this.assignedAt ??= this.startSpan(0);
    this.reducedCosts ??= new Store(this, true);
    for (let position = 0; position < this.domain().size; position++) {
      const { value = null, shadowPrice } = rows.at(offset + position) ?? {};
      this.assign(position, value === null || fixed?.isOut(position) ? start[offset + position] : round(value));
      this.reducedCosts.set(position, shadowPrice ?? 0);
    }
  }

  /** Writes the bounds and start of every member. */
  fill({ lower, upper, start }: Pick<Variables, 'lower' | 'upper' | 'start'>): void {
    const { declaration, offset, values } = this;
    const fixed = this.context.problem.exceptionsTo(this);
    const { size } = this.domain();
    const lowerBound = this.compileBound('lower');
    const upperBound = this.compileBound('upper');
    const initial = declaration.during ? undefined : (declaration.initial ?? declaration.default);
    const initialValue = this.dataDefault ?? (initial ? this.compileAttribute(initial, true) : 0);
    const needsIndex = [lowerBound, upperBound, initialValue].some((attribute) => typeof attribute !== 'number');
    const unfixed = Number(this.context.option('reset_initial_guesses')) ? this.given : values;
    values?.arrange();
    unfixed?.arrange();
    const areAlike = !needsIndex && !values && !unfixed && !fixed;
    // The first member is checked for them all.
    for (let position = 0; position < (areAlike ? Math.min(1, size) : size); position++) {
      this.context.budget.step(declaration);
      if (needsIndex) this.bind(position);
      const isFixed = fixed?.isOut(position);
      let value =
        (isFixed ? values : unfixed)?.get(position) ??
        (typeof initialValue === 'number' ? initialValue : initialValue());
      // Scripts set a variable to Infinity to say that it has no value yet.
      if (Math.abs(value) === Infinity && !isFixed && this.context.outcome.solves > 0) value = 0;
      if (!Number.isFinite(value)) {
        const message = `The start value of ${this.nameAt(position)} is ${value}, but it must be finite.`;
        throw new ModelError('undefined-value', message, values?.spanAt(position) ?? declaration.name);
      }
      const index = offset + position;
      lower[index] = typeof lowerBound === 'number' ? lowerBound : lowerBound();
      upper[index] = typeof upperBound === 'number' ? upperBound : upperBound();
      if (isFixed) lower[index] = upper[index] = value = this.fixedWithin(position, value, lower[index], upper[index]);
      start[index] = value;
    }
    if (areAlike) for (const column of [lower, upper, start]) column.fill(column[offset], offset, offset + size);
    this.start = start;
  }

  /** AMPL moves a variable that is fixed outside its bounds to the nearer one, unless an option says not to. */
  private fixedWithin(position: number, value: number, lower: number, upper: number): number {
    const { context } = this;
    const nearest = Math.max(lower, Math.min(upper, value));
    if (nearest === value || lower > upper || context.option('project_fixed_vars') === '0') return value;
    const isMoved = context.dialect === 'ampl';
    const outcome = isMoved
      ? `so it is held at ${nearest}, as in AMPL. 'option project_fixed_vars 0;' keeps the value`
      : 'which are then ignored';
    if (Math.abs(nearest - value) > 1e-9 * Math.abs(nearest) || !isMoved)
      context.warn(
        'fixed-outside-bounds',
        `${this.nameAt(position)} is fixed at ${value}, outside its bounds, ${outcome}.`,
        this.declaration.name,
      );
    return isMoved ? nearest : value;
  }

  private initialAt(position: number): number {
    const expression = this.declaration.initial ?? this.declaration.default;
    if (this.dataDefault !== undefined || !expression) return this.dataDefault ?? 0;
    if (expression.kind === 'number') return expression.value;
    return (this.initial ??= new Memo(this, expression, compileNumber, true)).get(position);
  }

  /** Most attributes are plain numbers, which need no compiling. */
  private compileAttribute(expression: Expression, readsVariables: boolean): number | (() => number) {
    return expression.kind === 'number' ? expression.value : compileNumber(expression, this.newScope(readsVariables));
  }

  private compileBound(side: Side): number | (() => number) {
    const { declaration } = this;
    const expression = declaration[side];
    const written = expression ? this.compileAttribute(expression, false) : NO_BOUND[side];
    const isBinary = declaration.integrality?.type === 'binary';
    if (!isBinary && !declaration.in) return written;
    const tighter = side === 'lower' ? Math.max : Math.min;
    const ofType = isBinary ? Number(side === 'upper') : NO_BOUND[side];
    const ofSet = declaration.in && compileExtreme(side, declaration.in, this.newScope());
    return () => tighter(typeof written === 'number' ? written : written(), ofType, ofSet?.() ?? ofType);
  }
}
