import { Link, MessageBar, MessageBarBody, Spinner, type MessageBarIntent } from "@fluentui/react-components";
import type { ReactNode } from "react";
import { formatCount } from "../../tables/limits";
import type { Problem } from "../problems";
import { placeName } from "../sheets/addresses";
import type { Place } from "../workbook";
import { useAction, useSession, type Action } from "./hooks";

/** A longer list would stall the pane, and nobody mends more in one go. */
const MOST_PROBLEMS = 500;

export function Notice({ intent, children }: { intent: MessageBarIntent; children: ReactNode }): ReactNode {
  return (
    <MessageBar intent={intent} layout="multiline" role={intent === "error" ? "alert" : "note"}>
      <MessageBarBody>{children}</MessageBarBody>
    </MessageBar>
  );
}

/** What came of an action, announced to a screen reader too. */
export function Outcome({ action: { busy, status, error }, doing }: { action: Action; doing: string }): ReactNode {
  return (
    <div role="status" className="outcome">
      {busy && <Spinner size="extra-tiny" label={doing} />}
      {status && <Notice intent="success">{status}</Notice>}
      {error && <Notice intent="error">{error}</Notice>}
    </div>
  );
}

export function CellLink({ place, children }: { place: Place; children?: ReactNode }): ReactNode {
  const { workbook } = useSession();
  const { perform, error } = useAction();
  return (
    <>
      <Link inline onClick={() => perform(() => workbook.select(place))}>
        {children ?? placeName(place)}
      </Link>
      {error && <span role="alert"> ({error})</span>}
    </>
  );
}

export function Problems({ problems }: { problems: readonly Problem[] }): ReactNode {
  if (problems.length === 0) return null;
  return (
    <Notice intent="error">
      {problems.length > 1 && (
        <strong>
          {formatCount(problems.length)} problems
          {problems.length > MOST_PROBLEMS && `, of which these are the first ${MOST_PROBLEMS}`}
        </strong>
      )}
      <ul className="problems">
        {problems.slice(0, MOST_PROBLEMS).map(({ message, place }) => (
          <li key={message}>
            {place && <CellLink place={place} />} {message}
          </li>
        ))}
      </ul>
    </Notice>
  );
}
