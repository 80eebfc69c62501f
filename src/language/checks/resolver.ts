import { dataTargets, isOutput } from '../order';
import { isScriptName } from '../script-names';
import type { Command, DataStatement, Declaration, Expression, OutputCommand, Reference, Statement } from '../syntax';
import { expressionsOf, isDeclaration } from '../walk';
import { checkColumnEntries } from './columns';
import { KIND_NAMES } from './declare';
import { NameChecker } from './name-checker';

type Targeted = Extract<Command, { target: Reference }>;

const TARGET_KINDS: Record<Targeted['kind'] | 'start', Declaration['kind'][]> = {
  let: ['var', 'param', 'set', 'constraint'],
  start: ['var'],
  fix: ['var'],
  unfix: ['var'],
  drop: ['constraint', 'objective'],
  restore: ['constraint', 'objective'],
  'select-objective': ['objective'],
};

/** Checks the names in every statement. */
export class Resolver extends NameChecker {
  private branches = 0;

  resolve(statements: Statement[]): void {
    for (const statement of statements) {
      if (statement.kind === 'ignored') continue;
      if (this.pastDummies.size > 0) this.pastDummies.clear();
      this.reporter.about(statement, isOutput(statement), () => {
        if (isDeclaration(statement)) this.resolveDeclaration(statement);
        else if (statement.kind === 'data') this.resolveData(statement);
        else this.resolveCommand(statement);
      });
      if (statement.kind === 'solve' && this.branches === 0) this.reporter.isLenient = true;
    }
  }

  /** A loop, so that a long `else if` chain takes no stack. */
  private resolveIf(command: Command): void {
    let rest: Statement[] = [command];
    this.branches++;
    for (; rest.length === 1 && rest[0].kind === 'if'; rest = rest[0].whenFalse) {
      this.visit(rest[0].condition);
      this.resolve(rest[0].whenTrue);
    }
    this.resolve(rest);
    this.branches--;
  }

  private resolveProblem(command: Extract<Command, { kind: 'problem' | 'solve' }>): void {
    const { problem } = command;
    if (!problem) return;
    this.visitSubscripts(problem);
    if (command.kind === 'solve') {
      if (this.problems.has(problem.name) || this.visible.get(problem.name)?.kind === 'objective') return;
      const message = `'${problem.name}' is not a named problem or an objective.`;
      if (!this.isDoubtful(problem.name)) this.reporter.error('unknown-name', message, problem);
      return;
    }
    this.problems.add(problem.name);
    for (const { indexings, target } of command.items ?? []) {
      const [outer = this.dummies.length] = indexings.map((indexing) => this.enter(indexing));
      if (target.subscripts) this.visit(target);
      else if (!this.visible.has(target.name)) this.reportUnknown(target.name, target, false);
      this.leave(outer);
    }
  }

  private resolveDeclaration(declaration: Declaration): void {
    const { name } = declaration.name;
    this.current = declaration;
    const outer = this.enterStatement(declaration);
    if (!this.visible.has(name) || declaration.reuse) this.visible.set(name, declaration);
    const expressions = expressionsOf(declaration);
    for (let index = 0; index < expressions.length; index++) this.visit(expressions[index]);
    if (declaration.kind === 'var' && declaration.entries) {
      this.visitEntries(declaration);
      checkColumnEntries(declaration, this.visible, this.reporter);
      this.usedInModel.add(declaration);
    }
    this.leave(outer);
    this.current = undefined;
  }

  private resolveData(statement: DataStatement): void {
    for (const target of dataTargets(statement)) {
      if (!this.visible.has(target.value)) this.reportUnknown(target.value, target, false);
    }
  }

  private resolveCommand(command: Command): void {
    const outer = this.enter('indexing' in command ? command.indexing : undefined);
    if ('target' in command) {
      this.resolveTarget(command);
      if ('value' in command) this.visit(command.value);
    } else if (command.kind === 'check') this.visit(command.condition);
    else if (command.kind === 'if') this.resolveIf(command);
    else if (command.kind === 'problem' || command.kind === 'solve') this.resolveProblem(command);
    else if (command.kind === 'option') this.visit(command.computed);
    else if (command.kind === 'output') this.resolveOutput(command);
    else if (command.kind === 'for') this.resolve(command.body);
    else if (command.kind === 'include')
      this.reporter.about(command, this.branches > 0, () => this.resolve(command.statements));
    else if ('names' in command) {
      for (const name of command.names) if (!this.visible.has(name.name)) this.reportUnknown(name.name, name, false);
    } else if (command.kind === 'repeat') {
      this.visit(command.before?.condition);
      this.resolve(command.body);
      this.visit(command.after?.condition);
    }
    this.leave(outer);
  }

  /** Except in `print` and `printf`, an indexed name needs no subscripts. Nor does a file's name. */
  private resolveOutput({ command, items, redirection }: OutputCommand): void {
    const visitWhole = (value: Expression | undefined): void => {
      const whole = value?.kind === 'reference' && !value.subscripts && this.visible.get(value.name);
      if (whole) this.usedInCommands.add(whole);
      else this.visit(value);
    };
    this.visitItems(items, command.startsWith('print') ? undefined : visitWhole);
    visitWhole(redirection);
  }

  private resolveTarget(command: Targeted): void {
    const { target } = command;
    const verb = command.kind === 'let' && command.isStart ? 'start' : command.kind;
    const declaration = this.visible.get(target.name);
    this.visitSubscripts(target);
    const isDummy = this.dummies.includes(target.name);
    if (!declaration && isScriptName(target.name)) return;
    if (!declaration && !isDummy && !this.builtins.constants.has(target.name)) {
      return this.reportUnknown(target.name, target, false);
    }
    if (!declaration || isDummy || (!target.suffix && !TARGET_KINDS[verb].includes(declaration.kind))) {
      const actual = isDummy ? 'a dummy index' : declaration ? KIND_NAMES[declaration.kind] : 'a constant';
      const word = verb === 'select-objective' ? 'objective' : verb;
      return this.reporter.error(
        'wrong-kind',
        `'${target.name}' is ${actual}, so '${word}' does not apply to it.`,
        target,
      );
    }
    // `fix x`, `drop c` and `start x = 1` apply to every member.
    if (target.subscripts || verb === 'let' || verb === 'start') this.checkSubscripts(target, declaration);
  }
}
