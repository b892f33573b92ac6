import { FluentProvider, Tab, TabList, webDarkTheme, webLightTheme } from "@fluentui/react-components";
import type { ReactNode } from "react";
import type { Session, TabName } from "../session";
import { ExplainTab } from "./ExplainTab";
import { FunctionsTab } from "./FunctionsTab";
import { SessionContext, useStore } from "./hooks";
import { ImportTab } from "./ImportTab";
import { Notice } from "./Notices";
import { RunTab } from "./RunTab";
import { StartTab } from "./StartTab";
import { SchemeContext, useScheme } from "./theme";

const TABS: Readonly<Record<TabName, () => ReactNode>> = {
  Start: StartTab,
  Functions: FunctionsTab,
  Explain: ExplainTab,
  Import: ImportTab,
  Run: RunTab,
};

export function App({ session, hostIsDark }: { session: Session; hostIsDark: () => boolean | undefined }): ReactNode {
  const scheme = useScheme(hostIsDark);
  const tab = useStore(session.tab);
  const warnings = Object.values(useStore(session.warnings)).filter((warning) => warning !== undefined);
  const Panel = TABS[tab];
  return (
    <FluentProvider
      theme={scheme.shade === "dark" ? webDarkTheme : webLightTheme}
      className={`keel-pane ${scheme.shade}`}
      applyStylesToPortals={false}
    >
      <SessionContext value={session}>
        <SchemeContext value={scheme}>
          <h1 className="unseen">Keel</h1>
          <TabList
            size="small"
            selectedValue={tab}
            onTabSelect={(_, { value }) => session.tab.update(() => value as TabName)}
          >
            {Object.keys(TABS).map((name) => (
              <Tab key={name} id={`tab-${name}`} value={name}>
                {name}
              </Tab>
            ))}
          </TabList>
          <div role="tabpanel" aria-labelledby={`tab-${tab}`} className="panel stack">
            {warnings.map((warning) => (
              <Notice key={warning} intent="warning">
                {warning}
              </Notice>
            ))}
            <Panel />
          </div>
        </SchemeContext>
      </SessionContext>
    </FluentProvider>
  );
}
