#!/usr/bin/env node
import { run } from "./run.js";

for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    // EPIPE means that a reader such as `head` closed the pipe early, which is not a failure.
    if (error.code !== "EPIPE") throw error;
  });
}

const { argv, env, stdout, stderr, versions } = process;
void run(argv.slice(2), { cwd: process.cwd(), env, stdout, stderr, node: versions.node }).then((code) => {
  process.exitCode = code;
});
