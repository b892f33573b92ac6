/** A function's public face, as today's code has it: its arguments, its options, and the names in its example's result. */
import { exampleArguments, optionKeys } from "./calls";

export { FUNCTIONS } from "../../src/functions/catalogue";

const isName = (cell) => typeof cell === "string" && /^[a-z][\w ]*$/.test(cell);

/** A summary's keys, or a table's columns as far as the first that is named by the user's data. */
function resultNames(outcome) {
  if (!Array.isArray(outcome) || outcome.length < 2) return {};
  const [header] = outcome;
  const keys = outcome.map(([key]) => key).filter(isName);
  if (header.length === 2 && keys.length > 1) return { keys };
  const end = header.findIndex((cell) => !isName(cell));
  return end === 0 ? {} : { columns: end < 0 ? header : header.slice(0, end) };
}

export async function contractOf(worksheetFunction) {
  const { id, parameters, call } = worksheetFunction;
  const args = await exampleArguments(worksheetFunction);
  const outcome = args && (await call(args));
  if (outcome === undefined || outcome.error)
    throw new Error(`${id} needs an example that works. ${outcome?.message ?? ""}`);
  const options = [...(await optionKeys(worksheetFunction, args))].map(([i, keys]) => [parameters[i].name, keys]);
  return {
    arguments: parameters.map(({ name, optional }) => (optional ? `[${name}]` : name)),
    ...Object.fromEntries(options),
    ...resultNames(outcome),
  };
}

/** How `current` fails to honour `stored`. Workbooks refer to arguments and columns by position, so those keep theirs. */
export function breaches(stored, current) {
  return Object.entries(stored).flatMap(([part, names]) => {
    const now = current[part] ?? [];
    const isKept = (name, i) =>
      part === "arguments" || part === "columns" ? [name, `[${name}]`].includes(now[i]) : now.includes(name);
    const lost = names.filter((name, i) => !isKept(name, i)).map((name) => `${part}: ${name} is gone or has moved`);
    const added = part === "arguments" ? now.slice(names.length).filter((name) => !name.startsWith("[")) : [];
    return [...lost, ...added.map((name) => `the new argument ${name} must be optional`)];
  });
}
