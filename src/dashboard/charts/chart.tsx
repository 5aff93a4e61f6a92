import type { RefObject, VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Fields } from '../client/types.js';
import { useLoad } from '../hooks.js';
import { Waiting } from '../parts/notices.js';
import type { Drawn, Spot } from './draw.js';
import { fitted, notesOf } from './fit.js';

/** A Vega-Lite specification, drawn to the width that it is given. */
export function Chart({ label, spec }: { label: string; spec: Fields }): VNode {
  const figure = useRef<HTMLElement>(null);
  const width = useWidth(figure);
  const { value: drawn, error } = useLoad(
    async () => (width > 0 ? (await import('./draw.js')).draw(fitted(spec, width)) : undefined),
    [JSON.stringify(spec), width],
  );
  const notes = notesOf(spec);
  return (
    <figure class="chart" ref={figure}>
      {drawn && drawn.key.length > 1 && (
        <ul class="key">
          {drawn.key.map(([name, colour]) => (
            <li style={{ '--swatch': colour }}>{name}</li>
          ))}
        </ul>
      )}
      {drawn ? <Drawing label={label} drawn={drawn} /> : <Waiting error={error} />}
      {notes.length > 0 && <figcaption class="quiet">{notes.join(' ')}</figcaption>}
    </figure>
  );
}

function useWidth(element: RefObject<HTMLElement | null>): number {
  const [width, setWidth] = useState(0);
  useEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setWidth(Math.floor(contentRect.width)),
    );
    observer.observe(element.current as HTMLElement);
    return () => observer.disconnect();
  }, []);
  return width;
}

const STEPS: Record<string, number | undefined> = { ArrowLeft: -1, ArrowRight: 1 };

/** Tells the values of the mark nearest to the pointer or a finger. The arrow keys step along. */
function Drawing({ label, drawn: { svg, spots } }: { label: string; drawn: Drawn }): VNode {
  const holder = useRef<HTMLDivElement>(null);
  const [spot, setSpot] = useState<Spot>();
  useLayoutEffect(() => {
    holder.current?.replaceChildren(svg);
    setSpot(undefined);
  }, [svg]);
  const { width, height } = svg.viewBox.baseVal;

  const point = ({ clientX, clientY }: PointerEvent): void => {
    const box = svg.getBoundingClientRect();
    const [x, y] = [clientX - box.left, clientY - box.top].map((at) => (at * width) / box.width);
    const away = (other: Spot): number => Math.hypot(other.x - x, other.y - y);
    setSpot(spots.reduce((near, other) => (away(other) < away(near) ? other : near), spots[0]));
  };
  const step = ({ key }: KeyboardEvent): void => {
    const by = STEPS[key];
    if (key === 'Escape') setSpot(undefined);
    // A line and its dots tell the same.
    const distinct = [...new Map(spots.map((other) => [other.tip, other])).values()];
    const at = distinct.findIndex(({ tip }) => tip === spot?.tip);
    if (by) setSpot(distinct.at(at < 0 ? 0 : (at + by) % distinct.length));
  };
  const place = spot && { '--x': spot.x / width, '--y': spot.y / height };
  return (
    <div class="drawing" style={place}>
      <div
        ref={holder}
        role="img"
        aria-label={`Chart of ${label}. The arrow keys read its values.`}
        tabIndex={0}
        onPointerMove={point}
        onPointerDown={point}
        onPointerLeave={({ pointerType }) => pointerType === 'mouse' && setSpot(undefined)}
        onBlur={() => setSpot(undefined)}
        onKeyDown={step}
      />
      {spot && <span class="spot" />}
      <div aria-live="polite">
        {spot && (
          <p role="tooltip" class={spot.y < height / 3 ? 'tip below' : 'tip'}>
            {spot.tip}
          </p>
        )}
      </div>
    </div>
  );
}
