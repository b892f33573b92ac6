import type { ReactNode } from "react";
import type { CellRange } from "../../cells/cells";
import { formatCount } from "../../cells/limits";
import { bandsOf, displayed } from "../sheets/formats";

interface Props {
  readonly label: string;
  readonly cells: CellRange;
  /** How many rows to show. */
  readonly most?: number;
  /** The cells as they are to be shown, if not as a result would be. */
  readonly texts?: readonly (readonly string[])[];
}

/** The first rows of a table. One that is wider than the pane scrolls, also from the keyboard. */
export function Grid({ label, cells, most = 12, texts }: Props): ReactNode {
  const shown = cells.slice(0, most + 1);
  const { hasHeader } = bandsOf(shown, label)[0];
  const isNumeric = shown[0].map((_, j) => shown.some((row) => typeof row[j] === "number"));
  const rows = (texts ?? displayed(shown, label)).map((row, i) => {
    const Cell = hasHeader && i === 0 ? "th" : "td";
    return (
      <tr key={i}>
        {row.map((text, j) => (
          <Cell key={j} className={isNumeric[j] ? "figure" : undefined}>
            {text}
          </Cell>
        ))}
      </tr>
    );
  });
  return (
    <div>
      <div className="grid" role="group" aria-label={label} tabIndex={0}>
        <table>
          <tbody>{rows}</tbody>
        </table>
      </div>
      {cells.length > shown.length && <p className="aside">and {formatCount(cells.length - shown.length)} more rows</p>}
    </div>
  );
}

export function Facts({ facts }: { facts: readonly (readonly [string, string])[] }): ReactNode {
  return (
    <dl className="facts">
      {facts.map(([name, text]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{text}</dd>
        </div>
      ))}
    </dl>
  );
}
