// Preloaded into a process, to print its milliseconds of CPU time, on all threads, as it exits.
process.on("exit", () => {
  const { user, system } = process.cpuUsage();
  process.stdout.write(String((user + system) / 1000));
});
