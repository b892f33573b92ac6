import { Badge, Button, ProgressBar } from "@fluentui/react-components";
import { useEffect, useRef, type ReactNode } from "react";
import { remember } from "../../math/arrays";
import { changedInputs, optionsText, readInput, type RunInput } from "../runs/inputs";
import type { Run } from "../runs/queue";
import type { View } from "../runs/report";
import { findReport } from "../runs/reports";
import type { RunRecord } from "../runs/settings";
import { missingText, type Workbook } from "../workbook";
import { Charts } from "./Charts";
import { Grid } from "./Grid";
import { useAction, useLatest, useSession, useStore } from "./hooks";
import { CellLink, Notice, Outcome, Problems } from "./Notices";
import { Repeat } from "./Repeat";

/** The delay is in milliseconds. The inputs are read again once edits pause. */
const DELAY = 800;

type Changes = ReadonlyMap<RunRecord, readonly string[]>;

async function changesOf(workbook: Workbook, records: readonly RunRecord[]): Promise<Changes> {
  const read = new Map<string, Promise<RunInput>>();
  const changes = new Map<RunRecord, string[]>();
  for (const record of records) {
    const changed = await changedInputs(record, (name, source) =>
      remember(read, `${name} ${source}`, () => readInput(workbook, name, source)),
    );
    changes.set(record, changed);
  }
  return changes;
}

function Results({ view: { figures = [], table, warnings = [], charts = [] } }: { view: View }): ReactNode {
  return (
    <>
      {figures.map(({ label, text }) => (
        <div key={label}>
          <p className="aside">{label}</p>
          <p className="headline">{text}</p>
        </div>
      ))}
      {warnings.length > 0 && (
        <Notice intent="warning">
          <ul className="problems">
            {warnings.map((warning) => (
              <li key={warning}>{warning}</li>
            ))}
          </ul>
        </Notice>
      )}
      {table && <Grid label="Results" cells={table} most={8} />}
      <Charts charts={charts} />
    </>
  );
}

function Mark({ changed }: { changed?: readonly string[] }): ReactNode {
  if (!changed) return null;
  if (changed.length === 0) return <p className="aside">Its inputs are unchanged.</p>;
  return (
    <p>
      <Badge color="danger">Out of date</Badge> Changed since: {changed.join(", ")}.
    </p>
  );
}

function Recorded({
  record,
  changed,
  remove,
}: {
  record: RunRecord;
  changed?: readonly string[];
  remove: () => void;
}): ReactNode {
  const session = useSession();
  const action = useAction();
  const when = new Date(record.time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  return (
    <>
      <p role="status">
        On the sheet <CellLink place={{ sheet: record.sheet, row: 0, column: 0 }}>{record.sheet}</CellLink>
      </p>
      <p className="aside">
        {[when, `Keel ${record.version}`, optionsText(record.options)].filter(Boolean).join(" · ")}
      </p>
      <Mark changed={changed} />
      <div className="row">
        <Button size="small" onClick={() => action.perform(() => session.repeat(record))}>
          Repeat exactly
        </Button>
        <Button size="small" appearance="subtle" onClick={remove}>
          Remove from list
        </Button>
      </div>
      <Outcome action={action} doing="Reading the inputs" />
    </>
  );
}

const STATES: Readonly<Partial<Record<Run["state"], string>>> = {
  waiting: "Waiting for the runs before it.",
  running: "Running. You can close the pane.",
  writing: "Writing the results. If you are editing a cell, press Enter.",
  unwritten: "The results are not on a sheet.",
  failed: "It could not run. Nothing was written.",
  cancelled: "Cancelled. Nothing was written.",
};

function RunCard({ run, changes }: { run: Run; changes?: Changes }): ReactNode {
  const session = useSession();
  const { id, title, state, progress, view, problems = [], record, missing = [], comparison, cancel, retry } = run;
  const isActive = state === "waiting" || state === "running";
  const card = useRef<HTMLElement>(null);
  // The form may fill the pane, with the new card out of sight below it.
  useEffect(() => {
    if (isActive) card.current?.scrollIntoView({ block: "nearest" });
  }, [id]);
  const again = useAction();
  const mend = (fix: string): void => {
    session.applyFix(fix);
    again.perform(() => session.run().then(() => session.queue.dismiss(id)));
  };
  const remove = (): void => {
    session.queue.dismiss(id);
    if (record) session.forget(record);
  };
  return (
    <section ref={card} className="card stack" aria-label={`${title}, run ${id}`} data-state={state}>
      <div className="row spread">
        <h3>{title}</h3>
        {!record && state !== "writing" && (
          <Button size="small" appearance={isActive ? "secondary" : "subtle"} onClick={isActive ? cancel : remove}>
            {isActive ? "Cancel" : "Dismiss"}
          </Button>
        )}
      </div>
      {!record && <p role="status">{STATES[state]}</p>}
      {state === "running" && (
        <>
          <ProgressBar aria-label="Progress" thickness="large" value={progress?.done} />
          <div className="row spread aside">
            <span>{progress?.paths ?? "Setting up"}</span>
            <span>{progress?.timeLeft}</span>
          </div>
          {progress?.estimate && <p>{progress.estimate}</p>}
        </>
      )}
      <Problems problems={problems} onFix={mend} />
      {again.error && <Notice intent="error">{again.error}</Notice>}
      {retry && <Button onClick={retry}>Write the results again</Button>}
      {missing.length > 0 && <Notice intent="warning">{missingText(missing)}</Notice>}
      {comparison && <Repeat comparison={comparison} />}
      {view && <Results view={view} />}
      {record && <Recorded record={record} changed={changes?.get(record)} remove={remove} />}
    </section>
  );
}

/** The runs since the workbook was opened, and then those that it remembers. Newest first. */
export function RunCards(): ReactNode {
  const session = useSession();
  const runs = useStore(session.queue.runs);
  const { records } = useStore(session.settings);
  const causes = [records, useStore(session.events.edit)];
  const { value: changes } = useLatest(() => changesOf(session.workbook, records), causes, DELAY);
  const earlier = records.filter((record) => !runs.some((run) => run.record === record));
  return (
    <>
      {runs.length + earlier.length > 0 && <h2>Runs</h2>}
      {[...runs].reverse().map((run) => (
        <RunCard key={run.id} run={run} changes={changes} />
      ))}
      {earlier.reverse().map((record) => (
        <section key={record.time + record.sheet} className="card stack" data-state="recorded">
          <h3>{findReport(record.report)?.title ?? record.report}</h3>
          <Recorded record={record} changed={changes?.get(record)} remove={() => session.forget(record)} />
        </section>
      ))}
    </>
  );
}
