export { bookScenarios, bookSensitivities } from "../../tables/book/bookRisk";
export { bookCashflows, bookValues } from "../../tables/book/bookValues";
export { marketCheck, marketCurve } from "../../tables/market/marketReports";
