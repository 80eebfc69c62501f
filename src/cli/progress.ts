import type { HistoryRow } from '../api';
import { withoutNoise } from '../result/shown';
import { formatNumber } from './text';

const REDRAW_MILLISECONDS = 100;
const CLEAR_LINE = '\r\x1b[K';

export interface Terminal {
  columns?: number;
  write(text: string): unknown;
}

/** One line that follows the iteration. A quick solve never shows it. */
export class ProgressLine {
  private isShown = false;
  private drawnAt: number;

  constructor(
    private readonly terminal: Terminal,
    private readonly now: () => number = Date.now,
  ) {
    this.drawnAt = now();
  }

  show(row: HistoryRow): void {
    if (this.now() - this.drawnAt < REDRAW_MILLISECONDS) return;
    const { k, objective, maxG, penalty } = withoutNoise(row);
    const constraints = maxG === null ? '' : `  max g ${formatNumber(maxG, 2)}  c ${formatNumber(penalty, 2)}`;
    const line = `k ${k}  f ${formatNumber(objective)}${constraints}  (Ctrl-C stops)`;
    this.terminal.write(CLEAR_LINE + line.slice(0, (this.terminal.columns || 80) - 1));
    this.drawnAt = this.now();
    this.isShown = true;
  }

  clear(): void {
    if (this.isShown) this.terminal.write(CLEAR_LINE);
    this.isShown = false;
  }
}
