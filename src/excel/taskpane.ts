/** The page is also the functions' runtime, so the pane's code is fetched only after they are registered. */
void Office.onReady(async ({ host }) => {
  const root = document.getElementById("pane") as HTMLElement;
  if (host !== Office.HostType.Excel) {
    root.textContent = "This page is Keel's task pane, which opens inside Excel. Without Excel, use the playground.";
    return;
  }
  try {
    const { openExcelPane } = await import(/* webpackChunkName: "pane" */ "./pane");
    await openExcelPane(root);
  } catch {
    root.textContent = "Keel's pane did not load. Check your connection, and reload the add-in. Formulas still work.";
  }
});
