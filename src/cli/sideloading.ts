const REGISTRY_KEY = "HKCU\\Software\\Microsoft\\Office\\16.0\\WEF\\Developer";
const MAC_FOLDER = "~/Library/Containers/com.microsoft.Excel/Data/Documents/wef";

/** How to load the manifest into Excel, on a platform as Node names it. Windows lists an add-in under its `id`. */
export function sideloadingSteps(platform: NodeJS.Platform, manifest: string, id: string): string {
  const desktop: Partial<Record<NodeJS.Platform, string[]>> = {
    win32: [
      "Excel for Windows:",
      `  1. In another terminal, run: reg add ${REGISTRY_KEY} /v ${id} /t REG_SZ /d "${manifest}" /f`,
      "  2. Restart Excel, and choose Home > Add-ins > Keel (under Developer Add-ins).",
    ],
    darwin: [
      "Excel for Mac:",
      `  1. In another terminal, run: mkdir -p ${MAC_FOLDER} && cp "${manifest}" ${MAC_FOLDER}/keel.xml`,
      "  2. Restart Excel, and choose Home > Add-ins > Keel.",
    ],
  };
  return [
    ...(desktop[platform] ?? []),
    "Excel on the web:",
    "  1. Open a workbook, and choose Home > Add-ins > More Settings > Upload My Add-in.",
    `  2. Upload ${manifest}`,
    "Then press Open Keel on the Home tab.",
  ].join("\n");
}
