import { strToU8, zipSync } from "fflate";

const OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

/** A cell is null, a number, text, `{ date }` for a serial formatted as a date, `{ error }` or `{ formula, result }`. */
function cellXml(value, place) {
  if (value === null) return "";
  if (typeof value === "number") return `<c r="${place}"><v>${value}</v></c>`;
  if (typeof value === "string") return `<c r="${place}" t="inlineStr"><is><t>${escaped(value)}</t></is></c>`;
  if (value.date) return `<c r="${place}" s="1"><v>${value.date}</v></c>`;
  if (value.error) return `<c r="${place}" t="e"><f>NA()</f><v>${value.error}</v></c>`;
  return `<c r="${place}"><f>${value.formula}</f><v>${value.result ?? ""}</v></c>`;
}

/** A workbook of `{ name, rows, hidden }`. A sheet may give its rows as `xml` instead. */
export function xlsx(sheets, { date1904 = "0", fullCalcOnLoad = "0", level = 6 } = {}) {
  const rowsXml = (rows) =>
    rows
      .map((row, i) => {
        const cells = row.map((value, j) => cellXml(value, `${String.fromCharCode(65 + j)}${i + 1}`));
        return `<row r="${i + 1}">${cells.join("")}</row>`;
      })
      .join("");
  const listed = sheets.map(
    ({ name, hidden }, i) =>
      `<sheet name="${escaped(name)}" sheetId="${i + 1}" ${hidden ? 'state="hidden" ' : ""}r:id="s${i}"/>`,
  );
  const links = sheets.map(
    (_, i) => `<Relationship Id="s${i}" Type="${OFFICE}/worksheet" Target="worksheets/sheet${i}.xml"/>`,
  );
  const parts = [
    [
      "xl/workbook.xml",
      `<workbook xmlns:r="${OFFICE}"><workbookPr date1904="${date1904}"/><sheets>${listed.join("")}</sheets><calcPr fullCalcOnLoad="${fullCalcOnLoad}"/></workbook>`,
    ],
    ["xl/_rels/workbook.xml.rels", `<Relationships>${links.join("")}</Relationships>`],
    ["xl/styles.xml", '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>'],
    ...sheets.map(({ rows, xml }, i) => [
      `xl/worksheets/sheet${i}.xml`,
      `<worksheet><sheetData>${xml ?? rowsXml(rows)}</sheetData></worksheet>`,
    ]),
  ];
  return zipSync(Object.fromEntries(parts.map(([name, xml]) => [name, strToU8(xml)])), { level });
}
