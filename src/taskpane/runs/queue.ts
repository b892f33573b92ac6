/**
 * Runs reports one after another. It belongs to the page and not to any view, so it goes on while the pane is closed.
 * Each run keeps the inputs that it was queued with and writes a sheet of its own, so none can overwrite another.
 */
import type { ResultTable } from "../../cells/cells";
import { CancelledError, toFailure } from "../../errors";
import { progressNarrator, type ProgressText } from "../../jobs/progressText";
import type { Progress } from "../../jobs/simulation";
import { noticeLines, type Notice } from "../../notices";
import { VERSION } from "../../version";
import { problemsOf, type Problem } from "../problems";
import { Store } from "../store";
import type { Workbook } from "../workbook";
import { findProblems } from "./check";
import { compareWithRecord, hashResults, type Comparison } from "./comparison";
import { argumentsOf, type RunRequest } from "./inputs";
import type { View } from "./report";
import { reportSheets } from "./reportSheet";
import type { RunRecord } from "./settings";

export interface Run {
  readonly id: number;
  readonly title: string;
  readonly state: "waiting" | "running" | "writing" | "unwritten" | "done" | "failed" | "cancelled";
  readonly progress?: ProgressText;
  readonly view?: View;
  readonly problems?: readonly Problem[];
  readonly record?: RunRecord;
  /** The formats and charts that its sheet lacks. */
  readonly missing?: readonly string[];
  /** For a repeat, how it compares with the run that it repeats. */
  readonly comparison?: Comparison;
  readonly cancel: () => void;
  /** Writes the results again after a failure, without another run. */
  readonly retry?: () => void;
}

export interface Order {
  readonly keepsInputs: boolean;
  /** These warnings join those of the results. */
  readonly warnings: readonly string[];
  readonly repeats?: RunRecord;
}

export class RunQueue {
  /** The runs, oldest first. */
  readonly runs = new Store<readonly Run[]>([]);
  private last: Promise<void> = Promise.resolve();
  private count = 0;

  constructor(
    private readonly workbook: Workbook,
    private readonly onRecord: (record: RunRecord) => void,
  ) {}

  add(request: RunRequest, order: Order): void {
    const id = ++this.count;
    const controller = new AbortController();
    const cancel = (): void => {
      controller.abort();
      this.change(id, ({ state }) => (state === "waiting" ? { state: "cancelled" } : {}));
    };
    this.runs.update((runs) => [...runs, { id, title: request.report.title, state: "waiting", cancel }]);
    this.enqueue(id, () => this.run(id, request, order, controller.signal));
  }

  dismiss(id: number): void {
    this.runs.update((runs) => runs.filter((run) => run.id !== id));
  }

  private change(id: number, parts: (run: Run) => Partial<Run>): void {
    this.runs.update((runs) => runs.map((run) => (run.id === id ? { ...run, ...parts(run) } : run)));
  }

  private enqueue(id: number, work: () => Promise<void>): void {
    this.last = this.last.then(work).catch((error: unknown) => {
      const problems = [{ message: toFailure(error).message }];
      this.change(id, () => (error instanceof CancelledError ? { state: "cancelled" } : { state: "failed", problems }));
    });
  }

  private async run(id: number, request: RunRequest, order: Order, signal: AbortSignal): Promise<void> {
    if (signal.aborted) return;
    this.change(id, () => ({ state: "running" }));
    const narrate = progressNarrator();
    const onProgress = (progress: Progress): void => this.change(id, () => ({ progress: narrate(progress) }));
    const time = new Date().toISOString();
    const notices: Notice[] = [];
    const onNotices = (more: readonly Notice[]): void => void notices.push(...more);
    const tables: ResultTable[] = [];
    try {
      const args = argumentsOf(request, onNotices);
      for (const { calculate } of request.report.sections)
        tables.push(await calculate(args, { signal, onProgress, onNotices }, tables));
    } catch (error) {
      if (signal.aborted) throw new CancelledError();
      const found = (await findProblems(request, signal)).filter(({ isNotice }) => !isNotice);
      const problems = found.length > 0 ? found : problemsOf([toFailure(error)], request.inputs);
      return this.change(id, () => ({ state: "failed", problems }));
    }

    const own = request.report.view(tables);
    const view = {
      ...own,
      warnings: [...new Set([...order.warnings, ...noticeLines(notices), ...(own.warnings ?? [])])],
    };
    const resultHash = hashResults(tables);
    const { repeats, keepsInputs } = order;
    const comparison = repeats && (await compareWithRecord(this.workbook, repeats, request.report, tables));
    const results = { tables, charts: this.workbook.hasCharts ? (view.charts ?? []) : [], warnings: view.warnings };
    const write = async (): Promise<void> => {
      this.change(id, () => ({ state: "writing", view, comparison, problems: undefined, retry: undefined }));
      try {
        const run = { version: VERSION, time, resultHash, keepsInputs };
        const { sheets, record } = reportSheets(request, results, run, await this.workbook.sheetNames());
        const missing = await this.workbook.addSheets(sheets);
        this.onRecord(record);
        this.change(id, () => ({ state: "done", record, missing }));
      } catch (error) {
        const retry = (): void => {
          this.change(id, () => ({ state: "writing", retry: undefined }));
          this.enqueue(id, write);
        };
        this.change(id, () => ({ state: "unwritten", problems: [{ message: toFailure(error).message }], retry }));
      }
    };
    await write();
  }
}
