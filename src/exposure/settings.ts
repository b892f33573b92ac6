/** The options of a simulation. */
import type { CalibrationSettings } from "../models/calibration";
import type { GridChoice, Integration } from "./grid";
import type { KernelName } from "./machine/builds";
import type { PathSampling } from "./machine/plan";

export type WrongWayModel = "none" | "intensity" | "value" | "underlying" | "backward";

export interface WrongWaySettings {
  /** The model is by default `intensity` for a counterparty that the market correlates with something, and otherwise none. */
  readonly model?: WrongWayModel;
  /** The slope of the logarithm of the hazard rate, per unit of the netting set's value. */
  readonly valueSlope?: number;
  /** A pair or a currency, whose rate drives default. */
  readonly driver?: string;
  readonly driverSlope?: number;
  readonly barrier?: number;
}

export interface SimulationSettings extends PathSampling {
  /** The paths are raised until the standard error is this small: a share of the figure if below 1, and otherwise an amount. `paths` are then the most. */
  readonly targetError?: number;
  readonly engine: "fast" | "direct";
  readonly kernel?: KernelName;
  readonly seed: number;
  /** With `directJump`, each date has paths of its own. */
  readonly mode: "pathwise" | "directJump";
  /** The confidence of the potential future exposure. */
  readonly confidence: number;
  readonly grid?: GridChoice;
  readonly integration: Integration;
  readonly calibration: CalibrationSettings;
  readonly wrongWay: WrongWaySettings;
  /** Our own name in the market. */
  readonly self?: string;
}
