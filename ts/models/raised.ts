// Raises some diabatic states by one energy. An element that varies has no constant part, so its own program must add it.
import type { ExpressionPotential, PotentialSpec, TabulatedPotential } from "../engine/potential.js";
import { sumOf } from "./matrix.js";
import { type Model, withConstant } from "./model.js";

type IsRaised = (element: { row: number; column: number }) => boolean;

/** The energy becomes the tape's last constant, which moves the slots of all instructions on by one. */
function inTape(potential: ExpressionPotential, isRaised: IsRaised, energy: number): ExpressionPotential {
  const { masses, program } = potential;
  const own = masses.length + program.constants.length;
  const moved = (slot: number): number => (slot < own ? slot : slot + 1);
  const instructions = program.instructions.map(({ operation, operands: [a, b, c] }) => ({
    operation,
    operands: [moved(a), moved(b), moved(c)] as [number, number, number],
  }));
  const varying = potential.varying.map((element) => {
    const slot = moved(element.slot);
    if (!isRaised(element)) return { ...element, slot };
    return { ...element, slot: own + instructions.push({ operation: "add", operands: [slot, own, own] }) };
  });
  const slopes = potential.slopes.map((all) => all.map((slope) => ({ ...slope, slot: moved(slope.slot) })));
  return { ...potential, varying, slopes, program: { constants: [...program.constants, energy], instructions } };
}

function inSpline(potential: TabulatedPotential, isRaised: IsRaised, energy: number): TabulatedPotential {
  const { varying, program } = potential;
  const coefficients = program.coefficients.map((cubic, at) =>
    isRaised(varying[at % varying.length]) ? cubic.with(0, cubic[0] + energy) : cubic,
  );
  return { ...potential, program: { ...program, coefficients } };
}

export function raised(model: Model, states: number[], energy: number): Model {
  const isRaised: IsRaised = ({ row, column }) => row === column && states.includes(row);
  const usual = model.potential();
  const varying = usual.kind === "vibronic" ? [] : usual.varying.filter(isRaised).map(({ row }) => row);
  const steady = states.filter((state) => !varying.includes(state));
  const added = steady.map((state) => ({ row: state, column: state, value: energy }));
  const partly = withConstant(model, (constant) => sumOf(constant, added));
  const inProgram = (potential: PotentialSpec): PotentialSpec => {
    if (potential.kind === "expression") return inTape(potential, isRaised, energy);
    return potential.kind === "tabulated" ? inSpline(potential, isRaised, energy) : potential;
  };
  return { ...partly, potential: (extent) => inProgram(partly.potential(extent)) };
}
