import { collectDeclarations, nameTheUnnamed } from './checks/declare';
import { declareImplicitVariables } from './checks/implicit-variables';
import { Resolver } from './checks/resolver';
import { warnOfLateParts, warnOfLikelySlips } from './checks/textbook';
import { warnOfUnused } from './checks/unused';
import { isDataFile } from './files';
import { expandFunctions } from './functions';
import { lateFilesOf } from './late-files';
import { Loader } from './loader';
import { maySolve, placeData, sortByUse, splitAtSolve, takeTrailingData } from './order';
import type { Foresight } from './parser/context';
import type { AnalyzeOptions, Program } from './program';
import type { Reporter } from './reporter';
import type { SourceFile } from './source';
import { settleRows } from './spreadsheet/rows';
import { supply } from './supplied';
import type { Statement } from './syntax';
import { unitNamed } from './units/library';
import { lowerUnits } from './units/lower';
import { lowerVectors } from './vectors/lower';
import { isDeclaration } from './walk';

/** The statements in the order in which they run, in one list for each `reset`. */
function loadStages(loader: Loader, entry: SourceFile): Statement[][] {
  const statements = loader.loadEntry(entry);
  const trailing = takeTrailingData(statements);
  // A file in MathProg's layout has all its data, and a .dat beside it is another case.
  loader.context.namesData ||= trailing.length > 0 && statements.some(maySolve);
  const stages: Statement[][] = [[]];
  for (const statement of placeData(placeData(statements, trailing), loader.loadData())) {
    if (statement.kind === 'reset') stages.push([]);
    stages[stages.length - 1].push(statement);
  }
  return stages;
}

/** Checks the statements between two resets, which share their names. Gives them ready to run. */
function checkStage(stage: Statement[], whole: Program, loader: Loader, { supplied }: AnalyzeOptions): Program {
  const { reporter, doubtful, splitRanges } = loader.context;
  const isTextbook = whole.dialect === 'textbook';
  const added = supplied ? supply(stage, supplied, isTextbook) : [];
  const statements = [...added, ...stage];
  const followsSolve = reporter.isLenient;
  const [written, tail] = followsSolve ? [[], statements] : splitAtSolve(statements);
  const declarations = collectDeclarations(written, reporter);
  const hasNoVarLine = isTextbook && !doubtful.has('var') && !written.some(({ kind }) => kind === 'var');
  const implicit = hasNoVarLine
    ? declareImplicitVariables(followsSolve ? tail : written, declarations, whole.files, reporter)
    : [];
  const head = [...implicit, ...written];
  reporter.isLenient = true;
  for (const statement of tail)
    reporter.about(statement, false, () => collectDeclarations([statement], reporter, declarations));
  reporter.isLenient = followsSolve;
  const program = { ...whole, statements: [...head, ...tail], declarations };
  nameTheUnnamed(program.statements, declarations);

  // A data file on its own, like a model with a file missing, uses names that are declared elsewhere.
  const isPartial = !loader.complete || isDataFile(whole.files[0].name);
  const resolver = new Resolver(program, reporter, (name) => isPartial || doubtful.has(name));
  resolver.resolve(program.statements);
  settleRows(declarations, (each) => resolver.usedInModel.has(each) || resolver.usedInCommands.has(each), reporter);
  // A name that stands only as a dummy index is not one that the problem uses.
  for (const each of added)
    if (!resolver.usedInModel.has(each) && !resolver.usedInCommands.has(each) && !reporter.hasErrors)
      declarations.delete(each.name.name);
  const hasSolved = reporter.isLenient;
  reporter.isLenient = followsSolve;
  if (isTextbook) {
    warnOfLikelySlips({ ...program, statements: head }, splitRanges, reporter);
    if (!followsSolve) warnOfLateParts(tail, reporter);
    program.statements = [
      ...sortByUse(head.filter(isDeclaration), resolver.uses, reporter),
      ...head.filter(({ kind }) => kind === 'data'),
      ...head.filter((statement) => statement.kind !== 'data' && !isDeclaration(statement)),
      ...tail,
    ];
    // What follows a reset must not be moved before it.
    program.statements.sort((a, b) => Number(b.kind === 'reset') - Number(a.kind === 'reset'));
    const lowerings = [
      (resolver.hasCalls || statements.some(({ kind }) => kind === 'function')) &&
        (() => expandFunctions(program, reporter)),
      loader.context.foresight?.hasUnits && (() => lowerUnits(program, reporter)),
      resolver.hasVectors && (() => lowerVectors(program, resolver.dimensions, reporter)),
    ];
    for (const lower of lowerings) {
      if (lower) program.lowered ??= new Map();
      if (lower && !reporter.hasErrors && !isPartial) lower();
    }
  }
  if (!reporter.hasErrors && program.statements.some(isGoal)) warnOfUnused(program, resolver, reporter);
  reporter.isLenient = hasSolved;
  return program;
}

