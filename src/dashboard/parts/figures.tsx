import type { ComponentChildren, VNode } from 'preact';

export type Pair = readonly [name: ComponentChildren, value: ComponentChildren];

/** A few large numbers, each on its own card. */
export function Figures({ rows }: { rows: readonly Pair[] }): VNode {
  return <Definitions class="figures" rows={rows} />;
}

/** A card of names and values, unless there are none. */
export function Pairs({
  title,
  rows = [],
}: {
  title: string;
  rows?: readonly Pair[];
}): VNode | null {
  if (rows.length === 0) return null;
  return (
    <section class="card">
      <h2>{title}</h2>
      <Definitions class="pairs" rows={rows} />
    </section>
  );
}

export function Definitions(props: { class: string; rows: readonly Pair[] }): VNode {
  return (
    <dl class={props.class}>
      {props.rows.map(([name, value]) => (
        <div>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
