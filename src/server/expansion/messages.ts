import type { SourceFile } from '../../language';
import type { Model } from '../../model';
import type { ReportedDiagnostic } from '../../result/result';
import type { Configuration } from '../protocol';

/** Of the heap and the typed arrays together. */
export const MEMORY_CAP_MB = 1024;

export interface ExpansionJob {
  file: SourceFile;
  /** The open files that the problem reads, by path. */
  unsaved: Map<string, string>;
  configuration: Configuration;
  /** Shared. Its one element becomes 1 when the job is abandoned. */
  abandoned: Int32Array;
}

export interface Expansion extends Partial<Pick<Model, 'parameters' | 'sizes'>> {
  /** All of the problem's, the parser's too. */
  diagnostics: ReportedDiagnostic[];
}

/** `undefined` answers an abandoned job. */
export type ExpansionReply = Expansion | 'out-of-memory' | undefined;
