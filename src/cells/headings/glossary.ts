/**
 * The words of headings, in English and French, by what they mean. Each is in lower case, without accents, and a
 * phrase is run together. A meaning is also a word for itself.
 */

// prettier-ignore
const TERMS = {
  // Which leg, and whose.
  leg: "legs jambe branche patte",
  fixed: "fix fixe fixes fxd",
  float: "floating flt fltg variable var flottant flottante revisable",
  pay: "paying payer payment payments pmt pymt paiement paiements payeur payeuse paye",
  receive: "rec recv rcv receiving receiver received receveur receveuse recu recue",
  legNumber: "1 2 leg1 leg2 firstleg secondleg partya partyb near far",
  our: "own ours we us self bank banque notre nous propre dealer",
  their: "theirs they them leur",
  other: "second autre",
  base: "",
  quote: "quotes quoted quotation cotation cote",

  // What a row is.
  trade: "trades deal ticket transaction operation contract contrat",
  id: "identifier identifiant no nr nb num number numero code key uti usi",
  ref: "reference",
  name: "nom libelle label",
  type: "kind nature",
  subtype: "subproduct soustype structure payoff feature features taxonomy variant flavour flavor",
  product: "produit",
  instrument: "instruments inst insttype",
  swap: "swaps irs",
  option: "options opt",
  counterparty: "cpty ctpy cparty cpt ctp cp contrepartie ctrp client customer tiers",
  nettingSet: "netting nettinggroup ensembledecompensation compensation nettingagreement",
  status: "statut state etat lifecycle",
  action: "event evenement",
  live: "active actif alive enabled include",
  dead: "cancelled canceled terminated deleted void inactive annule annulee resilie exclude excluded",

  // Its direction.
  side: "direction dir sens",
  payReceive: "payrec payrcv payrecv payorreceive payerreceiver recpay receivepay payeurreceveur payerecu",
  buySell: "buyorsell boughtsold buyerseller longshort achatvente acheteurvendeur",
  position: "",
  buy: "bought achat achete achetee",
  sell: "sold vente vendu vendue",
  callPut: "putcall callorput capfloor",

  // Its size and rates.
  notional: "notionals nominal nominale notionnel principal notl ntl encours",
  amount: "amt montant",
  size: "quantity qty quantite",
  face: "",
  current: "outstanding remaining courant actuel encours restant",
  original: "initial initiale orig first premier premiere",
  unit: "units unite scale scaling echelle denomination",
  currency: "ccy curr cur crncy devise monnaie",
  pair: "paire couple cross",
  rate: "rates taux tx",
  yield: "ytm rendement",
  strike: "prixdexercice tauxgaranti",
  coupon: "cpn",
  price: "px prix cours",
  level: "niveau",
  forward: "fwd outright aterme",
  fx: "change",
  spread: "spreads sprd spd",
  margin: "marge",
  index: "indice idx benchmark floatingrateoption",
  underlying: "sousjacent underlier",
  entity: "entite",
  fixing: "fixings fixation",
  reset: "resets refixation revision",
  vol: "vols volatility volatilities volatilite volatilites",
  shift: "displacement shock choc bump",
  recovery: "recouvrement recuperation",
  hazard: "intensity intensite",
  default: "defaut",
  probability: "prob proba probabilite",

  // Its dates.
  date: "dates dt",
  start: "effective eff begin debut depart effet",
  end: "termination fin final",
  maturity: "mat matures maturite echeance echeances",
  expiry: "expiration exp expire",
  exercise: "exercice",
  delivery: "livraison",
  settlement: "settle sett reglement",
  value: "valeur",
  tenor: "tenors term terme pillar duree horizon",

  // Its conventions.
  convention: "conventions conv method methode rule regle mode",
  frequency: "freq frequence periodicite periodicity",
  period: "periode",
  dayCount: "dcc dcf dc daycounter daybasis daycountfraction basedecalcul decompte decomptedesjours",
  basis: "",
  accrual: "calculation calc calcul interest interet interets",
  calendar: "calendars cal calendrier businesscenter businesscenters businesscentre businesscentres",
  holiday: "holidays joursferies",
  businessDay: "bdc busday businessdays jourouvre joursouvres ajustement adjustment",
  roll: "rolls",
  day: "days jour jours",
  endOfMonth: "eom findemois monthend",
  stub: "stubs brisee rompu",
  lag: "delay offset delai decalage",
  spot: "comptant",
  amortisation: "amortization amortising amortizing amort amortissement amortissable accreting accretion",
  schedule: "echeancier profile profil",
  exchange: "echange",
  style: "family",
  flag: "indicator yn is has",

  // Terms that go beyond a plain trade.
  barrier: "barriers barriere knockout knockin knock ko ki rebate touch desactivante activante",
  digital: "binary binaire payout",
  trigger: "",
  cap: "caps capped plafond ceiling",
  floor: "floors floored plancher",
  collar: "tunnel",
  arrears: "inarrears postfixe postdetermine",
  lookback: "",
  observation: "obs",
  lockout: "cutoff",
  averaging: "average avg moyenne asian",
  compounding: "compound compounded capitalisation composition",
  gearing: "multiplier multiplicateur leverage levier coefficient participation",
  fee: "fees upfront soulte frais commission commissions",
  premium: "prem prime",
  break: "breaks mandatorybreak earlytermination unwind cancellation cancel resiliation annulation ate oet",
  callable: "cancellable cancelable puttable putable extendible extendable annulable bermudan embedded embeded",
  call: "calls appel appels",
  put: "",
  resetting: "resettable mtmreset notionalreset fxreset",
  step: "steps stepup stepdown palier paliers",
  regular: "penultimate",
  exotic: "quanto cms inflation cpi tarf rangeaccrual snowball",
  ndf: "nondeliverable",
  deliverable: "",
  zeroCoupon: "zc",
  exDividend: "exdiv excoupon",
  discount: "discounting actualisation",
  curve: "courbe",
  convexity: "convexite",
  unsupported: "",

  // Collateral agreements.
  threshold: "thresholds thresh seuil franchise",
  mta: "minimumtransfer mintransfer transfertminimum minimumdetransfert minimaldetransfert",
  initialMargin: "im margeinitiale depotdegarantie",
  independentAmount: "ia montantindependant",
  mpor: "mpr marginperiodofrisk marginperiod cureperiod closeoutperiod periodedemargeenrisque periodedemarge",
  remargin: "remargining margining margincall appeldemarge appelsdemarge valuation",
  oneWay: "unilateral unilaterale",
  twoWay: "bilateral bilaterale",
  csa: "collateralised collateralized collateralise margined secured",
  agreement: "accord",
  collateral: "garantie",
  held: "recus detenu",
  posted: "verse poste",
  balance: "solde",
  haircut: "haircuts decote",
  rounding: "arrondi",
  downgrade: "degradation",

  // Other tables.
  mid: "milieu moyen pondere",
  bid: "demande",
  ask: "offer offre",
  last: "close closing dernier derniere cloture latest",
  market: "mkt marche",
  par: "",
  cds: "",
  rating: "grade notation",
  sector: "secteur industry",
  scenario: "",
  weight: "poids ponderation",
  class: "classe",
  asset: "",
  mtm: "npv pv van marktomarket marketvalue fairvalue valorisation justevaleur valeurdemarche",
  exposure: "exposition",
} as const;