function isGoal({ kind }: Statement): boolean {
  return kind === 'objective' || kind === 'constraint';
}

function requireProblem({ statements, files }: Program, reporter: Reporter): void {
  const goal = statements.find(isGoal);
  if (!goal) {
    const message = isDataFile(files[0].name)
      ? 'A data file has nothing to solve. Solve the model that it belongs to.'
      : "There is nothing to solve. Add an objective, such as 'minimize f: (x - 1)^2', or a constraint.";
    reporter.error('nothing-to-solve', message, { file: 0, start: 0, end: 0 });
  } else if (!statements.some(({ kind }) => kind === 'var')) {
    reporter.error('nothing-to-solve', 'There is nothing to solve: the problem has no variables.', goal);
  }
}

/** Nothing unless the files have to be read again, since they have units or unknown functions. */
function foresightFrom({ context, dialects }: Loader, statements: Statement[]): Foresight | undefined {
  const { possibleUnits, unknownFunctions } = context;
  if (dialects[0] !== 'textbook' || possibleUnits.size + unknownFunctions.size === 0) return undefined;
  const declared = new Set([...context.declared, ...statements.filter(isDeclaration).map(({ name }) => name.name)]);
  const hasUnits =
    statements.some(({ kind }) => kind === 'var') &&
    [...possibleUnits].some((name) => !declared.has(name) && unitNamed(name));
  return hasUnits || unknownFunctions.size > 0 ? { declared, unknownFunctions, hasUnits } : undefined;
}

/** Parses a problem with its included and data files, and checks all that needs no evaluation. It never throws. */
export function analyzeAsWritten(entry: SourceFile, options: AnalyzeOptions): Program {
  let loader = new Loader(options);
  let loaded = loadStages(loader, entry);
  const foresight = foresightFrom(loader, loaded.flat());
  if (foresight) {
    loader = new Loader(options);
    loader.context.foresight = foresight;
    loaded = loadStages(loader, entry);
  }
  const { reporter, mentions, extraSolves } = loader.context;
  const program: Program = {
    dialect: loader.dialects[0],
    files: loader.files,
    dialects: loader.dialects,
    lateFiles: lateFilesOf(loader),
    statements: [],
    declarations: new Map(),
    deferred: reporter.deferred,
    extraSolves,
    diagnostics: reporter.diagnostics,
    written: loader.written,
    mentions,
    units: [...loader.context.units.values()],
    readsClock: loader.context.readsClock,
    isIntact: loader.context.isIntact,
  };
  reporter.isLenient = false;
  const stages = loaded.map((statements) => checkStage(statements, program, loader, options));
  reporter.isLenient = false;
  // Editors know each name by its meaning at the first solve.
  const main = stages.find(({ statements }) => statements.some(maySolve)) ?? stages[stages.length - 1];
  Object.assign(program, main, { statements: stages.flatMap(({ statements }) => statements) });
  for (const { declarations } of stages.filter((stage) => stage !== main)) {
    for (const [name, declaration] of declarations)
      if (!program.declarations.has(name)) program.declarations.set(name, declaration);
  }
  if (!reporter.hasErrors) requireProblem(program, reporter);
  program.diagnostics.sort(
    (first, second) => first.span.file - second.span.file || first.span.start - second.span.start,
  );
  return program;
}
