import type { SolveSummary } from '../api';
import { renderCsv } from './csv';
import { describeCutShort } from './format';
import { showsLaterSolve, type ExportFormat, type StudyOutcomes, type View } from './protocol';
import { renderReport } from './report';
import { studyReport } from './study-report';

export type TextFormat = Exclude<ExportFormat, 'png'>;

const STALE = 'The problem or a setting has changed since this solve.';

function studiesOf(view: View): Partial<StudyOutcomes> | undefined {
  const { landscape, sweep, comparison, kkt, duality, ranges } = view;
  const studies = {
    landscape: landscape?.outcome,
    sweep: sweep?.outcome,
    comparison: comparison?.outcome,
    kkt: kkt?.outcome,
    duality: duality?.outcome,
    ranges: ranges?.outcome,
  };
  return !showsLaterSolve(view) && Object.values(studies).some(Boolean) ? studies : undefined;
}

function toJson(value: unknown): string {
  const withArrays = (_: string, part: unknown): unknown => (part instanceof Float64Array ? Array.from(part) : part);
  return `${JSON.stringify(value, withArrays, 2)}\n`;
}

/** What the panel shows, as a file. */
export function renderExport(format: TextFormat, view: View, solves: SolveSummary[]): string | undefined {
  if (!view.result) return undefined;
  const { count = 0, shown = 0, cutShort } = view.solves ?? {};
  const result = { ...view.result, solves, output: view.output ?? '' };
  const studies = studiesOf(view);
  const cautions = [...(view.stale ? [STALE] : []), ...(cutShort ? [describeCutShort(cutShort)] : [])];
  if (format === 'json') return toJson({ ...result, stale: view.stale || undefined, cutShort, studies });
  if (format === 'csv') return renderCsv(result, studies, cautions);
  return renderReport(result, view.title + (shown < count ? `, solve ${shown + 1} of ${count}` : ''), {
    cautions,
    studies: studies && studyReport(studies, result),
  });
}
