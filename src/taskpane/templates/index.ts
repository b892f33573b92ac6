import { CAPITAL_TEMPLATE } from "./capital";
import { CVA_TEMPLATE, IFRS13_TEMPLATE } from "./counterparty";
import { VAR_TEMPLATE } from "./marketRisk";
import { MODELS_TEMPLATE } from "./models";
import { PRICER_TEMPLATES } from "./pricers";
import type { Template } from "./template";

export const TEMPLATES: readonly Template[] = [
  ...PRICER_TEMPLATES,
  CVA_TEMPLATE,
  IFRS13_TEMPLATE,
  CAPITAL_TEMPLATE,
  VAR_TEMPLATE,
  MODELS_TEMPLATE,
];
