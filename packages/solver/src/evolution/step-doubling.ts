import { copyComplex, type ComplexArray } from "@kantor/linalg";
import type { Hamiltonian } from "./hamiltonian.ts";
import type { Stepper } from "./magnus.ts";
import type { SpatialModel } from "./model.ts";
import { energyOf } from "./record.ts";
import { MOST_STEPS } from "./request.ts";
import type { TimePanel } from "./timeline.ts";

/** The error of the state, over the whole time, at which first steps aim. Later runs shorten all steps alike. */
const FIRST_ERROR = 1e-3;

type StepChooser = (panel: TimePanel, u: ComplexArray) => void;

/** Chooses the steps of each panel as a run reaches it, by comparing one step with two of half the length. */
export function stepDoubling(model: SpatialModel, { at }: Hamiltonian, stepper: Stepper, panels: number): StepChooser {
  const { time, order } = model.request;
  const duration = time[1] - time[0];
  let [step, shift] = [Infinity, 0];
  /** The error of a step that is put up with, since the state is too rough for shorter steps to lower it much. */
  let slack = 1e-13;
  /** Panels that may still be crossed without a trial, if they are as long as the last. */
  let [trusted, length, before] = [0, 0, 1];

  const trial = (u: ComplexArray, from: number, size: number, energy: number): number => {
    const [whole, halves] = [copyComplex(u), copyComplex(u)];
    stepper(halves, from, size / 2, energy);
    stepper(halves, from + size / 2, size / 2, energy);
    stepper(whole, from, size, energy);
    return model.distance(whole, halves);
  };

  return (panel, u) => {
    const span = panel.to - panel.from;
    const allowed = (size: number): number => Math.max(slack, (FIRST_ERROR * size) / Math.min(duration, span * panels));
    // The steps of a short panel, as in a brief pulse, are no guide to those of a long one.
    let steps = Math.max(1, Math.min(Math.ceil(span / step - 1e-6), span > 1.5 * length ? 4 * before : Infinity));
    if (trusted-- <= 0 || Math.abs(span - length) > 1e-6 * span) {
      let error = trial(u, panel.from, span / steps, shift);
      const energy = energyOf(model, at(panel.from), u)[0] / model.norm(u) ** 2 || 0;
      const reconsider = (): void => {
        if (error <= allowed(span / steps) || (Math.abs(energy - shift) * span) / steps < 0.1) return;
        const other = trial(u, panel.from, span / steps, energy);
        if (other < error) [error, shift] = [other, energy];
      };
      for (reconsider(); error > allowed(span / steps) && steps < MOST_STEPS; reconsider()) {
        const factor = Math.min(4, Math.max(1.5, 1.2 * (error / allowed(span / steps)) ** (1 / order)));
        const more = Math.ceil(steps * factor);
        const smaller = trial(u, panel.from, span / more, shift);
        if (error < 0.35 && smaller > error * (steps / more) ** 1.7) slack = 2 * error;
        else [steps, error] = [more, smaller];
      }
      const room = allowed(span / steps) / error;
      // A change of step costs new factors, so it must be worth it.
      const growth = room > 2 ** (order + 1) ? Math.min(8, (room / 2) ** (1 / order)) : 1;
      step = Math.max(steps === 1 ? step : 0, (growth * span) / steps);
      [trusted, length] = [steps === 1 && room > 10 ? 3 : 0, span];
    }
    [panel.steps, panel.shift, before] = [steps, shift, steps];
  };
}
