import { Button, Spinner } from "@fluentui/react-components";
import { useRef, useState, type ReactNode } from "react";
import { importFile, previewFile, type ImportSettings, type Preview } from "../fileImport";
import { INPUTS, type InputName } from "../runs/report";
import { Choice } from "./Choice";
import { Grid } from "./Grid";
import { useAction, useLatest, useSession } from "./hooks";
import { Notice, Outcome } from "./Notices";

const AS_FOUND = ["", "As the file shows"] as const;
// prettier-ignore
const READINGS = [
  { key: "dateOrder", label: "Dates", choices: [AS_FOUND, ["dayFirst", "Day first"], ["monthFirst", "Month first"]] },
  { key: "decimalMark", label: "Decimal mark", choices: [AS_FOUND, [".", "Point"], [",", "Comma"]] },
  { key: "encoding", label: "Code page", choices: [AS_FOUND, ["windows-1252", "Western"], ["windows-1250", "Central European"], ["windows-1251", "Cyrillic"], ["windows-1256", "Arabic"], ["shift_jis", "Japanese"]] },
] as const;
const ROLES = Object.entries(INPUTS).flatMap(([name, { label }]) => (name === "asOf" ? [] : [[name, label] as const]));

function Previewed({ preview, isCurrent }: { preview: Preview; isCurrent: boolean }): ReactNode {
  const session = useSession();
  const action = useAction();
  const [role, setRole] = useState<string>(preview.role ?? "");
  const add = async (): Promise<string> => {
    const { sheet, address } = await importFile(session.workbook, preview);
    if (role === "") return `Added ${sheet}.`;
    session.changeForm(({ inputs }) => ({ inputs: { ...inputs, [role]: address } }));
    return `Added ${sheet}. The Run tab has it as ${INPUTS[role as InputName].label}. Formulas keep the ranges that they have.`;
  };
  return (
    <>
      <h3>How it was read</h3>
      {preview.notes.map((note) => (
        <p key={note} className="aside">
          {note}
        </p>
      ))}
      {preview.needsDateOrder && (
        <Notice intent="warning">The dates could be read either way. Choose their order above.</Notice>
      )}
      <Grid label="Preview" cells={preview.rows} texts={preview.texts} most={preview.texts.length - 1} />
      <Choice label="Use it in runs as" value={role} choices={[["", "Nothing"], ...ROLES]} onChange={setRole} />
      <Button
        appearance="primary"
        disabledFocusable={action.busy || !isCurrent || preview.needsDateOrder}
        onClick={() => action.perform(add)}
      >
        Add as a new sheet
      </Button>
      <Outcome action={action} doing="Writing" />
    </>
  );
}

function Chosen({ file }: { file: File }): ReactNode {
  const [settings, setSettings] = useState<ImportSettings>({});
  const { busy, value, error } = useLatest(() => previewFile(file, settings), [settings], 0);
  const set = (key: keyof ImportSettings) => (choice: string) =>
    setSettings({ ...settings, [key]: choice || undefined });
  // A sheet that cannot be read must not take the list of sheets away.
  const sheets = useRef<readonly string[]>([]);
  if (value) sheets.current = value.sheets;
  return (
    <>
      <h2>{file.name}</h2>
      <div className="columns">
        {sheets.current.length > 1 && (
          <Choice
            label="Sheet"
            value={settings.sheet ?? value?.sheet ?? ""}
            choices={sheets.current.map((name) => [name, name])}
            onChange={set("sheet")}
          />
        )}
        {READINGS.slice(0, sheets.current.length > 0 ? 1 : undefined).map(({ key, label, choices }) => (
          <Choice key={key} label={label} value={settings[key] ?? ""} choices={choices} onChange={set(key)} />
        ))}
      </div>
      {busy && <Spinner size="extra-tiny" label="Reading" />}
      {error && <Notice intent="error">{error}</Notice>}
      {value && <Previewed key={value.name} preview={value} isCurrent={!busy} />}
    </>
  );
}

export function ImportTab(): ReactNode {
  const picker = useRef<HTMLInputElement>(null);
  const [chosen, choose] = useState<{ file: File; count: number }>();
  return (
    <>
      <p>Bring in trades, quotes or a history from a CSV, TSV or xlsx file. The file stays on this machine.</p>
      <Button onClick={() => picker.current?.click()}>Choose a file</Button>
      <input
        ref={picker}
        type="file"
        hidden
        accept=".csv,.tsv,.txt,.xlsx,.xlsm"
        onChange={({ target }) => {
          const file = target.files?.[0];
          if (file) choose({ file, count: (chosen?.count ?? 0) + 1 });
          // Choosing the same file again, after an edit, must count as a change.
          target.value = "";
        }}
      />
      {chosen && <Chosen key={chosen.count} file={chosen.file} />}
    </>
  );
}
