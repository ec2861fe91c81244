/** Gathers weighted linear equations in a few unknowns, and finds the values that fit them best. */
export class LeastSquares {
  /** The normal equations, each with its right-hand side last. */
  readonly #rows: Float64Array[];

  constructor(unknowns: number) {
    this.#rows = Array.from({ length: unknowns }, () => new Float64Array(unknowns + 1));
  }

  /** The unknowns, each times its factor, should add up to `value`. */
  add(factors: ArrayLike<number>, value: number, weight: number): void {
    const size = this.#rows.length;
    for (let row = 0; row < size; row++) {
      const equation = this.#rows[row]!;
      const scale = weight * factors[row]!;
      for (let column = 0; column < size; column++) equation[column]! += scale * factors[column]!;
      equation[size]! += scale * value;
    }
  }

  /** One unknown should be about `value`. This keeps it in bounds where the equations say little. */
  expect(unknown: number, value: number, weight: number): void {
    const equation = this.#rows[unknown]!;
    equation[unknown]! += weight;
    equation[this.#rows.length]! += weight * value;
  }

  /** By Gauss-Jordan elimination. Each unknown must have had an equation or an expectation. */
  solve(): number[] {
    const rows = this.#rows;
    for (const [unknown, pivot] of rows.entries()) {
      for (const row of rows) {
        if (row === pivot) continue;
        const share = row[unknown]! / pivot[unknown]!;
        for (let column = 0; column < row.length; column++) row[column]! -= share * pivot[column]!;
      }
    }
    return rows.map((row, unknown) => row[rows.length]! / row[unknown]!);
  }
}
