import { keyword } from "../../cells/cells";
import { toFailure } from "../../errors";
import type { Workbook } from "../workbook";
import type { Family } from "./report";
import type { Texts } from "./settings";
import { entriesOf, RANGE, readSheetSettings, writeSheetSettings } from "./sheetSettings";

/** The delay is in milliseconds. Typing reaches the sheet, and edits of the sheet reach the pane, once they pause. */
const DELAY = 500;

/** The form's side of the link. */
export interface LinkedForm {
  readonly family: () => Family;
  readonly options: (family: Family) => Texts;
  readonly setOptions: (family: Family, options: Texts) => void;
  readonly warn: (message: string | undefined) => void;
}

/** Keeps the pane's settings and those on a sheet as one. The sheet is the master, and the pane writes through to it. */
export class SettingsLink {
  /** By family, the options as they stood before the changes that are yet to be written. */
  private readonly unwritten = new Map<Family, Texts>();
  private last: Promise<void> = Promise.resolve();
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly workbook: Workbook,
    private readonly form: LinkedForm,
  ) {}

  /** Changes a family's options in the form now, and on its sheet soon. */
  change(family: Family, changes: Texts): void {
    const before = this.form.options(family);
    if (RANGE in changes) this.unwritten.delete(family);
    else if (before[RANGE]?.trim() && !this.unwritten.has(family)) this.unwritten.set(family, before);
    this.form.setOptions(family, { ...before, ...changes });
    this.syncSoon();
  }

  syncSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.sync().then(
        () => this.form.warn(undefined),
        (error: unknown) => this.form.warn(toFailure(error).message),
      );
    }, DELAY);
  }

  /** Resolves once the form and the sheet agree. A run waits for this. */
  sync(): Promise<void> {
    const work = this.last.then(() => this.exchange());
    this.last = work.catch(() => undefined);
    return work;
  }

  private async exchange(): Promise<void> {
    const changes = [...this.unwritten].map(([family, before]) => ({
      family,
      before,
      after: this.form.options(family),
    }));
    this.unwritten.clear();
    try {
      for (const { family, before, after } of changes)
        await writeSheetSettings(this.workbook, after[RANGE] ?? "", family, before, after);
    } finally {
      // What could not be written gives way to what the sheet has.
      await this.refresh();
    }
  }

  private async refresh(): Promise<void> {
    const family = this.form.family();
    const shown = this.form.options(family);
    const range = shown[RANGE] ?? "";
    if (range.trim() === "") return;
    const onSheet = await readSheetSettings(this.workbook, range, family);
    const textOf = (texts: Texts): string =>
      entriesOf(family, texts)
        .map(([key, value]) => `${keyword(key)}=${String(value).toLowerCase()}`)
        .sort()
        .join();
    // The user may have typed on meanwhile, and text that says the same is left as it was typed.
    if (this.form.options(family) === shown && textOf(onSheet) !== textOf(shown))
      this.form.setOptions(family, { ...onSheet, [RANGE]: range });
  }
}
