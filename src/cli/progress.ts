import type { HistoryRow, SearchRow } from '../api';
import { withoutNoise } from '../result/shown';
import { formatNumber } from './text';

const REDRAW_MILLISECONDS = 100;
const CLEAR_LINE = '\r\x1b[K';

export interface Terminal {
  columns?: number;
  write(text: string): unknown;
}

/** One line that follows the iteration, and then the search. A quick solve never shows it. */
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
    const { k, objective, maxG, penalty } = withoutNoise(row);
    const constraints = maxG === null ? '' : `  max g ${formatNumber(maxG, 2)}  c ${formatNumber(penalty, 2)}`;
    this.draw(`k ${k}  f ${formatNumber(objective)}${constraints}`);
  }

  showSearch({ boxes, best, bound }: SearchRow): void {
    const [bestText, boundText] = [best, bound].map((value) => (value === null ? 'none' : formatNumber(value, 7)));
    this.draw(`boxes ${boxes}  best ${bestText}  bound ${boundText}`);
  }

  clear(): void {
    if (this.isShown) this.terminal.write(CLEAR_LINE);
    this.isShown = false;
  }

  private draw(state: string): void {
    if (this.now() - this.drawnAt < REDRAW_MILLISECONDS) return;
    this.terminal.write(CLEAR_LINE + `${state}  (Ctrl-C stops)`.slice(0, (this.terminal.columns || 80) - 1));
    this.drawnAt = this.now();
    this.isShown = true;
  }
}
