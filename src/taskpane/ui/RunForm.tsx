import {
  Accordion,
  AccordionHeader,
  AccordionItem,
  AccordionPanel,
  Button,
  Checkbox,
  Field,
  Input,
  Select,
} from "@fluentui/react-components";
import type { ReactNode } from "react";
import { groupBy } from "../../math/arrays";
import { INPUTS, type Family, type InputName, type Setting } from "../runs/report";
import { REPORTS } from "../runs/reports";
import { Choice } from "./Choice";
import { useAction, useSession, useStore } from "./hooks";

function RangeField({ name, required }: { name: InputName; required: boolean }): ReactNode {
  const session = useSession();
  const { form } = useStore(session.settings);
  const { perform, error } = useAction();
  const { label, hint } = INPUTS[name];
  const set = (source: string): void => session.changeForm(({ inputs }) => ({ inputs: { ...inputs, [name]: source } }));
  return (
    <Field size="small" label={required ? label : `${label} (optional)`} validationMessage={error}>
      <div className="row">
        <Input
          className="grow"
          placeholder={hint}
          autoComplete="off"
          value={form.inputs[name] ?? ""}
          onChange={(_, { value }) => set(value)}
        />
        <Button
          size="small"
          aria-label={`Use selection as ${label}`}
          onClick={() => perform(async () => set(await session.workbook.selection(name !== "asOf")))}
        >
          Use selection
        </Button>
      </div>
    </Field>
  );
}

function SettingField({ family, setting }: { family: Family; setting: Setting }): ReactNode {
  const session = useSession();
  const { key, label, hint, usual, choices } = setting;
  const value = useStore(session.settings).form.options[family.id]?.[key] ?? "";
  const set = (text: string): void =>
    session.changeForm(({ options }) => ({
      options: { ...options, [family.id]: { ...options[family.id], [key]: text } },
    }));
  if (choices) return <Choice label={label} value={value} choices={Object.entries(choices)} onChange={set} />;
  return (
    <Field size="small" label={label} className={key === "more" ? "wide" : undefined}>
      <Input placeholder={hint ?? usual} autoComplete="off" value={value} onChange={(_, data) => set(data.value)} />
    </Field>
  );
}

const MORE: Setting = { key: "more", label: "Other options", hint: "units=percent; dateOrder=dmy" };

export function RunForm(): ReactNode {
  const session = useSession();
  const { form } = useStore(session.settings);
  const { id, family, inputs, optional = [] } = session.report;
  const changed = Object.values(form.options[family.id] ?? {}).filter(Boolean).length;
  return (
    <>
      <Field size="small" label="Report">
        <Select value={id} onChange={(_, { value }) => session.changeForm(() => ({ report: value }))}>
          {[...groupBy(REPORTS, (report) => report.family.title)].map(([group, reports]) => (
            <optgroup key={group} label={group}>
              {reports.map((report) => (
                <option key={report.id} value={report.id}>
                  {report.title}
                </option>
              ))}
            </optgroup>
          ))}
        </Select>
      </Field>
      {[...inputs, ...optional].map((name) => (
        <RangeField key={name} name={name} required={inputs.includes(name)} />
      ))}
      <Accordion collapsible className="settings">
        <AccordionItem value="settings">
          <AccordionHeader size="small">{changed > 0 ? `Settings (${changed} set)` : "Settings"}</AccordionHeader>
          <AccordionPanel className="columns">
            {[...family.settings, MORE].map((setting) => (
              <SettingField key={setting.key} family={family} setting={setting} />
            ))}
            <Checkbox
              className="wide"
              label="Keep a copy of the inputs with the report"
              checked={form.keepsInputs}
              onChange={(_, { checked }) => session.changeForm(() => ({ keepsInputs: checked === true }))}
            />
          </AccordionPanel>
        </AccordionItem>
      </Accordion>
    </>
  );
}
