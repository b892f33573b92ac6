/** A rule's parameters, with the text that they come from. */
export interface Rule {
  /** The rule's title, as results name it. */
  readonly title: string;
  readonly version: string;
  /** Numbers, in lists and records to any depth. */
  readonly parameters: object;
  /** Why a parameter could not be checked against the text, by the start of its dotted name. */
  readonly unconfirmed: Readonly<Record<string, string>>;
}

export function ruleLabel({ title, version }: Rule): string {
  return `${title}, ${version}`;
}

export const GRADES = ["AAA", "AA", "A", "BBB", "BB", "B", "CCC"] as const;
/** A rating without its notch. `CCC` stands for anything lower too. */
export type Grade = (typeof GRADES)[number];

/** Investment grade, or else high yield or not rated. */
export type Quality = "IG" | "HY";

export function qualityOf(grade: Grade): Quality {
  return GRADES.indexOf(grade) <= GRADES.indexOf("BBB") ? "IG" : "HY";
}

export function isGrade(rating: string): rating is Grade {
  return GRADES.some((grade) => grade === rating);
}
