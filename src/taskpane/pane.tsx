import { createRoot } from "react-dom/client";
import { Session } from "./session";
import { App } from "./ui/App";
import "./ui/pane.css";
import type { Workbook } from "./workbook";

/** `hostIsDark` gives the host's own theme, if it has one. Otherwise the pane follows the system. */
export async function openPane(
  root: HTMLElement,
  workbook: Workbook,
  hostIsDark: () => boolean | undefined = () => undefined,
): Promise<Session> {
  const session = await Session.open(workbook);
  createRoot(root).render(<App session={session} hostIsDark={hostIsDark} />);
  return session;
}
