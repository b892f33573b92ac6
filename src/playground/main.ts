/** The playground: Keel's functions and pane beside Univer, a spreadsheet that runs in the browser. */
import { UniverSheetsCorePreset } from "@univerjs/preset-sheets-core";
import "@univerjs/preset-sheets-core/lib/index.css";
import enUS from "@univerjs/preset-sheets-core/locales/en-US";
import { createUniver, LocaleType, type ILanguagePack } from "@univerjs/presets";
import { usePlatform } from "../jobs/books";
import { browserPlatform } from "../jobs/browserPlatform";
import { element } from "../taskpane/dom";
import { Pane } from "../taskpane/pane";
import { registerFunctions } from "./functions";
import "./playground.css";
import { gridWorkbook } from "./workbook";

const HINT = "Type =KEEL. in a cell for the functions. Nothing here is saved, and nothing leaves this machine.";

usePlatform(browserPlatform("worker.js"));

const { univerAPI: grid } = createUniver({
  locale: LocaleType.EN_US,
  locales: { [LocaleType.EN_US]: enUS as ILanguagePack },
  presets: [UniverSheetsCorePreset({ container: "workbook" })],
});

function say(text: string): void {
  const message = element("cellMessage", HTMLElement);
  message.textContent = text;
  message.classList.toggle("failed", text !== HINT);
}

/** The first failure of a calculation is the cause; those after it are mostly formulas that depend on it. */
let explained = false;

async function openSample(): Promise<void> {
  registerFunctions(grid, (name, { error, message }) => {
    if (!explained) say(`${error} from ${name}: ${message}`);
    explained = true;
  });
  grid.getFormula().calculationStart(() => {
    explained = false;
    say(HINT);
  });
  const empty = book.getActiveSheet();
  await new Pane(element("pane", HTMLElement), gridWorkbook(book)).insertSample();
  book.deleteSheet(empty);
}

const book = grid.createWorkbook({ name: "Keel playground" });
say(HINT);
grid.addEvent(grid.Event.LifeCycleChanged, ({ stage }) => {
  if (stage === grid.Enum.LifecycleStages.Rendered) void openSample();
});
// For the browser's console, where people can script the grid.
Object.assign(window, { univerAPI: grid });
