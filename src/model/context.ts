import { builtinsOf, type Builtins } from '../language/builtins';
import type { Program } from '../language/program';
import type { Diagnostic, Dialect, Severity, Span } from '../language/source';
import { Budget } from './budget';
import type { Instant } from './instant';
import { Problem } from './problem';
import { Input } from './data/input';
import { createBuiltIn } from './entities/built-in';
import type { AnyEntity } from './entities/declare';
import { Recursion } from './entities/memo';
import { ModelError } from './errors';
import { ExpressionGraph } from '../graph/graph';
import type { OptionLine } from './model';
import { Outcome } from './outcome';
import { Printer } from './printer';
import { RandomStream } from './random';
import { TermBuilder } from './term-builder';

export interface BuildOptions {
  /** Treat integer and binary variables as continuous. */
  relaxIntegrality?: boolean;
  /** For the random functions. */
  seed?: number;
  /** These scalar params take these values, whatever their declarations, data or `let` say. */
  parameterValues?: Map<string, number>;
  /** Look for a start outside a function's domain however large the model is. It takes a pass over the graph. */
  thorough?: boolean;
  /** Takes what the script prints. Without it, output commands are skipped. */
  onOutput?: (text: string) => void;
  /** Polled every few milliseconds, with the options set so far. Once it is true, the build ends with no model and no error. */
  shouldStop?: (options?: ReadonlyMap<string, OptionLine>) => boolean;
}

const MAX_DIAGNOSTICS = 100;

/** What one build shares. */
export class Context {
  /** Of the next solve. */
  graph = new ExpressionGraph();
  terms = new TermBuilder(this.graph);
  readonly recursion = new Recursion();
  readonly entities = new Map<string, AnyEntity>();
  /** In order of declaration. */
  readonly declared: AnyEntity[] = [];
  problem = new Problem('Initial');
  readonly problems = new Map([[this.problem.name, this.problem]]);
  readonly suffixes = new Map<string, { isSymbolic: boolean; isFromSolver: boolean }>();
  readonly outcome = new Outcome();
  readonly diagnostics: Diagnostic[] = [];
  readonly dialect: Dialect;
  readonly input: Input;
  readonly budget: Budget;
  readonly builtins: Builtins;
  readonly random: RandomStream;
  /** While a problem with unknown functions is expanded. */
  instant: Instant | undefined;
  hasErrors = false;
  private readonly reported = new Set<string>();
  private readonly printer: Printer;

  constructor(
    program: Program,
    readonly options: BuildOptions,
  ) {
    this.budget = new Budget(this.graph, () => this.mustStop());
    this.printer = new Printer(options.onOutput);
    this.dialect = program.dialect;
    this.input = new Input(program, this);
    this.builtins = builtinsOf(program.dialect);
    this.random = new RandomStream(options.seed ?? 1);
  }

  /** A declared name, or else one of AMPL's built-in params. */
  entityNamed(name: string): AnyEntity | undefined {
    const entity = this.entities.get(name);
    if (entity) return entity;
    const builtIn = createBuiltIn(name, this);
    if (builtIn) this.entities.set(name, builtIn);
    return builtIn;
  }

  /** For a message about a value, which the text does not show if the caller supplied it. */
  originOf(name: string): string {
    const declaration = this.entities.get(name)?.declaration;
    return declaration?.kind === 'param' && declaration.supplied !== undefined ? ` (${name} in params)` : '';
  }

  mustStop(): boolean {
    return this.options.shouldStop?.(this.problem.options) ?? false;
  }

  option(name: string): string | undefined {
    return this.problem.options.get(name)?.value;
  }

  /** Text that the script sends to a file is shown under the file's name. */
  print(text: string, fileName?: string): void {
    if (fileName !== undefined) this.input.unwritten.add(fileName);
    this.printer.print(text, fileName);
  }

  renewGraph(): void {
    this.graph = new ExpressionGraph();
    this.terms = new TermBuilder(this.graph);
    this.budget.renew(this.graph);
  }

  /** As `reset` does. The options stay. */
  forgetModel(): void {
    this.entities.clear();
    this.declared.length = this.outcome.builtIns.length = 0;
    this.suffixes.clear();
    this.input.streams.clear();
    this.problem = new Problem('Initial', this.problem.options);
    this.problems.clear();
    this.problems.set(this.problem.name, this.problem);
  }

  /** Anything that is no fault of the model is thrown again. */
  faultOf(thrown: unknown, span: Span): ModelError {
    // Every engine reports a full stack, or an allocation that it refuses, as a RangeError.
    if (thrown instanceof RangeError)
      return new ModelError('limit', 'This is past the limit of the stack or of memory.', span);
    if (thrown instanceof ModelError) return thrown;
    throw thrown;
  }

  /** One diagnostic of a kind for each place, however often a loop meets it. */
  report(severity: Severity, fault: ModelError): void {
    const isFirstError = severity === 'error' && !this.hasErrors;
    this.hasErrors ||= isFirstError;
    if (this.diagnostics.length >= MAX_DIAGNOSTICS && !isFirstError && !fault.isFatal) return;
    const key = `${severity} ${fault.code} ${fault.span.file} ${fault.span.start}`;
    if (this.reported.has(key)) return;
    this.reported.add(key);
    this.diagnostics.push(fault.toDiagnostic(severity));
  }

  warn(code: string, message: string, span: Span): void {
    this.report('warning', new ModelError(code, message, span));
  }

  /** Runs one independent piece of the build, so that its fault does not hide the others'. Gives the fault. */
  attempt(span: Span, work: () => void, severity: Severity | 'silent' = 'error'): ModelError | undefined {
    try {
      this.budget.step(span, 8);
      work();
      return undefined;
    } catch (thrown) {
      const fault = this.faultOf(thrown, span);
      if (fault.isFatal) throw fault;
      if (severity !== 'silent') this.report(severity, fault);
      return fault;
    }
  }
}
