import { ConflictException, Injectable } from '@nestjs/common';
import type { Advice } from '../engine/advice/advice.js';
import { adviceModel } from '../engine/advice/model.js';
import { readAdviceRequest } from '../engine/advice/request.js';
import { InputError } from '../engine/core/input-error.js';
import { ExperimentList } from '../experiments/experiment-list.js';
import type { Experiment } from '../experiments/experiment.types.js';
import { ExperimentsService } from '../experiments/experiments.service.js';
import { notFound } from '../platform/http/ids.js';
import type { Page, PageQuery } from '../platform/http/paging.js';
import { ThreadPool } from '../platform/threads/thread-pool.js';
import { Thread } from '../platform/threads/thread.js';
import { PointStore } from '../results/point-store.js';
import { TracesService } from '../traces/traces.service.js';
import type { ReportThreadMethods } from './report.thread.js';

const ENTRY = new URL('./report.thread.js', import.meta.url);
const REPORTS_AT_ONCE = 2;
const MAX_NAME_LENGTH = 200;

/** An advice is an experiment of one point, whose details are the advice. */
@Injectable()
export class AdviceService {
  private readonly threads = new ThreadPool(
    REPORTS_AT_ONCE,
    () => new Thread<ReportThreadMethods>(ENTRY),
  );

  constructor(
    private readonly experiments: ExperimentsService,
    private readonly all: ExperimentList,
    private readonly traces: TracesService,
    private readonly points: PointStore,
  ) {}

  async request(teamId: string, params: unknown, idempotencyKey?: string): Promise<Experiment> {
    const { source, key: reference, kind } = readAdviceRequest(params).trace;
    if (typeof source !== 'string') {
      throw InputError.at('trace', 'the server opens no file; upload it, and give its name or id');
    }
    const id = await this.traces.resolve(teamId, { source, reference, kind, path: 'trace' });
    const trace = await this.traces.get(teamId, id);
    const name = `Advice on ${trace.name}`.slice(0, MAX_NAME_LENGTH);
    const scenario = { name, model: adviceModel.name, params };
    return this.experiments.submit(teamId, { scenario }, idempotencyKey);
  }

  async get(teamId: string, id: string): Promise<Experiment> {
    const experiment = await this.experiments.get(teamId, id);
    if (experiment.model !== adviceModel.name) throw notFound('advice', id);
    return experiment;
  }

  list(teamId: string, scheduleId: string | undefined, page: PageQuery): Promise<Page<Experiment>> {
    return this.all.page(teamId, { model: adviceModel.name, scheduleId }, page);
  }

  /** Null unless the experiment is an advice that has succeeded. */
  async adviceOf({ id, model, status }: Experiment): Promise<Advice | null> {
    if (model !== adviceModel.name || status !== 'succeeded') return null;
    const details = await this.points.details({ experimentId: id, index: 0 });
    return 'answer' in details ? (details as Advice) : null;
  }

  async finished(experiment: Experiment): Promise<Advice> {
    const advice = await this.adviceOf(experiment);
    if (advice) return advice;
    const reason = experiment.error ? `: ${experiment.error}` : '.';
    throw new ConflictException(
      `There is no report, since the advice is ${experiment.status}${reason}`,
    );
  }

  report(teamId: string, advice: Advice): Promise<string> {
    return this.threads.use((thread) => thread.call('report', advice), { teamId });
  }
}
