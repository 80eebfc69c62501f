import { builtinsOf, type Builtins } from '../builtins';
import { isBareT, isCallable, signatureOf } from '../nodes';
import { decimalComma } from '../parser/expect';
import type { Program } from '../program';
import type { Reporter } from '../reporter';
import { isScriptName } from '../script-names';
import type { Span } from '../source';
import type { Declaration, Expression, Reference } from '../syntax';
import { STATISTICS } from '../vectors/statistics';
import { expressionsOf } from '../walk';
import { Dimensions } from './dimensions';
import {
  describeArity,
  describeSubscripts,
  describeUnknownFunction,
  describeUnknownName,
  type Fault,
} from './messages';
import { ScopeWalker, type Call } from './scope';

/** With no subscripts an indexed name is a vector, and a name with no indexing takes the shape of its value. */
function mayBeVector(declaration: Declaration, expected: number | undefined, given: number): boolean {
  if (declaration.kind !== 'var' && declaration.kind !== 'param') return false;
  if (declaration.indexing) return given === 0 || given === expected;
  return expressionsOf(declaration).some((expression) => expression && expression.kind !== 'number');
}

/** Checks each use of a name in an expression against the declarations. */
export abstract class NameChecker extends ScopeWalker {
  /** What each textbook declaration refers to, for putting them in order. */
  readonly uses = new Map<Declaration, Set<Declaration>>();
  /** What another declaration refers to, and what a command reads. */
  readonly usedInModel = new Set<Declaration>();
  readonly usedInCommands = new Set<Declaration>();
  readonly dimensions: Dimensions;
  /** Whether anything may be a vector, so that the program has to be lowered. */
  hasVectors = false;
  hasCalls = false;
  protected readonly builtins: Builtins;
  /** AMPL sees only the declarations so far. */
  protected readonly visible: Map<string, Declaration>;
  protected readonly pastDummies = new Set<string>();
  protected readonly problems = new Set(['Initial']);
  protected current: Declaration | undefined;

  constructor(
    private readonly program: Program,
    protected readonly reporter: Reporter,
    /** Whether an earlier error may be the cause of a fault with this name. */
    protected readonly isDoubtful: (name: string) => boolean,
  ) {
    super(program.declarations);
    this.builtins = builtinsOf(program.dialect);
    this.dimensions = new Dimensions(program.declarations);
    this.visible = program.dialect === 'textbook' ? program.declarations : new Map<string, Declaration>();
  }

  protected visitName(reference: Reference): void {
    const { name } = reference;
    const declaration = this.visible.get(name);
    if (!declaration) {
      if (isScriptName(name) || (reference.suffix && this.problems.has(name))) return;
      if (!this.builtins.constants.has(name)) this.reportUnknown(name, reference, reference.subscripts !== undefined);
      else if (reference.subscripts)
        this.reporter.error('subscript-count', `The constant '${name}' takes no subscript.`, reference);
      return;
    }
    if (declaration.kind === 'function') {
      const message = `'${name}' is a function, so it needs its arguments: ${signatureOf(declaration)}.`;
      return this.reporter.error('argument-count', message, reference);
    }
    this.checkSubscripts(reference, declaration);
    this.noteUse(declaration, reference);
  }

  private noteUse(declaration: Declaration, span: Span): void {
    const { current } = this;
    if (declaration !== current) (current ? this.usedInModel : this.usedInCommands).add(declaration);
    if (declaration === current) {
      if (
        declaration.indexing &&
        (declaration.kind === 'param' || declaration.kind === 'set' || declaration.kind === 'var')
      )
        return;
      const advice = declaration.kind === 'function' ? ' A function cannot call itself.' : '';
      const message = `'${declaration.name.name}' is defined in terms of itself.${advice}`;
      this.reporter.error('circular-definition', message, span);
    } else if (current && this.program.dialect === 'textbook') {
      this.uses.set(current, (this.uses.get(current) ?? new Set<Declaration>()).add(declaration));
    }
  }

