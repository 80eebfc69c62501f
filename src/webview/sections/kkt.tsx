import katex from 'katex';
import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { useSend } from '../host';
import type { View } from '../protocol';
import { KktPoints } from './kkt-points';
import { StudyStatus } from './study-status';

function Formula({ tex }: { tex: string }): VNode {
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    // Inline mode lets a long formula wrap at its operators. KaTeX runs no link or HTML command unless trusted.
    if (element.current) katex.render(`\\displaystyle ${tex}`, element.current, { throwOnError: false, strict: false });
  }, [tex]);
  return <div class="formula" ref={element} />;
}

export function KktConditions({ view }: { view: View }): VNode {
  const send = useSend();
  useEffect(() => {
    if (!view.kkt) send({ type: 'study', request: { kind: 'kkt' } });
  }, [view.run]);
  const { sections, solutions } = view.kkt?.outcome ?? {};
  return (
    <>
      <StudyStatus kind="kkt" study={view.kkt} />
      {sections?.map(({ title, lines }) => (
        <div key={title}>
          <h3>{title}</h3>
          {lines.map((tex, index) => (
            <Formula key={index} tex={tex} />
          ))}
        </div>
      ))}
      {sections && (
        <div class="controls">
          <button class="plain" onClick={() => send({ type: 'copyLatex' })}>
            Copy as LaTeX
          </button>
        </div>
      )}
      {solutions && (
        <div>
          <h3>KKT points</h3>
          {'refusal' in solutions ? <KktPoints message={solutions.refusal} /> : <KktPoints {...solutions} />}
        </div>
      )}
    </>
  );
}
