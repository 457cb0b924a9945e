/**
 * `<i|j>` for the lowest levels of two oscillators of one frequency, where the minimum of the second lies `shift` beyond
 * that of the first, in units of `sqrt(2 / m w)`. The Huang-Rhys factor is the square of `shift`.
 */
export function franckCondon(rows: number, columns: number, shift: number): number[][] {
  const overlaps = Array.from({ length: rows }, () => new Array<number>(columns).fill(0));
  const huangRhys = shift ** 2;
  // Along each diagonal they are normalised Laguerre polynomials, whose recurrence is stable; that across rows is not.
  for (
    let gap = 0, first = Math.exp(-huangRhys / 2);
    gap < Math.max(rows, columns);
    first *= shift / Math.sqrt(++gap)
  ) {
    for (let k = 0, [before, now] = [0, first]; k < Math.min(rows, columns); k++) {
      if (k + gap < rows) overlaps[k + gap][k] = now;
      if (k + gap < columns) overlaps[k][k + gap] = gap % 2 === 0 ? now : -now;
      const next = (2 * k + 1 + gap - huangRhys) * now - Math.sqrt(k * (k + gap)) * before;
      [before, now] = [now, next / Math.sqrt((k + 1) * (k + 1 + gap))];
    }
  }
  return overlaps;
}
