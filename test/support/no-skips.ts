/** A reporter that fails the run if any test was skipped. */
export default class NoSkips {
  onTestRunEnd(modules) {
    const skipped = modules.flatMap((module) => [...module.children.allTests("skipped")]);
    for (const { fullName } of skipped) process.stderr.write(`Skipped, where nothing may be: ${fullName}\n`);
    if (skipped.length > 0) process.exitCode = 1;
  }
}
