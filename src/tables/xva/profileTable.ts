/** A user's own exposure profile. */
import { at, InputError, UnavailableError } from "../../errors";
import { factor, type DecayCurve } from "../../market/decayCurve";
import type { Day } from "../../time/day";
import { isBlank, type Range, type Reading } from "../cells";
import { curveDateReader } from "../dates";
import { readNumber } from "../numbers";
import { readTable } from "../table";

/** In date order, from the valuation date. If it has no row for that day, the first exposure stands for it too. */
export function readExposureProfile(
  range: Range,
  asOf: Day,
  discounting: DecayCurve | undefined,
  reading: Reading,
): { dates: Day[]; discounted: number[] } {
  const rows = readTable(range, { name: "profile", required: ["date"], optional: ["discountedEe", "ee"] }, reading);
  if (rows.length === 0) throw new UnavailableError("profile has a header but no rows. Add dates and exposures.");
  const isDiscounted = rows.some(({ fields }) => !isBlank(fields.cell("discountedEe")));
  if (!isDiscounted && !discounting)
    throw new InputError("profile has no discountedEe column. Add one, or give a discountCurve for its ee column.");
  const points = rows.map(({ place, fields }) =>
    at(place, () => {
      const date = fields.required("date", curveDateReader(asOf));
      const exposure = fields.required(isDiscounted ? "discountedEe" : "ee", readNumber);
      if (exposure < 0)
        throw new InputError(
          `an exposure of ${exposure} is negative. Floor each scenario at zero before taking the mean.`,
        );
      return {
        place,
        date,
        discounted: isDiscounted || !discounting ? exposure : exposure * factor(discounting, date),
      };
    }),
  );
  points.sort((a, b) => a.date - b.date);
  const twin = points.findIndex(({ date }, i) => date === points[i - 1]?.date);
  if (twin > 0)
    throw new InputError(
      `${points[twin - 1].place} and ${points[twin].place} have the same date. Select the rows of one netting set.`,
    );
  if (points[0].date > asOf) points.unshift({ ...points[0], date: asOf });
  return { dates: points.map(({ date }) => date), discounted: points.map(({ discounted }) => discounted) };
}
