import type { ReactNode } from "react";
import { VERSION } from "../../version";
import type { Comparison } from "../runs/comparison";
import { display } from "../sheets/formats";
import { Notice } from "./Notices";

function verdictText({ verdict, version, gap }: Comparison): string {
  const moves =
    version === VERSION ? "" : " Simulated figures may move between versions, within their standard errors.";
  const versions = `Keel ${version} made that run, and this is Keel ${VERSION}.${moves}`;
  const largest = gap
    ? `The largest gap is in ${gap.where}: ${display(gap.before)}, and now ${display(gap.after)}.`
    : "";
  switch (verdict) {
    case "same":
      return "Every figure is the same as in the recorded run.";
    case "close":
      return `Every figure is the same as in the recorded run, up to rounding, which differs between platforms. ${largest}`;
    case "different":
      return `The figures differ from those of the recorded run. ${largest} ${versions}`;
    case "unknown":
      return `The figures are not the recorded ones to the last digit. That may be only rounding, but the recorded sheet is gone or changed, so the gap cannot be measured. ${versions}`;
  }
}

/** How a repeat compares with the run that it repeats. */
export function Repeat({ comparison }: { comparison: Comparison }): ReactNode {
  const agrees = comparison.verdict === "same" || comparison.verdict === "close";
  return <Notice intent={agrees ? "success" : "warning"}>{verdictText(comparison)}</Notice>;
}
