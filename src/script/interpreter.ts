import { toDigits } from '../digits';
import type { Program } from '../language/program';
import type { Diagnostic, Span } from '../language/source';
import { STOPPED } from '../model/budget';
import { expand } from './build';
import { Script } from './commands/script';
import { Context, type BuildOptions } from '../model/context';
import { ModelError } from '../model/errors';
import type { Model } from '../model/model';
import type { Answer } from '../model/outcome';

/** The problem as it stands at one `solve`. */
export interface Pause {
  model: Model;
  /** Of the `solve`. Absent at the end of a file that has none. */
  span?: Span;
  /** Of a named problem. */
  name?: string;
}

/** Runs a program that has no errors, from one `solve` to the next. Bad input never throws. */
export class Interpreter {
  wasStopped = false;
  private readonly context: Context;
  private readonly script: Script;
  private readonly steps: ReturnType<Script['run']>;
  private objective: string | undefined;

  constructor(program: Program, options: BuildOptions) {
    this.context = new Context(program, options);
    this.script = new Script(program, this.context);
    this.steps = this.script.run();
  }

  get hasSolvesLeft(): boolean {
    return this.script.hasSolvesLeft;
  }

  get diagnostics(): Diagnostic[] {
    return this.context.diagnostics.toSorted((a, b) => a.span.file - b.span.file || a.span.start - b.span.start);
  }

  /** Undefined at the end, after an error, and when stopped. A program that never solves is solved at its end. */
  next(): Pause | undefined {
    const { context } = this;
    try {
      if (context.mustStop()) throw STOPPED;
      const span = this.steps.next().value ?? undefined;
      const hasNothingToSolve = !span && !context.declared.some(({ kind }) => kind === 'variable');
      if (context.hasErrors || (!span && context.outcome.solves > 0) || (hasNothingToSolve && context.options.onOutput))
        return undefined;
      const model = expand(this.script, context);
      const { name } = context.problem;
      this.objective = model.objective?.name;
      return context.hasErrors ? undefined : { model, span, name: name === 'Initial' ? undefined : name };
    } catch (thrown) {
      if (thrown === STOPPED) this.wasStopped = true;
      else if (thrown instanceof ModelError) context.report('error', thrown);
      else throw thrown;
      return undefined;
    }
  }

  option(name: string): string | undefined {
    return this.context.option(name);
  }

  print(text: string): void {
    this.context.print(text);
  }

  /** The variables take the answer's values, and so the next solve starts from them. */
  accept(answer: Answer): void {
    const { context } = this;
    const round = this.rounding();
    const duals = new Map(answer.constraints.map(({ name, shadowPrice }) => [name, shadowPrice ?? 0]));
    const objective = { name: this.objective ?? '', value: answer.objective };
    const solved =
      context.instant && new Map([...answer.variables, objective].map(({ name, value }) => [name, value ?? NaN]));
    context.budget.withoutStopping(() => {
      for (const entity of context.declared) {
        if (entity.kind === 'variable') entity.accept(answer.variables, round);
        else if (entity.kind === 'constraint') entity.accept(duals);
        else if (entity.kind === 'formula')
          entity.accept(this.objective?.replace(/\[.*/s, '') === entity.name ? answer.result : undefined, solved);
      }
    });
    context.problem.result = answer.result;
    context.outcome.record(answer);
    context.renewGraph();
  }

  private rounding(): (value: number) => number {
    const [places, digits] = ['solution_round', 'solution_precision'].map((name) => parseInt(this.option(name) ?? ''));
    if (Math.abs(places) < 20) return (value) => Math.round(value * 10 ** places) / 10 ** places;
    return digits > 0 && digits < 17 ? (value) => toDigits(value, digits) : (value) => value;
  }
}

export interface BuildResult {
  /** Absent after an error, or when the build was stopped. */
  model?: Model;
  diagnostics: Diagnostic[];
}

/** The problem at the first `solve`. */
export function buildModel(program: Program, options: BuildOptions = {}): BuildResult {
  const interpreter = new Interpreter(program, options);
  const model = interpreter.next()?.model;
  return { model, diagnostics: interpreter.wasStopped ? [] : interpreter.diagnostics };
}
