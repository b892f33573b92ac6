/** The pane's state and actions, apart from how they look. */
import { InputError, toFailure } from "../errors";
import { cutShortWarnings, readRequest, recordedRequest, type Request } from "./runs/inputs";
import { RunQueue } from "./runs/queue";
import type { Report } from "./runs/report";
import { findReport, REPORTS } from "./runs/reports";
import { NEW_SETTINGS, readSettings, writeSettings, type Form, type RunRecord, type Settings } from "./runs/settings";
import { Store } from "./store";
import { insertPages } from "./templates/layout";
import type { Template } from "./templates/template";
import type { Workbook, WorkbookEvent } from "./workbook";

const DATES_1904 =
  "This workbook uses the 1904 date system, so Keel reads every date in it four years and a day early. " +
  "Clear Use 1904 date system in Excel's options and check your dates, or type dates as text.";
/** In milliseconds. Typing saves once it pauses. */
const SAVE_DELAY = 400;

export type TabName = "Start" | "Functions" | "Explain" | "Import" | "Run";

export class Session {
  readonly tab = new Store<TabName>("Start");
  readonly settings = new Store<Settings>(NEW_SETTINGS);
  /** About the workbook as a whole, by cause. */
  readonly warnings = new Store<Readonly<Partial<Record<"dates" | "settings" | "events", string>>>>({});
  /** How many of each there have been. */
  readonly events: Readonly<Record<WorkbookEvent, Store<number>>> = { selection: new Store(0), edit: new Store(0) };
  readonly queue: RunQueue;

  private constructor(readonly workbook: Workbook) {
    this.queue = new RunQueue(workbook, (record) =>
      this.settings.update(({ form, records }) => ({ form, records: [...records, record] })),
    );
  }

  /** No failure here keeps the pane from opening. */
  static async open(workbook: Workbook): Promise<Session> {
    const session = new Session(workbook);
    await Promise.all([
      session.restore(),
      session.checkDates(),
      workbook
        .watch((event) => session.events[event].update((count) => count + 1))
        .catch((error: unknown) => session.warn("events", toFailure(error).message)),
    ]);
    return session;
  }

  get report(): Report {
    return findReport(this.settings.get().form.report) ?? REPORTS[0];
  }

  changeForm(change: (form: Form) => Partial<Form>): void {
    this.settings.update(({ form, records }) => ({ form: { ...form, ...change(form) }, records }));
  }

  /** Returns the names of its sheets. */
  async insert({ pages, run }: Pick<Template, "pages" | "run">): Promise<readonly string[]> {
    const { sheetNames, addressOf } = await insertPages(this.workbook, pages);
    const family = run && findReport(run.report)?.family.id;
    if (run && family) {
      const inputs = Object.fromEntries(Object.entries(run.inputs).map(([name, part]) => [name, addressOf(part)]));
      this.changeForm(({ options }) => ({
        report: run.report,
        inputs,
        options: { ...options, [family]: run.options ?? {} },
      }));
    }
    return sheetNames;
  }

  async run(): Promise<void> {
    const { form } = this.settings.get();
    await this.enqueue(await readRequest(this.workbook, this.report, form), form.keepsInputs);
  }

  async repeat(record: RunRecord): Promise<void> {
    const report = findReport(record.report);
    if (!report) throw new InputError(`That run was made by Keel ${record.version}, whose report this one lacks.`);
    await this.enqueue(await recordedRequest(this.workbook, report, record), false, record);
  }

  forget(record: RunRecord): void {
    this.settings.update(({ form, records }) => ({ form, records: records.filter((each) => each !== record) }));
  }

  private async enqueue(request: Request, keepsInputs: boolean, repeats?: RunRecord): Promise<void> {
    await this.checkDates();
    const { dates } = this.warnings.get();
    const warnings = [...(dates === undefined ? [] : [dates]), ...(await cutShortWarnings(this.workbook, request))];
    this.queue.add(request, { keepsInputs, repeats, warnings });
  }

  private warn(cause: "dates" | "settings" | "events", message: string | undefined): void {
    this.warnings.update((warnings) => ({ ...warnings, [cause]: message }));
  }

  private async checkDates(): Promise<void> {
    const message = await this.workbook.uses1904Dates().then(
      (uses) => (uses ? DATES_1904 : undefined),
      (error: unknown) => `${toFailure(error).message} Keel assumes the 1900 system.`,
    );
    this.warn("dates", message);
  }

  /** Settings that cannot be read are never written over. */
  private async restore(): Promise<void> {
    try {
      const text = await this.workbook.loadSettings();
      if (text !== undefined) this.settings.update(() => readSettings(text));
    } catch (error) {
      return this.warn(
        "settings",
        `${toFailure(error).message} They are left as they are, and changes here are not saved.`,
      );
    }
    let timer: ReturnType<typeof setTimeout> | undefined;
    let saving = Promise.resolve();
    const save = (): Promise<void> =>
      this.workbook.saveSettings(writeSettings(this.settings.get())).then(
        () => this.warn("settings", undefined),
        (error: unknown) => this.warn("settings", toFailure(error).message),
      );
    this.settings.subscribe(() => {
      clearTimeout(timer);
      timer = setTimeout(() => void (saving = saving.then(save)), SAVE_DELAY);
    });
  }
}
