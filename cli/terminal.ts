import { styleText } from "node:util";

export interface Output {
  isTTY?: boolean;
  columns?: number;
  write(text: string): unknown;
}

/** The parts of `process` that a command uses. */
export interface Terminal {
  cwd: string;
  env: NodeJS.ProcessEnv;
  stdout: Output;
  stderr: Output;
  /** Node's version, without the `v`. */
  node: string;
}

export type Paint = (style: "bold" | "dim" | "red" | "green" | "yellow", text: string) => string;

/** Colours text for one stream: FORCE_COLOR decides, then NO_COLOR, then whether it is a terminal. */
export function painter(output: Output, env: NodeJS.ProcessEnv): Paint {
  const coloured = env.FORCE_COLOR
    ? !["0", "false"].includes(env.FORCE_COLOR)
    : !env.NO_COLOR && env.TERM !== "dumb" && output.isTTY;
  return (style, text) => (coloured ? styleText(style, text, { validateStream: false }) : text);
}