  protected checkSubscripts(reference: Reference, declaration: Declaration): void {
    const expected = this.dimensions.subscriptsOf(declaration);
    const given = reference.subscripts?.length ?? 0;
    if (expected === given && !reference.subscripts?.some(({ kind }) => kind === 'range')) return;
    if (this.program.dialect === 'textbook' && mayBeVector(declaration, expected, given)) {
      this.hasVectors = true;
      return;
    }
    if (expected === undefined || expected === given || this.isDoubtful(reference.name)) return;
    if (reference.subscripts?.some((subscript) => subscript.kind === 'tuple')) return;
    this.reporter.error('subscript-count', describeSubscripts(reference.name, expected, given), reference);
  }

  protected override visitMatrix(): void {
    this.hasVectors = true;
  }

  protected override isTransposeMark(exponent: Expression): boolean {
    const isMark =
      isBareT(exponent) && this.program.dialect === 'textbook' && !this.visible.has('T') && !this.dummies.includes('T');
    this.hasVectors ||= isMark;
    return isMark;
  }

  protected override visitDummy(reference: Reference): void {
    const { current } = this;
    const isParameter = current?.kind === 'function' && current.parameters.some(({ name }) => name === reference.name);
    if (!reference.subscripts || isParameter) return;
    this.reporter.error(
      'subscript-count',
      `'${reference.name}' is a dummy index here, so it takes no subscript.`,
      reference,
    );
  }

  protected override visitBinding(reference: Reference, isRepeat: boolean): void {
    this.pastDummies.add(reference.name);
    if (!isRepeat) return;
    this.reporter.error(
      'duplicate-name',
      `The dummy index '${reference.name}' is already in use here. Choose another name.`,
      reference,
    );
  }

  protected override visitCall(call: Call): void {
    const own = this.visible.get(call.name);
    if (isCallable(own)) {
      this.hasCalls = true;
      const [expected, given] = [own.parameters.length, call.arguments.length];
      if (given === expected) return this.noteUse(own, call);
      const arity = { signature: signatureOf(own), minArguments: expected, maxArguments: expected };
      return this.reporter.error('argument-count', describeArity(arity, given), call);
    }
    const builtin = this.builtins.functions.get(call.name);
    // Beside a param or a variable named gamma, `gamma (x + 1)` is more likely a product.
    const isHidden =
      builtin?.category === 'special' && (this.visible.has(call.name) || this.dummies.includes(call.name));
    if (builtin && !isHidden) {
      this.hasVectors ||= builtin.category === 'vector' || STATISTICS.has(call.name) || call.name.startsWith('norm');
      const given = call.arguments.length;
      if (given >= builtin.minArguments && given <= builtin.maxArguments) return;
      return this.reporter.error('argument-count', describeArity(builtin, given), call);
    }
    const isValue =
      this.visible.has(call.name) || this.dummies.includes(call.name) || this.builtins.constants.has(call.name);
    if (!isValue && this.isDoubtful(call.name)) return;
    this.report(describeUnknownFunction(call.name, isValue, this.program), call.name, call);
  }

  protected override visitStrayTuple(tuple: Expression): void {
    const text = this.program.files[tuple.file].text;
    const comma = text.slice(tuple.start, tuple.end).search(/\d,\d/);
    if (comma < 0)
      return this.reporter.error('unexpected-list', 'One value belongs here, not a list with commas.', tuple);
    const { span, advice } = decimalComma(text, tuple.file, tuple.start + comma + 1);
    this.reporter.error('decimal-comma', `A number has no comma in it. For a decimal, ${advice}.`, span);
  }

  protected reportUnknown(name: string, span: Span, isSubscripted: boolean): void {
    if (this.isDoubtful(name) || this.reporter.isFull) return;
    const use = { span, isSubscripted, dummies: this.dummies, wasDummy: this.pastDummies.has(name) };
    this.report(describeUnknownName(name, use, this.program), name, span);
  }

  /** Marks the name alone, without its subscripts or arguments. */
  private report({ code, message }: Fault, name: string, { file, start, end }: Span): void {
    const isVerbatim = this.program.files[file].text.startsWith(name, start);
    this.reporter.error(code, message, { file, start, end: isVerbatim ? start + name.length : end });
  }
}
