/** Counts what `npm test` ran. What was skipped is named, and never counted as passed. */
export class Tally {
  passed = 0;
  failed = 0;
  #skippedTests = 0;
  #skippedSuites = [];

  addSuite(succeeded, { numPassedTests = 0, numFailedTests = 0, numPendingTests = 0 }) {
    this.passed += numPassedTests;
    // A suite that crashed or ran nothing has failed, whatever it counted.
    this.failed += Math.max(numFailedTests, succeeded && numPassedTests > 0 ? 0 : 1);
    this.#skippedTests += numPendingTests;
  }

  skipSuite(name, reason) {
    this.#skippedSuites.push(`; the ${name} suite was skipped, as ${reason}`);
  }

  toString() {
    const skipped = this.#skippedTests > 0 ? `, ${this.#skippedTests} skipped` : '';
    return `${this.passed} passed, ${this.failed} failed${skipped}${this.#skippedSuites.join('')}`;
  }
}
