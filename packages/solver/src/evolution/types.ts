import type { Coefficient, Drawable, Point, Solution } from "@kantor/fem";
import type { Eigensolver, LinearSolver } from "@kantor/linalg";
import type { Equation, Result, SolveOptions } from "../types.ts";

type TimedEntry = number | ((point: Point, time: number) => number);

type TimedPart =
  TimedEntry | readonly (readonly TimedEntry[])[] | ((point: Point, time: number) => readonly (readonly number[])[]);

/** A coefficient that may depend on time: its functions take the time after the point, or it is made for each time. */
export type TimeCoefficient =
  | Coefficient
  | TimedPart
  | { readonly real: TimedPart; readonly imaginary: TimedPart }
  | { atTime(time: number): Coefficient };

/** A term f(t) V(x) of the potential. Its matrix is assembled only once. */
export interface Drive {
  readonly strength: (time: number) => number;
  readonly potential: Coefficient;
}

/** i du/dt = L u, where L is Hermitian at all times. The weight and the boundary conditions do not change. */
export interface EvolutionEquation extends Pick<Equation, "channels" | "weight" | "boundary"> {
  readonly stiffness?: TimeCoefficient;
  readonly potential?: TimeCoefficient;
  readonly coupling?: TimeCoefficient;
  /** Terms that are added to the potential. */
  readonly drives?: readonly Drive[];
}

/** A loss W, which makes the operator L - i W: layers inside the sides of a box, or any `potential` W ≥ 0. */
export type Absorber =
  | {
      readonly width: number;
      /** W at the side itself; by default 3600 g / (w width²). */
      readonly strength?: number;
      /** By default all sides of the box that are not periodic. */
      readonly sides?: readonly string[];
    }
  | { readonly potential: Coefficient };

/** Where an evolution starts, how far it goes and what it measures. */
export interface EvolutionOptions extends SolveOptions {
  /** A number or a list over channels, a level of L at the start time (from 1), or any computed function. */
  readonly initial: Coefficient | { readonly level: number } | Drawable;
  readonly time: readonly [from: number, to: number];
  /** Each f, a number or a Hermitian matrix over channels, gives <u|f|u>. */
  readonly observe?: Readonly<Record<string, TimeCoefficient>>;
  /** How many of the lowest levels of L at the start time have their populations reported; default none. */
  readonly populations?: number;
  /** Default 6. */
  readonly order?: 2 | 4 | 6;
  /** The time step, in place of steps chosen by the tolerance. */
  readonly step?: number;
  /** Times at which a coefficient jumps, bends or peaks too briefly for sampling to find. */
  readonly switches?: readonly number[];
  readonly absorb?: Absorber;
  /** The number of evenly spaced times in the history, with both ends; default 51 on a line, 21 in a plane, else 11. */
  readonly samples?: number;
  /** Times at which the state is kept, or a number of evenly spaced ones with both ends. */
  readonly snapshots?: number | readonly number[];
  /** Keeps the state at every time of the history too. */
  readonly keepStates?: boolean;
  /** Solves each linear system, in place of `directSolver`. Those of the steps are complex. */
  readonly linearSolver?: LinearSolver;
  /** Finds the levels that `initial` and `populations` ask for, in place of `lanczosSolver`. */
  readonly eigensolver?: Eigensolver;
}

/** What is measured: one number of each, or a list of them over time. */
export interface Measures<T> {
  /** ‖u‖ */
  readonly norm: T;
  /** |<u(start)|u>|² */
  readonly survival: T;
  /** <u|L|u> */
  readonly energy: T;
  /** 1 - ‖u‖² if there is an absorber, and otherwise 0. */
  readonly absorbed: T;
  /** The probability of each channel. */
  readonly channelPopulations: T[];
  /** |<level|u>|² for each of the lowest levels. */
  readonly populations: T[];
  readonly observed: Record<string, T>;
}

/** The measures at the last time. Each error holds for the whole history of its measure. */
export interface EvolutionResult extends Omit<Result, "errors">, Measures<number> {
  readonly normError: number;
  readonly survivalError: number;
  readonly energyError: number;
  readonly absorbedError: number;
  readonly channelPopulationErrors: number[];
  readonly populationErrors: number[];
  readonly observedErrors: Record<string, number>;
  readonly history: Measures<number[]> & { readonly time: number[]; readonly states?: Solution[] };
  /** At the last time. */
  readonly state: Solution;
  /** An estimate of the norm of the error of `state`, which the tolerance does not bound. */
  readonly stateError: number;
  readonly snapshots: { readonly time: number; readonly state: Solution }[];
  readonly order: number;
  /** Whether the short form of order 6 for a dipole field was used. */
  readonly dipoleGauge: boolean;
  /** Of the last run. */
  readonly timeSteps: number;
  readonly factorizations: number;
}
