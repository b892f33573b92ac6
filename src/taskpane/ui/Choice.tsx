import { Field, Select } from "@fluentui/react-components";
import type { ReactNode } from "react";

interface Props {
  readonly label: string;
  readonly value: string;
  /** Each value, with its label. */
  readonly choices: readonly (readonly [string, string])[];
  readonly onChange: (value: string) => void;
}

export function Choice({ label, value, choices, onChange }: Props): ReactNode {
  return (
    <Field size="small" label={label}>
      <Select value={value} onChange={(_, data) => onChange(data.value)}>
        {choices.map(([choice, text]) => (
          <option key={choice} value={choice}>
            {text}
          </option>
        ))}
      </Select>
    </Field>
  );
}
