import { builtinsOf } from '../builtins';
import type { Program } from '../program';
import type { Reporter } from '../reporter';
import type { Declaration, Expression, Indexing, Reference, Statement, VarDeclaration } from '../syntax';
import { expressionsOf } from '../walk';
import { Family } from './implicit-family';
import { ScopeWalker } from './scope';
import { warnOfJoinedNames, warnOfSlip, warnOfStrayWord, type Use } from './stray-words';

const MAX_LISTED = 20;

/** Whether a bare name is surely a function that lacks its brackets, as in `sin x`. */
export function needsBrackets(name: string): boolean {
  const category = builtinsOf('textbook').functions.get(name)?.category;
  return category === 'arithmetic' || category === 'rounding' || name === 'sum' || name === 'prod';
}

class Collector extends ScopeWalker {
  readonly found = new Map<string, VarDeclaration>();
  readonly uses = new Map<string, Use[]>();
  readonly usesOfE: Reference[] = [];
  readonly families = new Map<string, Family>();
  private inObjective = false;
  private readonly around: Indexing[] = [];

  constructor(
    declarations: Map<string, Declaration>,
    /** Whether a name may be a variable. */
    private readonly isListed: (name: string) => boolean,
  ) {
    super(declarations);
  }

  collect(declaration: Declaration): void {
    this.inObjective = declaration.kind === 'objective';
    const outer = declaration.kind === 'function' ? this.enterStatement(declaration) : this.dummies.length;
    for (const expression of expressionsOf(declaration)) this.visitOver(declaration.indexing, expression);
    this.leave(outer);
  }

  protected override visitOver(
    indexing: Indexing | undefined,
    body: Expression | undefined,
    allowsTuple = false,
  ): void {
    if (indexing) this.around.push(indexing);
    super.visitOver(indexing, body, allowsTuple);
    if (indexing) this.around.pop();
  }

  protected visitName(reference: Reference): void {
    const { name, file, start, end, subscripts, suffix } = reference;
    if (this.indexDepth > 0 || suffix || this.declarations.has(name)) return;
    const isConstant = builtinsOf('textbook').constants.has(name);
    if (!isConstant && !this.isListed(name)) return;
    const span = { file, start, end: subscripts ? start + name.length : end };
    if (subscripts) {
      if (isConstant || needsBrackets(name)) return;
      if (!this.families.has(name)) this.families.set(name, new Family());
      this.families.get(name)?.add(reference, subscripts, this.around);
      if (!this.found.has(name)) this.found.set(name, { kind: 'var', ...span, name: { ...span, name } });
      return;
    }
    const use = { reference, inObjective: this.inObjective };
    if (this.uses.get(name)?.push(use)) return;
    if (name === 'e') this.usesOfE.push(reference);
    if (isConstant || needsBrackets(name)) return;
    this.uses.set(name, [use]);
    if (!this.found.has(name)) this.found.set(name, { kind: 'var', ...span, name: { ...span, name } });
  }
}

/** Whether `T` is the exponent of a whole vector's name, and so no variable. */
function marksTranspose(
  { uses, families }: Collector,
  declarations: Map<string, Declaration>,
  files: Program['files'],
): boolean {
  const isVector = (name = ''): boolean => {
    const declaration = declarations.get(name);
    return (
      families.has(name) ||
      Boolean(declaration?.indexing) ||
      (declaration?.kind === 'param' && declaration.value?.kind === 'matrix')
    );
  };
  const baseOf = ({ file, start }: Reference): string | undefined =>
    /(\w+)\^$/.exec(files[file].text.slice(Math.max(0, start - 80), start))?.[1];
  return uses.get('T')?.some(({ reference }) => isVector(baseOf(reference))) ?? false;
}

/** For a textbook file with no `var` line: declares each unknown name in its objectives and constraints. */
export function declareImplicitVariables(
  statements: Statement[],
  declarations: Map<string, Declaration>,
  files: Program['files'],
  reporter: Reporter,
): VarDeclaration[] {
  // `min_x` lists x1 and x2 too.
  const listed = statements
    .flatMap((each) => (each.kind === 'objective' ? (each.over ?? []) : []))
    .map(({ name }) => name);
  const collector = new Collector(
    declarations,
    (name) => listed.length === 0 || listed.includes(name) || listed.includes(name.replace(/_?\d+$/, '')),
  );
  for (const statement of statements) {
    if (statement.kind === 'objective' || statement.kind === 'constraint' || statement.kind === 'function')
      collector.collect(statement);
  }
  for (const [name, family] of collector.families) {
    const variable = collector.found.get(name);
    if (variable) variable.indexing = family.indexing(variable, collector.uses.has(name));
  }
  if (marksTranspose(collector, declarations, files)) collector.found.delete('T');
  const variables = [...collector.found.values()];
  if (variables.length === 0) return variables;
  for (const variable of variables) declarations.set(variable.name.name, variable);

  const names = variables.map(({ name, indexing }) => (indexing ? `${name.name}[…]` : name.name));
  const list =
    names.slice(0, MAX_LISTED).join(', ') + (names.length > MAX_LISTED ? ` and ${names.length - MAX_LISTED} more` : '');
  const note = collector.usesOfE.length > 0 ? " 'e' is the constant 2.718…." : '';
  reporter.report(
    'hint',
    'implicit-variables',
    `There is no 'var' line, so the variables are: ${list}.${note}`,
    variables[0],
  );
  for (const { name, indexing } of variables) {
    const uses = collector.uses.get(name.name);
    if (indexing || !uses) continue;
    if (
      !warnOfJoinedNames(uses, declarations, files, reporter) &&
      !warnOfSlip(uses, collector.uses, declarations, reporter)
    )
      warnOfStrayWord(name.name, uses, files, reporter);
  }
  // After a, b, c and d, it is most likely the fifth variable, unless it is raised to a formula.
  const e = collector.usesOfE.find(
    ({ file, end }) => !/^\s*(?:\^|\*\*)\s*(?!\s|\d+(?![\w.]))/.test(files[file].text.slice(end, end + 16)),
  );
  if (e && collector.found.has('d')) {
    reporter.warn(
      'constant-e',
      "'e' is the constant 2.718…. To make it a variable, add a 'var' line that lists it.",
      e,
    );
  }
  return variables;
}
