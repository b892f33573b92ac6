import { openPane } from "../taskpane/pane";
import { excelWorkbook } from "./workbook";

/** Whether Office's own theme is dark, where it says. */
function officeIsDark(): boolean | undefined {
  try {
    const colour = Office.context.officeTheme.bodyBackgroundColor;
    return colour ? parseInt(colour.slice(3, 5), 16) < 128 : undefined;
  } catch {
    // Some hosts have no theme, and in others asking for it throws.
    return undefined;
  }
}

export async function openExcelPane(root: HTMLElement): Promise<void> {
  await openPane(root, excelWorkbook, officeIsDark);
}
