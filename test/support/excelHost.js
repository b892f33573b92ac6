// A simulated Excel for Windows, under Microsoft's own office.js. The protocol is private, so the package is pinned.
// It does not convert arguments, spill or recalculate as Excel does.
import { fromRoot } from "../../scripts/lib/project.mjs";
import { FakeWorkbook } from "./fakeWorkbook";

const ERROR_CODES = { 1: "#N/A", 7: "#VALUE!" };
const [CALL, CANCEL] = [1000, 1001];

/** Runs in the page before office.js, which finds its host at window.external. */
function installHost() {
  const wrap = (array) => ({ toArray: () => array });
  const sets = { excelapi: 1.14, sharedruntime: 1.1, customfunctions: 1.9, customfunctionsruntime: 1.3 };
  window.external = {
    GetHostInfo: () => "Excel$Win32$16.01$en-US$$$disableLogging$3",
    GetContext: () => ({
      GetAppType: () => 1,
      GetSolutionRef: () => "keel",
      GetAppVersionMajor: () => 16,
      GetAppVersionMinor: () => 1,
      GetAppUILocale: () => "en-US",
      GetAppDataLocale: () => "en-US",
      GetDocUrl: () => "",
      GetAppCapabilities: () => 511,
      GetActivationMode: () => 0,
      GetControlIntegrationLevel: () => 0,
      GetSettings: () => ({ Read() {}, Write() {} }),
      GetSupportedMatrix: () => JSON.stringify(sets),
    }),
    RegisterEvent(id, _target, handler, done) {
      if (id === 33) window.sendToAddin = (type, json) => handler(33, wrap([[1, type, "", json, "", false]]));
      done(wrap([0]));
    },
    Execute(id, params, done) {
      if (id !== 93) return done(wrap([0]));
      void window.hostRequest(params[0][4]).then((body) => done(wrap([0, [200, [], body]])));
    },
  };
}

export async function openInExcel(site, viewport = { width: 320, height: 900 }) {
  const { page, problems } = await site.newPage(viewport);
  const waiting = new Map();
  let signalReady;
  const ready = new Promise((resolve) => (signalReady = resolve));
  const workbook = new FakeWorkbook({
    NotifyActionHandlerReady: () => {},
    _GetEnabledFeatures: () => [1, 2, 4],
    _SetOsfControlContainerReadyForCustomFunctions: () => signalReady(),
    SetInvocationArrayResults: (results) => {
      for (const [id, ok, value, code] of results)
        waiting.get(id)(ok ? { value } : { error: ERROR_CODES[code] ?? code, message: value });
    },
  });

  await page.route("https://appsforoffice.microsoft.com/lib/1/hosted/**", (route) =>
    route.fulfill({
      path: fromRoot(
        `node_modules/@microsoft/office-js/dist/${new URL(route.request().url()).pathname.split("/hosted/")[1]}`,
      ),
    }),
  );
  await page.exposeFunction("hostRequest", (json) => JSON.stringify(workbook.execute(JSON.parse(json))));
  await page.addInitScript(installHost);
  await page.goto(site.url("taskpane.html"));
  await ready;

  const { functions } = await (await fetch(site.url("functions.json"))).json();
  const send = (type, message) =>
    page.evaluate(([kind, json]) => window.sendToAddin(kind, json), [type, JSON.stringify(message)]);

  /** As Excel does, it passes null for an omitted argument, and a lone value for a range as one cell. */
  function start(id, ...args) {
    const { parameters, options } = functions.find((each) => each.id === id);
    const shaped = parameters.map(({ dimensionality }, i) =>
      dimensionality === "matrix" && (args[i] ?? null) !== null && !Array.isArray(args[i])
        ? [[args[i]]]
        : (args[i] ?? null),
    );
    const callId = waiting.size + 1;
    const outcome = new Promise((resolve) => waiting.set(callId, resolve));
    const sent = send(CALL, [callId, id, shaped, "Sheet1!A1", options?.cancelable ? 1 : 0]);
    return { outcome: sent.then(() => outcome), cancel: () => sent.then(() => send(CANCEL, { invocationId: callId })) };
  }

  return { page, problems, workbook, start, call: (...args) => start(...args).outcome };
}
