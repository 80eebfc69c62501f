import type { VNode } from 'preact';
import type { KktPoint } from '../../api';
import { KKT_HEADINGS, kktCells } from '../../result/kkt-table';
import { formatDigits } from '../format';

interface Props {
  /** Whether the list is complete, or why there is none. */
  message: string;
  points?: KktPoint[];
  variables?: string[];
}

export function KktPoints({ message, points = [], variables = [] }: Props): VNode {
  const rows = points.map((point) => kktCells(point, variables, (value) => formatDigits(value, 7)));
  return (
    <div id="kkt-points">
      <p>{message}</p>
      {rows.length > 0 && (
        <div class="scroller">
          <table aria-label="KKT points">
            <thead>
              <tr>
                {KKT_HEADINGS.map((heading) => (
                  <th key={heading}>{heading}</th>
                ))}
              </tr>
            </thead>
            <tbody>
              {rows.map((cells, row) => (
                <tr key={row}>
                  {cells.map((lines, column) => (
                    <td key={column}>
                      {lines.map((line, k) => (
                        <div key={k}>{line}</div>
                      ))}
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </div>
  );
}
