import { looksLikeLikelihood } from '../analysis/likelihood';
import type { Refusal } from '../analysis/refusal';
import { withSwitches, type Switches } from '../choices/switches';
import { type FileSystem, type Program, type SourceFile } from '../language';
import { readFormat } from '../formats';
import { formatOf } from '../language/files';
import { programWithoutStatements } from '../language/program';
import type { Supplied } from '../language/syntax';
import { analyze } from '../notation';
import { type BuildOptions, type Model } from '../model';
import { buildModel, type BuildResult } from '../script/interpreter';
import { SourceReport, START_OF_FILE } from '../result/source-report';
import type { ReadyProblem } from '../descent/ready-problem';
import { strayParams } from './params';
import { resolveOptions, type OptionLayers } from './resolve-options';

/** A caller's input once it is checked. */
export interface AdmittedInput extends FileSystem {
  file: SourceFile;
  dataFiles?: SourceFile[];
  supplied?: Map<string, Supplied>;
}

/** A problem's input as plain data, with what `readFile` and `respell` gave for each path. */
export interface Sources extends Omit<AdmittedInput, 'readFile' | 'respell'> {
  spellings: Map<string, string | undefined>;
  texts: Map<string, string | undefined>;
}

/** A problem as far as it could be read. */
export class LoadedProblem extends SourceReport {
  /** Absent after an error, or when stopped. */
  ready?: ReadyProblem;
  /** The model of `ready` with its either-ors as they are written, and what they were lowered to. */
  written?: Model;
  switches?: Switches;
  /** Gives the problem as it stands at the first `solve`. */
  expand = (options: BuildOptions): BuildResult => buildModel(this.program, options);

  constructor(
    program: Program,
    readonly sources: Sources,
  ) {
    super(program);
    if (sources.supplied?.size) this.diagnostics.unshift(...strayParams(sources.supplied.keys(), program));
  }
}

/** Parses and checks the files. */
export function read(input: AdmittedInput, shouldStop?: () => boolean): LoadedProblem {
  const { file, dataFiles, folders, supplied } = input;
  const spellings: Sources['spellings'] = new Map();
  const texts: Sources['texts'] = new Map();
  const readFile = (path: string): string | undefined => texts.set(path, input.readFile?.(path)).get(path);
  const respell = (path: string): string | undefined => spellings.set(path, input.respell?.(path)).get(path);
  const sources = { file, dataFiles, folders, supplied, texts, spellings };
  if (!formatOf(file.name))
    return new LoadedProblem(analyze(file, { dataFiles, readFile, respell, folders, supplied, shouldStop }), sources);
  const loaded = new LoadedProblem(programWithoutStatements(file), sources);
  const message = `${file.name} holds all of its data, so it takes no data file.`;
  if (dataFiles?.length)
    loaded.diagnostics.push({ severity: 'error', code: 'unexpected-data', message, span: START_OF_FILE });
  loaded.expand = (options) => readFormat(file, { ...options, readFile });
  return loaded;
}

export function relaxesIntegrality({ options, settings }: OptionLayers): boolean | undefined {
  return options?.relaxIntegrality ?? settings?.relaxIntegrality;
}

function startedAt(model: Model, start?: number[]): Model {
  if (!start) return model;
  const values = model.variables.start.map((own, j) => start[j] ?? own);
  return { ...model, variables: { ...model.variables, start: values, hasWrittenStart: true } };
}

/** Resolves the options for a model, and sets `ready` unless they are wrong. */
export async function prepare(loaded: LoadedProblem, model: Model, layers: OptionLayers): Promise<void> {
  const { options, phi, diagnostics } = await resolveOptions(layers, model.options, loaded.program.dialect);
  loaded.diagnostics.push(...diagnostics);
  // Other threads read the files again.
  if (loaded.program.readsClock || model.dynamics) options.workers = 1;
  const count = model.dynamics
    ? Math.min(model.dynamics.time, ...model.dynamics.functions.map(({ levels }) => levels[0]))
    : model.variables.count;
  if (layers.start && layers.start.length !== count) {
    const message = `request.start has ${layers.start.length} values, but the problem has ${count} variables.`;
    loaded.diagnostics.push({ severity: 'error', code: 'bad-input', message, span: START_OF_FILE });
  }
  const { dialect, declarations } = loaded.program;
  const isParam = (name: string): boolean => declarations.get(name)?.kind === 'param';
  if (
    dialect === 'textbook' &&
    model.objective &&
    options.likelihood === undefined &&
    looksLikeLikelihood(model, isParam)
  ) {
    const message = "If this is a log-likelihood, or its negative, 'option likelihood = 1' gives standard errors.";
    loaded.diagnostics.push({ severity: 'hint', code: 'likelihood', message, span: model.objective.span });
  }
  loaded.ready = undefined;
  if (!phi || loaded.firstError) return;
  const lowered = withSwitches(startedAt(model, layers.start));
  loaded.written = model;
  loaded.switches = lowered.switches;
  loaded.ready = { model: lowered.model, options, phi };
}

/** The problem as it stands at the first `solve`. */
export async function load(
  input: AdmittedInput,
  layers: OptionLayers,
  building: Omit<BuildOptions, 'relaxIntegrality'> = {},
): Promise<LoadedProblem> {
  const loaded = read(input, building.shouldStop);
  if (loaded.firstError) return loaded;

  const { model, diagnostics } = loaded.expand({
    ...building,
    relaxIntegrality: relaxesIntegrality(layers),
  });
  loaded.diagnostics.push(...diagnostics);
  if (model) await prepare(loaded, model, layers);
  return loaded;
}

export function refusalOf(loaded: LoadedProblem): Refusal {
  return { refusal: loaded.firstError?.message ?? 'The work was cancelled while the model was being read.' };
}
