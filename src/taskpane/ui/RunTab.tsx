import { Button } from "@fluentui/react-components";
import { useEffect, useRef, useState, type ReactNode } from "react";
import type { Problem } from "../problems";
import { checkForm } from "../runs/check";
import { useAction, useSession } from "./hooks";
import { Outcome, Problems } from "./Notices";
import { RunCards } from "./RunCards";
import { RunForm } from "./RunForm";

export function RunTab(): ReactNode {
  const session = useSession();
  const action = useAction();
  const [problems, setProblems] = useState<readonly Problem[]>([]);
  const checking = useRef<AbortController>(undefined);
  useEffect(() => () => checking.current?.abort(), []);

  const start = (work: () => Promise<string | void>): void =>
    action.perform(() => {
      setProblems([]);
      return work();
    });
  const check = async (): Promise<string | undefined> => {
    const { signal } = (checking.current = new AbortController());
    const found = await checkForm(session.workbook, session.report, session.settings.get().form, signal);
    setProblems(found);
    return found.length === 0 ? "No problems found. It is ready to run." : undefined;
  };
  return (
    <>
      <form
        className="stack"
        noValidate
        onSubmit={(event) => {
          event.preventDefault();
          start(() => session.run());
        }}
      >
        <RunForm />
        <div className="row">
          <Button type="submit" appearance="primary" disabledFocusable={action.busy}>
            Run
          </Button>
          <Button disabledFocusable={action.busy} onClick={() => start(check)}>
            Check inputs
          </Button>
        </div>
      </form>
      <Outcome action={action} doing="Reading the inputs" />
      <Problems problems={problems} />
      <RunCards />
    </>
  );
}
