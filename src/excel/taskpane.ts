import { element, setText } from "../taskpane/dom";
import { Pane } from "../taskpane/pane";
import { excelWorkbook } from "./workbook";

void Office.onReady(({ host }) => {
  if (host === Office.HostType.Excel) new Pane(element("pane", HTMLElement), excelWorkbook);
  else setText("pane", "This page is Keel's task pane, which opens inside Excel. Without Excel, use the playground.");
});
