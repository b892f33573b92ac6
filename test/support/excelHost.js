// A simulated Excel for Windows, under Microsoft's own office.js. The protocol is private, so the package is pinned.
// It is no test of how Excel itself converts arguments, spills or recalculates.
import { fromRoot } from "../../scripts/lib/project.mjs";
import { FakeWorkbook } from "./fakeWorkbook";

const ERROR_CODES = { 1: "#N/A", 7: "#VALUE!" };
const [CALL, CANCEL] = [1000, 1001];
const WAITS_FOR_EDIT = 64;
const EVENTS = { edit: 10, selection: 14 };
/** Excel on the web refuses a request, or a response, above this many bytes, with these codes. */
const PAYLOAD = { bytes: 5_000_000, request: 5103, response: 5104 };

/** Runs in the page before office.js, which finds its host at window.external. */
function installHost() {
  const wrap = (array) => ({ toArray: () => array });
  const sets = {
    excelapi: 1.14,
    sharedruntime: 1.1,
    customfunctions: 1.9,
    customfunctionsruntime: 1.3,
    delayforcelledit: 1.1,
  };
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
      GetOfficeThemeInfo: () => JSON.stringify(window.officeTheme ?? {}),
      GetSupportedMatrix: () => JSON.stringify(sets),
    }),
    RegisterEvent(id, _target, handler, done) {
      if (id === 33) window.sendToAddin = (message) => handler(33, wrap([message]));
      done(wrap([0]));
    },
    Execute(id, params, done) {
      if (id !== 93) return done(wrap([0]));
      void window
        .hostRequest(params[0][4], params[0][6])
        .then((body) => done(wrap(typeof body === "number" ? [body] : [0, [200, [], body]])));
    },
  };
}

/** Pass the `workbook` of an earlier page to open it again. */
export async function openInExcel(site, workbook = new FakeWorkbook()) {
  const { page, problems } = await site.newPage({ width: 320, height: 900 });
  const waiting = new Map();
  let signalReady;
  const ready = new Promise((resolve) => (signalReady = resolve));
  workbook.runtime = {
    NotifyActionHandlerReady: () => {},
    _GetEnabledFeatures: () => [1, 2, 4],
    _SetOsfControlContainerReadyForCustomFunctions: () => signalReady(),
    SetInvocationArrayResults: (results) => {
      for (const [id, ok, value, code] of results)
        waiting.get(id)(ok ? { value } : { error: ERROR_CODES[code] ?? code, message: value });
    },
  };

  await page.route("https://appsforoffice.microsoft.com/lib/1/hosted/**", (route) =>
    route.fulfill({
      path: fromRoot(
        `node_modules/@microsoft/office-js/dist/${new URL(route.request().url()).pathname.split("/hosted/")[1]}`,
      ),
    }),
  );
  await page.exposeFunction("hostRequest", async (json, flags) => {
    if (Buffer.byteLength(json) > PAYLOAD.bytes) return PAYLOAD.request;
    // While a cell is edited, a request waits if it asked to, and fails if not.
    if (workbook.editing && !json.includes("Invocation")) {
      if (!(flags & WAITS_FOR_EDIT))
        return JSON.stringify({ Error: { Code: "InvalidOperationInCellEditMode", Message: "Edit mode." } });
      await workbook.editing;
    }
    const body = JSON.stringify(workbook.execute(JSON.parse(json)));
    return Buffer.byteLength(body) > PAYLOAD.bytes ? PAYLOAD.response : body;
  });
  await page.addInitScript(installHost);
  await page.goto(site.url("taskpane.html"));
  await ready;

  const { functions } = await (await fetch(site.url("functions.json"))).json();
  const send = (type, message, [category, target] = [1, ""]) =>
    page.evaluate((entry) => window.sendToAddin(entry), [category, type, target, JSON.stringify(message), "", false]);
  const notify = (event) => send(EVENTS[event], { address: "A1" }, [65_536, "Workbook"]);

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

  return { page, problems, workbook, notify, start, call: (...args) => start(...args).outcome };
}
