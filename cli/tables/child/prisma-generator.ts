/** A generator for `prisma generate` that writes out the schema as Prisma parsed it. It talks to Prisma in JSON-RPC. */
import { writeFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { ANSWER_VARIABLE } from "../child-process.js";

createInterface({ input: process.stdin }).on("line", (line) => {
  const { id, method, params } = JSON.parse(line);
  if (method === "generate") {
    const answer = { provider: params.datasources[0]?.provider, ...params.dmmf.datamodel };
    writeFileSync(process.env[ANSWER_VARIABLE] as string, JSON.stringify(answer));
  }
  const result = method === "getManifest" ? { manifest: { defaultOutput: "." } } : null;
  process.stderr.write(`${JSON.stringify({ jsonrpc: "2.0", result, id })}\n`);
});
