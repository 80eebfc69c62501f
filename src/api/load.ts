import type { Refusal } from '../analysis/refusal';
import { analyze, type Program, type SourceFile } from '../language';
import { buildModel, type BuildOptions } from '../model';
import { SourceReport } from '../result/source-report';
import type { ReadyProblem } from '../search/ready-problem';
import { resolveOptions, type OptionLayers } from './resolve-options';

export interface ProblemInput {
  file: SourceFile;
  dataFiles?: SourceFile[];
  /** Gives the files that the problem includes. Without it, none can be. */
  readFile?: (path: string) => string | undefined;
}

/** A problem's input as plain data, with what `readFile` gave for each path. */
export interface Sources extends Omit<ProblemInput, 'readFile'> {
  texts: Map<string, string | undefined>;
}

/** A problem as far as it could be read. */
export class LoadedProblem extends SourceReport {
  /** Absent after an error, or when stopped. */
  ready?: ReadyProblem;

  constructor(
    program: Program,
    readonly sources: Sources,
  ) {
    super(program);
  }
}

export async function load(
  input: ProblemInput,
  layers: OptionLayers,
  building: Omit<BuildOptions, 'relaxIntegrality'> = {},
): Promise<LoadedProblem> {
  const { file, dataFiles } = input;
  const texts: Sources['texts'] = new Map();
  const readFile = (path: string): string | undefined => texts.set(path, input.readFile?.(path)).get(path);
  const program = analyze(file, { dataFiles, readFile });
  const loaded = new LoadedProblem(program, { file, dataFiles, texts });
  if (loaded.firstError) return loaded;

  const relaxIntegrality = layers.options?.relaxIntegrality ?? layers.settings?.relaxIntegrality;
  const { model, diagnostics } = buildModel(program, { ...building, relaxIntegrality });
  loaded.diagnostics.push(...diagnostics);
  if (!model) return loaded;

  const resolved = await resolveOptions(layers, model.options, program.dialect);
  loaded.diagnostics.push(...resolved.diagnostics);
  if (resolved.phi && !loaded.firstError) loaded.ready = { model, options: resolved.options, phi: resolved.phi };
  return loaded;
}

export function refusalOf(loaded: LoadedProblem): Refusal {
  return { refusal: loaded.firstError?.message ?? 'The work was cancelled while the model was being read.' };
}
