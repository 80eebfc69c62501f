import { isOutput, maySolve } from '../../language/order';
import type { Program } from '../../language/program';
import type { Declaration, Statement } from '../../language/syntax';
import { isDeclaration } from '../../language/walk';
import { announceColumns } from '../../model/compile/columns';
import { Scope } from '../../model/compile/scope';
import type { Context } from '../../model/context';
import { readData } from '../../model/data/read-data';
import { createEntity, type AnyEntity } from '../../model/entities/declare';
import { ModelError } from '../../model/errors';
import { compileOutput } from '../output';
import { compileDrop, compileFix, compileLet, type CommandOf } from './assignments';
import { compileCheck } from './check';
import { compileBlock, compileFor, compileIf, compileRepeat, type Action, type Compiler, type Steps } from './control';
import { compileLateInclude } from './late-include';
import { compileChoice, compileObjectiveChoice, compileOption, compileProblem } from './problems';
import { compileClose, compileRead } from './read';
import { compileReadTable } from './read-table';
import { compileDelete, replaceEntity } from './redeclare';

/** Runs statements, and pauses at each `solve`. It never calls a solver. */
export class Script {
  /** They test the data as it is at each solve. */
  readonly checks = new Set<CommandOf<'check'>>();
  hasSolvesLeft = true;

  constructor(
    private readonly program: Program,
    private readonly context: Context,
  ) {}

  /** In order of declaration. */
  get entities(): AnyEntity[] {
    return this.context.declared;
  }

  *run(): Generator<CommandOf<'solve'>, void> {
    const { context } = this;
    const { statements } = this.program;
    const lastSolve = statements.findLastIndex(maySolve);
    for (let index = 0; index < statements.length; index++) {
      const statement = statements[index];
      this.hasSolvesLeft = context.outcome.solves === 0 || index <= lastSolve;
      // Data statements are independent, but a command after a fault would only report its consequences.
      if (context.hasErrors && statement.kind !== 'data' && !isDeclaration(statement)) return;
      try {
        context.budget.step(statement, 8);
        const steps = this.compile(statement, new Scope(context, true))();
        if (steps && (yield* steps)) return;
      } catch (thrown) {
        const fault = context.faultOf(thrown, statement);
        // With no solve left to spoil, the answer stands.
        if (!this.hasSolvesLeft) return context.warn(fault.code, `${fault.message} The script stops here.`, fault.span);
        context.report('error', fault);
        if (fault.isFatal) return;
      }
    }
  }

  private declare(declaration: Declaration): void {
    if (declaration.kind === 'function') return;
    const { entities, declared } = this.context;
    const entity = createEntity(declaration, this.context);
    const old = declaration.reuse && entities.get(entity.name);
    if (old && declaration.reuse === 'replaces') return replaceEntity(old, entity, this.context);
    if (old) throw new ModelError('duplicate-name', `${entity.name} is already declared.`, declaration.name);
    declared.push(entity);
    if (entity.kind === 'variable') announceColumns(entity);
    // A made-up name such as g1 must not hide a name that the user declared.
    const isMadeUp = 'named' in declaration && !declaration.named;
    if (!isMadeUp || !entities.has(entity.name)) entities.set(entity.name, entity);
  }

  private readonly compile: Compiler = (statement, scope) => {
    const { context } = this;
    const fault = this.program.deferred.get(statement);
    const runsWhole = context.options.onOutput !== undefined;
    if (isOutput(statement) && (fault || !runsWhole)) return () => undefined;
    // The test that closes a `repeat` comes after the first solve in it.
    const isRepeat = (statement.kind === 'ignored' ? statement.command : statement.kind) === 'repeat';
    if (fault && (runsWhole || !isRepeat)) throw new ModelError(fault.code, fault.message, fault.span);
    const control = this.compileControl(statement, scope);
    if (control) return control;
    let work: (() => void) | undefined;
    const perform = (): undefined => {
      context.outcome.refresh();
      (work ??= this.compileCommand(statement, scope))();
    };
    return isOutput(statement) ? () => void context.attempt(statement, perform, 'warning') : perform;
  };

  private compileControl(statement: Statement, scope: Scope): Action | undefined {
    switch (statement.kind) {
      case 'include':
        return compileBlock(statement.statements, scope, this.compile);
      case 'late-include':
        return compileLateInclude(statement, scope, this.compile);
      case 'if':
        return compileIf(statement, scope, this.compile);
      case 'for':
        return compileFor(statement, scope, this.compile);
      case 'repeat':
        return compileRepeat(statement, scope, this.compile);
      case 'break':
      case 'continue':
      case 'exit':
        // eslint-disable-next-line require-yield
        return function* (): Steps {
          return statement;
        };
      case 'solve': {
        const choose = statement.problem && compileChoice(statement.problem, scope);
        return function* (): Steps {
          choose?.();
          yield statement;
          return undefined;
        };
      }
      default:
        return undefined;
    }
  }

  private compileCommand(statement: Statement, scope: Scope): () => void {
    const { context } = this;
    if (isDeclaration(statement)) return () => this.declare(statement);
    switch (statement.kind) {
      case 'data':
        return () => readData(statement, context);
      case 'let':
        return compileLet(statement, scope);
      case 'fix':
      case 'unfix':
        return compileFix(statement, scope);
      case 'drop':
      case 'restore':
        return compileDrop(statement, statement.kind === 'drop', scope);
      case 'select-objective':
        return compileObjectiveChoice(statement, scope);
      case 'problem':
        return compileProblem(statement, scope);
      case 'reset-data':
      case 'update-data':
        return () => this.reopenData(statement);
      case 'reset':
        return () => {
          this.checks.clear();
          context.forgetModel();
        };
      case 'reset-options':
        return () => context.problem.options.clear();
      case 'check':
        if (scope.dummies.length > 0 || !this.hasSolvesLeft) return compileCheck(statement, scope);
        return () => this.checks.add(statement);
      case 'option':
        return compileOption(statement, scope);
      case 'output':
        return compileOutput(statement, scope);
      case 'delete':
        return compileDelete(statement, scope);
      case 'read':
        return compileRead(statement, scope);
      case 'read-table':
        return compileReadTable(statement, scope);
      case 'close':
        return compileClose(statement, scope);
      case 'suffix':
        return () => context.suffixes.set(statement.name, statement);
      default:
        return () => undefined;
    }
  }

  private reopenData({ kind, names }: CommandOf<'reset-data' | 'update-data'>): void {
    const named = names.map(({ name }) => this.context.entities.get(name));
    for (const entity of names.length > 0 ? named : this.entities) {
      if (!entity || entity.kind === 'formula' || entity.kind === 'constraint') continue;
      if (kind === 'reset-data') entity.resetData();
      else if (entity.kind !== 'variable') entity.allowNewData();
    }
  }
}
