import { Button, Spinner } from "@fluentui/react-components";
import { useState, type ReactNode } from "react";
import { NAMESPACE } from "../../functions/catalogue";
import { explainCell, type Explanation } from "../explain/explain";
import { placeName } from "../sheets/addresses";
import { displayed } from "../sheets/formats";
import { Charts } from "./Charts";
import { HelpLink } from "./FunctionsTab";
import { Facts, Grid } from "./Grid";
import { useLatest, useSession, useStore } from "./hooks";
import { Notice, Problems } from "./Notices";

/** The delay is in milliseconds, so that moving through cells explains only the last. */
const DELAY = 250;

function Explained({ call }: { call: Explanation }): ReactNode {
  const { fn, description, args, result, problems, facts = [], notes = [], tables = [], charts = [] } = call;
  return (
    <section className="stack">
      <h2>
        {NAMESPACE}.{fn}
      </h2>
      <p className="aside">{description}</p>
      {result?.flat().length === 1 && <p className="headline">{displayed(result, fn)[0][0]}</p>}
      <Problems problems={problems} />
      <Charts charts={charts} />
      {args.length > 0 && <h3>Arguments</h3>}
      <Facts facts={args} />
      {facts.length + notes.length > 0 && <h3>Conventions</h3>}
      <Facts facts={facts} />
      {notes.length > 0 && <p className="aside">Unless an option says otherwise:</p>}
      {notes.map((note) => (
        <p key={note}>{note}</p>
      ))}
      {tables.map(({ title, cells }) => (
        <div key={title} className="stack">
          <h3>{title}</h3>
          <Grid label={title} cells={cells} most={200} />
        </div>
      ))}
      <HelpLink id={fn} />
    </section>
  );
}

export function ExplainTab(): ReactNode {
  const { workbook, events } = useSession();
  const [refreshes, setRefreshes] = useState(0);
  const causes = [useStore(events.selection), useStore(events.edit), refreshes];
  const { busy, value, error } = useLatest((signal) => explainCell(workbook, signal), causes, DELAY);
  return (
    <>
      <div className="row spread">
        <strong role="status">{value ? placeName(value.place) : "Selected cell"}</strong>
        {busy && <Spinner size="extra-tiny" aria-label="Explaining" />}
        <Button size="small" onClick={() => setRefreshes(refreshes + 1)}>
          Refresh
        </Button>
      </div>
      {error && <Notice intent="error">{error}</Notice>}
      {value?.calls.length === 0 && (
        <p>
          Select a cell with a Keel formula. Its conventions, its cash flows or its curve appear here, or its error in
          full with what to do.
        </p>
      )}
      {value?.calls.map((call, i) => (
        <Explained key={`${placeName(value.place)} ${i}`} call={call} />
      ))}
    </>
  );
}
