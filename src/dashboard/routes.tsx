import type { ComponentType, VNode } from 'preact';
import { AdviceHome } from './advice/advice-home.js';
import { AdvicePage } from './advice/advice-page.js';
import { ComparePage } from './compare/compare-page.js';
import { EditorPage } from './editor/editor-page.js';
import { ExperimentPage } from './experiments/experiment-page.js';
import { ExperimentsPage } from './experiments/experiments-page.js';
import { ErrorNotice } from './parts/notices.js';
import { ScenarioPage } from './scenarios/scenario-page.js';
import { ScenariosPage } from './scenarios/scenarios-page.js';
import { SchedulePage } from './schedules/schedule-page.js';
import { SchedulesPage } from './schedules/schedules-page.js';
import { KeysPage } from './settings/keys-page.js';
import { WebhookPage } from './settings/webhook-page.js';
import { WebhooksPage } from './settings/webhooks-page.js';
import { TracePage } from './traces/trace-page.js';
import { TracesPage } from './traces/traces-page.js';

/** Each section's page, and that of one of its items. */
const PAGES = new Map<string, [ComponentType, ComponentType<{ id: string }>?]>([
  ['advice', [AdviceHome, AdvicePage]],
  ['experiments', [ExperimentsPage, ExperimentPage]],
  ['new', [EditorPage]],
  ['compare', [ComparePage]],
  ['traces', [TracesPage, TracePage]],
  ['scenarios', [ScenariosPage, ScenarioPage]],
  ['schedules', [SchedulesPage, SchedulePage]],
  ['keys', [KeysPage]],
  ['webhooks', [WebhooksPage, WebhookPage]],
]);

export function Route({ section, id }: { section: string; id?: string }): VNode {
  const [Section, Item] = PAGES.get(section) ?? [];
  if (id && Item) return <Item id={id} />;
  return Section ? <Section /> : <ErrorNotice error="There is no page at this address." />;
}
