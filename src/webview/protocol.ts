// Every message between the extension and the panel. The extension holds the state and the panel draws it.

import type {
  Duality,
  HistoryRow,
  KktConditions,
  Landscape,
  Location,
  Options,
  Ranges,
  Result,
  ScriptResult,
  SearchRow,
  Sweep,
  Window,
} from '../api';
import { formatOf } from '../language/files';

/** A further question about a solved problem. */
export type StudyRequest =
  | { kind: 'comparison'; method?: Options['method'] }
  | { kind: 'landscape'; points: [number, number][]; window?: Window }
  | { kind: 'sweep'; parameter?: string; from?: number; to?: number; count?: number }
  | { kind: 'duality'; constraint?: string; phi?: string }
  | { kind: 'ranges' }
  | { kind: 'kkt' };

export type StudyKind = StudyRequest['kind'];

export type ComparedRun = Pick<Result, 'status' | 'message' | 'objective' | 'history' | 'method' | 'noise'> & {
  phi: string;
  /** Present if it began at the answer shown, which the file's start does not lead to. */
  isFromAnswer?: true;
};

export interface StudyOutcomes {
  comparison: ComparedRun[];
  landscape: Landscape;
  sweep: Sweep;
  kkt: KktConditions;
  duality: Duality;
  ranges: Ranges;
}

export interface Study<Outcome> {
  /** While it runs: how many solves are finished. */
  progress?: number;
  /** While it runs again, the outcome of the last time. */
  outcome?: Outcome;
  /** Why there is no outcome. */
  refusal?: string;
}

export type Studies = { [Kind in StudyKind]?: Study<StudyOutcomes[Kind]> };

export type KeptSolve = ScriptResult['solves'][number] & { index: number };

/** The solves of a script that made several. Indices count from 0. */
export interface Solves {
  count: number;
  kept: KeptSolve[];
  /** The one that the view's result is of. `count` stands for the ending of a script that was cut short. */
  shown: number;
  /** Why the script did not come to its end, while an earlier solve is shown. */
  cutShort?: string;
}

/** A problem and its latest solve. */
export interface View extends Studies {
  /** Names the solve, so that a message about an earlier one is dropped. 0 for a file not yet solved. */
  run: number;
  uri: string;
  title: string;
  solving: boolean;
  /** Whether the problem's files or settings differ from what was solved. */
  stale: boolean;
  history: HistoryRow[];
  /** The history of the solve before the last edit. */
  previous?: HistoryRow[];
  /** While `solving`, that of the first run, which the search may yet replace. */
  result?: Result;
  /** The states of the search so far. The final result has its own. */
  search?: SearchRow[];
  /** Why the solver ended without an answer. `result` is then what it had found, if anything. */
  failure?: string;
  /** What the script printed. While `solving`, only the end of it. */
  output?: string;
  /** While `solving`, the index of the solve that the script has come to. */
  reached?: number;
  solves?: Solves;
}

/** Studies and start points are about the problem as it stands at the first `solve`. */
export function showsLaterSolve({ solves }: View): boolean {
  return solves !== undefined && solves.shown > 0;
}

/** A .nl, MPS or LP file is another program's, and is not edited. */
export const takesStart = ({ uri }: View): boolean => formatOf(uri) === undefined;

export type ExportFormat = 'json' | 'csv' | 'png' | 'html';

export type ToPanel =
  | { type: 'show'; view: View }
  | { type: 'update'; change: Partial<View> }
  | { type: 'unfold'; section: StudyKind }
  | { type: 'takePicture' };

export type Action =
  | { type: 'ready' }
  | { type: 'loadFailed' }
  | { type: 'solve' }
  | { type: 'searchFurther' }
  | { type: 'cancel' }
  | { type: 'pickSolve'; index: number }
  | { type: 'study'; request: StudyRequest }
  | { type: 'cancelStudy'; kind: StudyKind }
  | { type: 'reveal'; location: Location }
  | { type: 'setStart'; values: { name: string; value: number }[] }
  | { type: 'useSolutionAsStart' }
  | { type: 'copyLatex' }
  | { type: 'export'; format: ExportFormat }
  | { type: 'picture'; base64: string };

/** `run` is that of the view on the screen. */
export type FromPanel = Action & { run: number };
