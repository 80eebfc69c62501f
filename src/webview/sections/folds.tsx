import type { VNode } from 'preact';
import type { Result } from '../../api';
import { Fold } from '../fold';
import { useSend } from '../host';
import type { ExportFormat, View } from '../protocol';
import { hasPrices } from '../tables/columns';
import { Comparison } from './comparison';
import { Iterations } from './iterations';
import { KktConditions } from './kkt';
import { LandscapeSection } from './landscape';
import { Sensitivity } from './sensitivity';
import { gistOfTrust, Trust, TRUST_TITLE } from './trust';

const EXPORTS: [ExportFormat, string][] = [
  ['html', 'HTML report'],
  ['json', 'JSON'],
  ['csv', 'CSV'],
  ['png', 'PNG'],
];

/** Defined variables come last. */
const hasTwoVariables = ({ variables }: Result): boolean =>
  variables.slice(0, 3).filter(({ defined }) => !defined).length === 2;

function Footer({ result }: { result: Result }): VNode {
  const send = useSend();
  return (
    <footer class="controls">
      <span class="muted">Export</span>
      {EXPORTS.map(([format, label]) => (
        <button
          key={format}
          class="quiet"
          aria-label={`Export ${label}`}
          onClick={() => send({ type: 'export', format })}
        >
          {label}
        </button>
      ))}
      {hasPrices(result) && (
        <button class="quiet apart" onClick={() => send({ type: 'useSolutionAsStart' })}>
          Use solution as start
        </button>
      )}
    </footer>
  );
}

/** Everything that waits until it is wanted. A study that a command began shows even while the solve runs. */
export function Folds({ view }: { view: View }): VNode {
  const result = view.result?.sense === undefined ? undefined : view.result;
  return (
    <div class="folds">
      {result && hasPrices(result) && (
        <Fold id="trust" title={TRUST_TITLE} gist={gistOfTrust(result)}>
          <Trust result={result} />
        </Fold>
      )}
      {result && hasTwoVariables(result) && (
        <Fold id="landscape" title="Landscape" gist="contours, feasible region and path">
          <LandscapeSection view={view} result={result} />
        </Fold>
      )}
      {result && result.history.length > 0 && (
        <Fold id="iterations" title="Iterations" gist="step by step">
          <Iterations result={result} />
        </Fold>
      )}
      {(result ?? view.sweep) && (
        <Fold id="sweep" title="Sensitivity" gist="how the optimum moves">
          <Sensitivity view={view} />
        </Fold>
      )}
      {(result ?? view.comparison) && (
        <Fold id="comparison" title="Compare φ functions">
          <Comparison view={view} />
        </Fold>
      )}
      {(result ?? view.kkt) && (
        <Fold id="kkt" title="KKT conditions" gist="as formulas, with their solutions">
          <KktConditions view={view} />
        </Fold>
      )}
      {result && <Footer result={result} />}
    </div>
  );
}
