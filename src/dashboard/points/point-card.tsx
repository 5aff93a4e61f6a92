import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { inWords } from '../../reference/words.js';
import { changeView } from '../address.js';
import type { Subject } from '../client/types.js';
import { useLoad } from '../hooks.js';
import { Definitions, Figures, type Pair } from '../parts/figures.js';
import { ErrorNotice, Waiting, Warnings } from '../parts/notices.js';
import { Measured, paramsInWords } from './columns.js';
import { Details, Part } from './details.js';
import { pointAt } from './points.js';

interface Props {
  readonly subject: Subject;
  readonly index: number;
  readonly version: number;
  readonly children?: ComponentChildren;
}

/** All that one point reports. */
export function PointCard({
  subject: { experiment, model },
  index,
  version,
  children,
}: Props): VNode {
  const { value: point, error } = useLoad(() => pointAt(experiment.id, index), [index, version]);
  if (!point)
    return point === null ? (
      <p class="quiet">This point has not finished.</p>
    ) : (
      <Waiting error={error} />
    );
  const rows = model.metrics
    .filter(({ name }) => point.metrics[name])
    .map(({ name, unit, description }): Pair => [
      <>
        {inWords(name)} <code>{name}</code> <small>{description}</small>
      </>,
      <Measured summary={point.metrics[name]} unit={unit} />,
    ]);
  const headlines = model.metrics
    .filter(({ name, headline }) => headline && point.metrics[name])
    .map(({ name, unit }): Pair => [
      inWords(name),
      <Measured summary={point.metrics[name]} unit={unit} />,
    ]);
  const swept = paramsInWords(model, point.params);
  return (
    <>
      <div class="toolbar">
        <h2>{swept ? `With ${swept}` : 'Result'}</h2>
        <div class="actions">{children}</div>
      </div>
      <ErrorNotice error={point.error} />
      {swept && <Warnings warnings={point.warnings} />}
      {headlines.length > 0 && <Figures rows={headlines} />}
      <Details details={point.details} hasChart={swept === ''} />
      <Part title="All metrics">
        <Definitions class="pairs columns" rows={rows} />
      </Part>
    </>
  );
}

/** The point that the address names, over the page. */
export function PointDialog(props: Props): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog
      ref={dialog}
      class="card"
      aria-label="Details of a point"
      tabIndex={0}
      onClose={() => changeView({ point: undefined })}
    >
      <PointCard {...props}>
        <button onClick={() => dialog.current?.close()}>Close</button>
      </PointCard>
    </dialog>
  );
}
