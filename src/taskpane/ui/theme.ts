import { createContext, useEffect, useMemo, useState } from "react";

export interface Scheme {
  readonly shade: "light" | "dark";
  /** Whether the system replaces the page's colours with its own, for high contrast. */
  readonly isForced: boolean;
}

export const SchemeContext = createContext<Scheme>({ shade: "light", isForced: false });

/** The host's theme, or else the system's. */
export function useScheme(hostIsDark: () => boolean | undefined): Scheme {
  const [forced, dark] = useMemo(
    () => ["(forced-colors: active)", "(prefers-color-scheme: dark)"].map((query) => matchMedia(query)),
    [],
  );
  const [, setChanges] = useState(0);
  useEffect(() => {
    const controller = new AbortController();
    const update = (): void => setChanges((count) => count + 1);
    for (const query of [forced, dark]) query.addEventListener("change", update, controller);
    // Excel has no event for a change of theme, so it is read again when the pane gets the focus.
    window.addEventListener("focus", update, controller);
    return () => controller.abort();
  }, []);
  const isForced = forced.matches;
  const shade = ((isForced ? undefined : hostIsDark()) ?? dark.matches) ? "dark" : "light";
  return useMemo(() => ({ shade, isForced }), [shade, isForced]);
}
