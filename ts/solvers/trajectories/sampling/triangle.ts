import type { Random } from "./random.js";
import { largestComponent } from "./vectors.js";

/** Fills `vector` from the triangle window of the basis state `ket` (Cotton and Miller 2019). Its actions are `|z|^2`. */
export function drawTriangle(ket: Float64Array, random: Random, vector: Float64Array): void {
  const own = 2 * largestComponent(ket);
  const width = Math.sqrt(random.uniform());
  for (let index = 0; index < ket.length; index += 2) {
    const size = Math.sqrt(index === own ? 2 - width : width * random.uniform());
    const angle = 2 * Math.PI * (index === own ? random.immaterial() : random.uniform());
    vector[index] = size * Math.cos(angle);
    vector[index + 1] = size * Math.sin(angle);
  }
}