/** A heading with one of these describes a row, or reports on it. It is no term of the deal, unless the word only qualifies one. */
// prettier-ignore
const DESCRIPTIVE = `
  comment comments commentaire note notes remark remarks description desc text user trader sales source system
  delta gamma vega theta dv pnl pl cva dva fva xva risk limit usage trading next previous prev prior prochain prochaine
  precedent accrued couru implied implicite credit funding variation equivalent equiv eq contrevaleur reporting report
  owner account compte portfolio portefeuille book desk business confirmation confirm clearing cleared time timestamp
  broker brokerage courtage asw oas z breakeven capital check unmapped version site role title team country region
  city office building created updated modified entered input approval approved validation workflow accounting hedge
  strategy tag regulatory emir mifid lei isin cusip ticker venue zone score count total
`;

/** These carry no meaning. */
export const SMALL_WORDS: ReadonlySet<string> = new Set(
  "of the in on for to per s de du des d la le les l en a au n".split(" "),
);

/** The words after one of these qualify what came before, as in "Floor per confirmation". */
export const LINKING_WORDS: ReadonlySet<string> = new Set(
  "per under with at by from according selon sous suivant avec".split(" "),
);

/** These name the contract, and so qualify a term after any small word, as in "Floor in the confirmation". */
export const CONTRACT_WORDS: ReadonlySet<string> = new Set(["confirmation", "confirm"]);

/** These make a figure the market's and not the deal's, wherever they stand. */
export const MARKET_WORDS: ReadonlySet<string> = new Set(["mtm", "market", "mid", "bid", "ask", "last", "par"]);

export const DESCRIPTIVE_WORDS: ReadonlySet<string> = new Set([
  ...DESCRIPTIVE.trim().split(/\s+/),
  ...MARKET_WORDS,
  ...["id", "ref", "name", "exposure", "initialMargin"],
]);

function meaningsByWord(): Map<string, string> {
  const meanings = new Map<string, string>([...DESCRIPTIVE_WORDS].map((word) => [word.toLowerCase(), word]));
  for (const [meaning, words] of Object.entries(TERMS).reverse()) {
    for (const word of words.split(" ")) if (word !== "") meanings.set(word, meaning);
    meanings.set(meaning.toLowerCase(), meaning);
  }
  return meanings;
}

/** A word that is listed twice has its first meaning. */
export const MEANINGS: ReadonlyMap<string, string> = meaningsByWord();
