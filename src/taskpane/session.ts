/** The pane's state and actions, apart from how they look. */
import { withFix } from "../cells/options";
import { InputError, toFailure } from "../errors";
import { withImport } from "./import/formChanges";
import type { Imported } from "./import/importSheets";
import type { Role } from "./import/preview";
import type { Problem } from "./problems";
import { checkForm } from "./runs/check";
import { cutShortWarnings, readRequest, recordedRequest, type RunRequest } from "./runs/inputs";
import { addLiveSheet } from "./runs/liveSheet";
import { RunQueue } from "./runs/queue";
import type { Report } from "./runs/report";
import { findReport, REPORTS } from "./runs/reports";
import { NEW_SETTINGS, readSettings, writeSettings, type Form, type RunRecord, type Settings } from "./runs/settings";
import { SettingsLink } from "./runs/settingsLink";
import { entriesOf, RANGE, textsOf } from "./runs/sheetSettings";
import { webWarning } from "./sheets/webLimit";
import { Store } from "./store";
import { insertPages } from "./templates/layout";
import type { Template } from "./templates/template";
import { missingText, type Workbook, type WorkbookEvent } from "./workbook";

const DATES_1904 =
  "This workbook uses the 1904 date system, so Keel reads every date in it four years and a day early. " +
  "Clear Use 1904 date system in Excel's options and check your dates, or type dates as text.";
/** The delay is in milliseconds. Typing saves once it pauses. */
const SAVE_DELAY = 400;

const NO_OPTIONS = {};

export type TabName = "Start" | "Functions" | "Explain" | "Import" | "Run";

type Cause = "dates" | "settings" | "events" | "decoration";

export class Session {
  readonly tab = new Store<TabName>("Start");
  readonly settings = new Store<Settings>(NEW_SETTINGS);
  /** About the workbook as a whole, by cause. */
  readonly warnings = new Store<Readonly<Partial<Record<Cause, string>>>>({});
  /** How many of each there have been. */
  readonly events: Readonly<Record<WorkbookEvent, Store<number>>> = { selection: new Store(0), edit: new Store(0) };
  readonly queue: RunQueue;
  readonly link: SettingsLink;
  /** Why the settings on a sheet cannot be read or written, if they cannot. */
  readonly linkProblem = new Store<string | undefined>(undefined);

  /** What it leaves out of a new sheet becomes a warning. */
  readonly workbook: Workbook;

  private constructor(workbook: Workbook) {
    const addSheets: Workbook["addSheets"] = async (sheets) => {
      const missing = await workbook.addSheets(sheets);
      this.warn("decoration", missing.length > 0 ? missingText(missing) : undefined);
      return missing;
    };
    this.workbook = { ...workbook, addSheets };
    this.queue = new RunQueue(workbook, (record) =>
      this.settings.update(({ form, records }) => ({ form, records: [...records, record] })),
    );
    this.link = new SettingsLink(workbook, {
      family: () => this.report.family,
      options: ({ id }) => this.settings.get().form.options[id] ?? NO_OPTIONS,
      setOptions: ({ id }, own) => this.changeForm(({ options }) => ({ options: { ...options, [id]: own } })),
      warn: (message) => this.linkProblem.update(() => message),
    });
    this.events.edit.subscribe(() => this.link.syncSoon());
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
    session.link.syncSoon();
    return session;
  }

  get report(): Report {
    return findReport(this.settings.get().form.report) ?? REPORTS[0];
  }

  changeForm(change: (form: Form) => Partial<Form>): void {
    this.settings.update(({ form, records }) => ({ form: { ...form, ...change(form) }, records }));
  }

  chooseReport(report: string): void {
    this.changeForm(() => ({ report }));
    this.link.syncSoon();
  }

  /** Returns the names of its sheets. */
  async insert({ pages, run }: Pick<Template, "pages" | "run">): Promise<readonly string[]> {
    const { sheetNames, addressOf } = await insertPages(this.workbook, pages);
    if (run) {
      const inputs = Object.fromEntries(Object.entries(run.inputs).map(([name, part]) => [name, addressOf(part)]));
      const range = addressOf(run.settings);
      const linked = Object.fromEntries(run.families.map((family) => [family, { [RANGE]: range }]));
      const examples = [...Object.values(inputs), range];
      this.changeForm(({ options }) => ({ report: run.report, inputs, examples, options: { ...options, ...linked } }));
      // The sheets are there even if their settings cannot be read yet.
      await this.link.sync().catch(() => this.link.syncSoon());
    }
    return sheetNames;
  }

  /** Points the Run tab at what has been imported. Returns what to tell the user. */
  useImport(role: Role, imported: Imported): string {
    const { form, message } = withImport(this.settings.get().form, role, imported);
    this.changeForm(() => form);
    return message;
  }

  /** Adds an option that a problem offers to the settings of the report. */
  applyFix(fix: string): void {
    const { family } = this.report;
    const before = this.settings.get().form.options[family.id] ?? {};
    const { more = "", ...own } = textsOf(family, withFix(entriesOf(family, before), fix));
    this.link.change(family, { ...own, more });
  }

  async check(signal: AbortSignal): Promise<Problem[]> {
    await this.link.sync();
    return checkForm(this.workbook, this.report, this.settings.get().form, signal);
  }

  async run(): Promise<void> {
    await this.enqueue(await this.request(), this.settings.get().form.keepsInputs);
  }

  /** The new sheet's date and settings become the Run tab's own. Returns what to tell the user. */
  async addLiveSheet(): Promise<string> {
    const { name, asOf, settings, cells } = await addLiveSheet(this.workbook, await this.request());
    this.changeForm(({ inputs }) => ({ inputs: { ...inputs, asOf } }));
    this.link.change(this.report.family, { [RANGE]: settings });
    return `Added ${name}. It shares its date and settings with this tab. ${webWarning(cells)}`.trim();
  }

  private async request(): Promise<RunRequest> {
    await this.link.sync();
    return readRequest(this.workbook, this.report, this.settings.get().form);
  }

  async repeat(record: RunRecord): Promise<void> {
    const report = findReport(record.report);
    if (!report) throw new InputError(`That run was made by Keel ${record.version}, whose report this one lacks.`);
    await this.enqueue(await recordedRequest(this.workbook, report, record), false, record);
  }

  forget(record: RunRecord): void {
    this.settings.update(({ form, records }) => ({ form, records: records.filter((each) => each !== record) }));
  }

  private async enqueue(request: RunRequest, keepsInputs: boolean, repeats?: RunRecord): Promise<void> {
    await this.checkDates();
    const { dates } = this.warnings.get();
    const warnings = [...(dates === undefined ? [] : [dates]), ...(await cutShortWarnings(this.workbook, request))];
    this.queue.add(request, { keepsInputs, repeats, warnings });
  }

  private warn(cause: Cause, message: string | undefined): void {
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
      timer = setTimeout(() => {
        saving = saving.then(save);
      }, SAVE_DELAY);
    });
  }
}
