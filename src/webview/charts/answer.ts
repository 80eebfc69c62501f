import type { Result } from '../../api';
import { fitCharts, thinningNote } from './fit';
import type { ChartSpec } from './spec';
import { omissionNote, trajectoryCharts } from './trajectories';

/** The charts of the answer itself, which come before those of how it was found. */
export function answerCharts(result: Result): { charts: ChartSpec[]; note?: string } {
  if (!result.mesh) return { charts: fitCharts(result), note: thinningNote(result) };
  // The data are drawn with their functions, which leaves a fit only its residuals.
  return { charts: [...trajectoryCharts(result), ...fitCharts(result).slice(-1)], note: omissionNote(result) };
}
