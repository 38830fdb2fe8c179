/** Reads stacks, to say where in the user's code something was thrown. */

function framesOf(thrown: unknown): string[] {
  try {
    const { stack, message } = Object(thrown) as Partial<Error>;
    if (typeof stack !== "string") return [];
    // The message may itself hold a stack.
    const start = typeof message === "string" && message !== "" ? stack.indexOf(message) : -1;
    const lines = stack.slice(start < 0 ? 0 : start + (message as string).length).split("\n");
    return lines.filter((line) => /^\s+at |@.*:\d+:\d+$/.test(line));
  } catch {
    return [];
  }
}

/** The runtime's own folder as stacks spell it, with or without source maps. */
let ownFolder: string | undefined;

function isOwn(frame: string): boolean {
  ownFolder ??= /([^\s(]*runtime[\\/])(?:report[\\/]place|core)\./.exec(new Error().stack ?? "")?.[1] ?? "";
  // The step of the generator that runs a property has no place of its own.
  return (
    (ownFolder !== "" && frame.includes(ownFolder)) ||
    /\b(?:asserting|checking)\.next \(<anonymous>\)/.test(frame)
  );
}

/** The frames of `thrown` that are not arbitype's. */
export function outerFrames(thrown: unknown): string[] {
  return framesOf(thrown).filter((frame) => !isOwn(frame));
}

/** The first place in the user's code, as " at file:line:column", or "" if the stack shows none. */
export function placeOf(thrown: unknown): string {
  const frames = outerFrames(thrown).filter(
    (frame) => /:\d+:\d+\)?$/.test(frame) && !/[( ]node:/.test(frame),
  );
  const frame = frames.find((candidate) => !/[\\/]node_modules[\\/]/.test(candidate)) ?? frames[0];
  const place = frame && (/\((.*)\)$/.exec(frame)?.[1] ?? frame.replace(/^\s+at (async )?|^[^@]*@/, ""));
  return place ? ` at ${place.replace(/^file:\/\//, "")}` : "";
}
