import type { sampleType } from "./sample-type.js";
import type { Terminal } from "./terminal.js";
import { choice, parse, UsageError } from "./usage.js";

export function sampleRequest(args: string[]): Parameters<typeof sampleType>[0] {
  const { values, positionals } = parse({
    args,
    allowPositionals: true,
    options: {
      count: { type: "string", short: "n", default: "10" },
      seed: { type: "string" },
      format: { type: "string" },
      json: { type: "boolean" },
    },
  });
  const [file, type, extra] = positionals;
  if (!file || !type) throw new UsageError("Give a file and a type: arbitype sample src/order.ts Order");
  if (extra !== undefined) throw new UsageError(`Unexpected argument '${extra}'.`);
  const count = Number(values.count);
  if (!/^\d+$/.test(values.count) || !Number.isSafeInteger(count)) {
    throw new UsageError(`--count must be a whole number, not '${values.count}'.`);
  }
  if (values.seed === "") throw new UsageError("--seed must not be empty.");
  const format = choice("--format", values.format ?? (values.json ? "jsonl" : "source"), ["source", "jsonl"]);
  if (values.json && format !== "jsonl") throw new UsageError("--json contradicts --format source.");
  return { file, type, count, seed: values.seed, format };
}

export async function sample(args: string[], terminal: Terminal): Promise<number> {
  const request = sampleRequest(args);
  const { sampleType } = await import("./sample-type.js");
  const values = await sampleType(request);
  terminal.stdout.write(values.map((value) => `${value}\n`).join(""));
  return 0;
}
