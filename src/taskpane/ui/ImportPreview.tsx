import { Button, Spinner } from "@fluentui/react-components";
import { useState, type ReactNode } from "react";
import type { ResultTable } from "../../cells/cells";
import { isFailure } from "../../errors";
import { groupFailures } from "../../functions/xva/check/findings";
import { noticeLines, type Notice as Raised } from "../../notices";
import { callNamed } from "../calls";
import { importSheets, type ImportPlan } from "../import/importSheets";
import { readUnderMapping, savedMapping, type MappingRow, type SavedMapping } from "../import/mappingDraft";
import type { Preview, Role } from "../import/preview";
import { INPUTS } from "../runs/report";
import { cellCountOf } from "../sheets/addresses";
import { webWarning } from "../sheets/webLimit";
import { Choice } from "./Choice";
import { Grid } from "./Grid";
import { useAction, useLatest, useSession } from "./hooks";
import { MappingEditor } from "./MappingEditor";
import { Notice, Outcome } from "./Notices";

/** The delay is in milliseconds. The trades are read again once typing pauses. */
const DELAY = 300;

const ROLES = Object.entries(INPUTS).flatMap(([name, { label }]): [string, string][] => {
  if (name === "asOf" || name === "options") return [];
  return name === "market"
    ? [
        [name, label],
        ["moreMarket", "More of the market"],
      ]
    : [[name, label]];
});

interface Props {
  readonly preview: Preview;
  readonly role: Role | "";
  readonly isReady: boolean;
}

function AddButton({ preview, role, isReady, ...plan }: Props & Omit<ImportPlan, "preview">): ReactNode {
  const session = useSession();
  const action = useAction();
  const add = async (): Promise<string> => {
    const imported = await importSheets(session.workbook, { preview, ...plan });
    const added = imported.sheetNames.length > 0 ? `Added ${imported.sheetNames.join(", ")}.` : "";
    const warning = plan.view ? webWarning(cellCountOf(imported.address) ?? 0) : "";
    return role === "" ? added : `${added} ${session.useImport(role, imported)} ${warning}`.trim();
  };
  return (
    <>
      <Button appearance="primary" disabledFocusable={action.busy || !isReady} onClick={() => action.perform(add)}>
        {preview.address === undefined ? "Add as a new sheet" : "Use this range"}
      </Button>
      <Outcome action={action} doing="Writing" />
    </>
  );
}

function MappedTrades({ saved, ...props }: Props & { saved?: SavedMapping }): ReactNode {
  const { preview } = props;
  const [rows, setRows] = useState<readonly MappingRow[]>(saved?.rows ?? []);
  const { busy, value, error } = useLatest((signal) => readUnderMapping(preview, rows, signal), [preview, rows], DELAY);
  const view = value?.result && ({ fn: "IMPORT.TRADES", result: value.result } as const);
  return (
    <>
      <h3>Columns</h3>
      {saved && <p className="aside">The mapping in {saved.address} fits this table, and is filled in.</p>}
      {error && <Notice intent="error">{error}</Notice>}
      {value && <MappingEditor reading={value} rows={rows} onChange={setRows} />}
      {busy && <Spinner size="extra-tiny" label="Reading the trades" />}
      {value?.result && <Grid label="As Keel reads it" cells={value.result} most={5} />}
      <AddButton {...props} isReady={props.isReady && !busy} mapping={rows} saved={saved} view={view} />
    </>
  );
}

function Trades(props: Props): ReactNode {
  const { workbook } = useSession();
  const { rows } = props.preview;
  const { value, error } = useLatest(async () => ({ saved: await savedMapping(workbook, rows) }), [], 0);
  if (!value && error === undefined) return <Spinner size="extra-tiny" label="Looking for a mapping" />;
  return <MappedTrades {...props} saved={value?.saved} />;
}

function MarketQuotes(props: Props): ReactNode {
  const { rows: range } = props.preview;
  const read = async (signal: AbortSignal): Promise<{ result: ResultTable; lines: string[] }> => {
    const notices: Raised[] = [];
    const result = await callNamed(
      "IMPORT.MARKET",
      { range },
      { signal, onNotices: (more) => void notices.push(...more) },
    );
    const failures = groupFailures(result.flatMap((row) => row.filter(isFailure)));
    return { result, lines: [...failures.map(({ message }) => message), ...noticeLines(notices)].slice(0, 10) };
  };
  const { busy, value, error } = useLatest(read, [range], 0);
  const view = value && ({ fn: "IMPORT.MARKET", result: value.result } as const);
  return (
    <>
      {[...(value?.lines ?? []), ...(error === undefined ? [] : [error])].map((line) => (
        <Notice key={line} intent="warning">
          {line}
        </Notice>
      ))}
      {value && <h3>As Keel reads it</h3>}
      {value && <Grid label="As Keel reads it" cells={value.result} most={12} />}
      <AddButton {...props} isReady={props.isReady && !busy} view={view} />
    </>
  );
}

export function ImportPreview({ preview, isCurrent }: { preview: Preview; isCurrent: boolean }): ReactNode {
  const [role, setRole] = useState<Role | "">(preview.role ?? "");
  const props = { preview, role, isReady: isCurrent && !preview.needsDateOrder };
  return (
    <>
      <h3>How it was read</h3>
      {preview.notes.map((note) => (
        <p key={note} className="aside">
          {note}
        </p>
      ))}
      {preview.doubt !== undefined && <Notice intent="warning">{preview.doubt}</Notice>}
      {preview.needsDateOrder && (
        <Notice intent="warning">The dates could be read either way. Choose their order above.</Notice>
      )}
      <Grid label="Preview" cells={preview.rows} texts={preview.texts} most={preview.texts.length - 1} />
      <Choice
        label="Use it in runs as"
        value={role}
        choices={[["", "Nothing"], ...ROLES]}
        onChange={(value) => setRole(value as Role)}
      />
      {role === "trades" && <Trades {...props} />}
      {(role === "market" || role === "moreMarket") && <MarketQuotes {...props} />}
      {!["trades", "market", "moreMarket"].includes(role) && <AddButton {...props} />}
    </>
  );
}
