/** A function's public face, as today's code has it: its arguments, its options, and the names in its example's result. */
import { exampleArguments, optionKeys } from "./calls";

export { FUNCTIONS } from "../../src/functions/catalogue";

const isName = (cell) => typeof cell === "string" && /^[a-z][\w ]*$/.test(cell);

/** A table's columns, or a summary's keys. Of two columns, a table has a name in the second as well. */
function resultNames(outcome) {
  if (!Array.isArray(outcome) || outcome.length < 2) return {};
  if (outcome[0].every(isName)) return { columns: outcome[0] };
  const keys = outcome.map(([key]) => key);
  return outcome[0].length === 2 && keys.some(isName) ? { keys: keys.filter(isName) } : {};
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
