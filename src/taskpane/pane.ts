import { CancelledError, toFailure } from "../errors";
import { progressNarrator } from "../jobs/progressText";
import { ALL_REPORTS } from "../jobs/reports";
import type { Progress } from "../jobs/simulation";
import { element, setText, setVisible } from "./dom";
import "./pane.css";
import markup from "./pane.html";
import { resultSheet } from "./resultSheet";
import { resultsView } from "./resultsView";
import { chosenReport, fieldText, fillDefaults, fillForm, readForm, sourceFields } from "./runForm";
import { sampleWorkbook } from "./sampleWorkbook";
import type { Workbook } from "./workbook";

/** The task pane. It does one thing at a time, so an older run can never write over a newer one. */
export class Pane {
  private readonly showResults: ReturnType<typeof resultsView>;
  private running?: AbortController;
  /** Set while the latest results are not on a sheet, so that a failed write does not cost the run. */
  private writeResults?: () => Promise<void>;

  constructor(
    root: HTMLElement,
    private readonly workbook: Workbook,
  ) {
    root.classList.add("keel-pane");
    root.innerHTML = markup;
    fillDefaults();
    this.showResults = resultsView();

    element("sample", HTMLButtonElement).onclick = (): void => void this.insertSample();
    element("cancel", HTMLButtonElement).onclick = (): void => this.running?.abort();
    element("write", HTMLButtonElement).onclick = (): void => void this.perform(async () => this.writeResults?.());
    element("form", HTMLFormElement).onsubmit = (event): void => {
      event.preventDefault();
      void this.perform(() => this.run());
    };
    for (const button of root.querySelectorAll<HTMLButtonElement>("[data-pick]")) {
      const field = button.dataset.pick ?? "";
      button.onclick = (): void =>
        void this.perform(async () => fillForm({ [field]: await workbook.selection(field !== "asOf") }));
    }
  }

  insertSample(): Promise<void> {
    return this.perform(async () => {
      const { sheets, fields } = sampleWorkbook(await this.workbook.sheetNames(), this.workbook);
      await this.workbook.addSheets(sheets);
      fillForm(fields);
      setText("status", "The sample is on new sheets. Press Run for its CVA.");
    });
  }

  private async run(): Promise<void> {
    const { signal } = (this.running = new AbortController());
    const [name, sources] = [chosenReport(), sourceFields().map(fieldText)];
    this.writeResults = undefined;
    setVisible("results", false);
    const onProgress = this.startProgress();
    const { inputs, report } = await readForm(this.workbook)
      .then(async (read) => ({ inputs: read, report: await ALL_REPORTS[name](read, { signal, onProgress }) }))
      .finally(() => ["running", "cancel"].forEach((id) => setVisible(id, false)));

    if (report.run) this.showResults(report.run);
    this.writeResults = async (): Promise<void> => {
      setText("status", "Writing the results. If you are editing a cell, press Enter.");
      const sheet = resultSheet(name, report, inputs, sources, await this.workbook.sheetNames());
      await this.workbook.addSheets([sheet]);
      this.writeResults = undefined;
      setText("status", `The results are on the new sheet ${sheet.name}.`);
    };
    await this.writeResults();
  }

  private startProgress(): (progress: Progress) => void {
    const bar = element("bar", HTMLProgressElement);
    const narrate = progressNarrator();
    bar.removeAttribute("value");
    setText("pathsDone", "Building curves and calibrating");
    ["timeLeft", "estimate"].forEach((id) => setText(id, ""));
    ["running", "cancel"].forEach((id) => setVisible(id, true));
    return (progress) => {
      const { done, paths, timeLeft, estimate } = narrate(progress);
      bar.value = done;
      setText("pathsDone", paths);
      setText("timeLeft", timeLeft);
      setText("estimate", estimate);
    };
  }

  /** Locks the controls while `action` runs, and shows why it failed if it does. */
  private async perform(action: () => Promise<void>): Promise<void> {
    const focused = document.activeElement;
    const lock = (locked: boolean): void =>
      ["inputs", "run", "sample", "write"].forEach((id) =>
        element(id, HTMLElement).toggleAttribute("disabled", locked),
      );
    lock(true);
    setText("status", "");
    setVisible("error", false);
    try {
      await action();
    } catch (error) {
      const cancelled = error instanceof CancelledError;
      setText("status", cancelled ? "Cancelled. Nothing was written." : "");
      setText("error", cancelled ? "" : toFailure(error).message);
      setVisible("error", !cancelled);
    }
    lock(false);
    setVisible("write", this.writeResults !== undefined);
    // Disabling a control drops its focus, which would send a keyboard user back to the top.
    if (focused instanceof HTMLElement && document.hasFocus() && document.activeElement === document.body)
      focused.focus();
  }
}
