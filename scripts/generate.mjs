// Writes what is generated from the JSDoc of the worksheet functions: their metadata and their reference page.
import { writeFile } from "node:fs/promises";
import { generateCustomFunctionsMetadata } from "custom-functions-metadata";
import { FUNCTION_FILES } from "./lib/functionMetadata.mjs";
import { fromRoot } from "./lib/project.mjs";
import { referencePage } from "./lib/referencePage.mjs";

const { metadataJson, errors } = await generateCustomFunctionsMetadata(FUNCTION_FILES);
if (errors.length > 0) throw new Error(errors.join("\n"));
await writeFile(fromRoot("src/functions/functions.json"), `${metadataJson}\n`);
await writeFile(fromRoot("docs/functions.md"), referencePage(JSON.parse(metadataJson)));
