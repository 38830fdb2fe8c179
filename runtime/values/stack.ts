/** Reads stacks, to say where in the user's code something was thrown. */

function framesOf(thrown: unknown): string[] {
  try {
    const { stack, message } = Object(thrown) as Partial<Error>;
    if (typeof stack !== "string") return [];
    // Skip past the message, which may itself contain a stack.
    const start = typeof message === "string" && message !== "" ? stack.indexOf(message) : -1;
    const lines = stack.slice(start < 0 ? 0 : start + (message as string).length).split("\n");
    return lines.filter((line) => /^\s+at |@.*:\d+:\d+$/.test(line));
  } catch {
    return [];
  }
}

const hasPlace = (frame: string): boolean =>
  /:\d+:\d+\)?$/.test(frame) && !frame.includes("(node:async_hooks:");

/** Matches arbitype's path in a frame: its `runtime/` folder (source-mapped or not), or Vite's browser bundle. */
const OWN_PLACE = /[^\s(]*(?:[\\/]runtime[\\/]|\/deps\/[^/]*?\.js)/;
let ownFolder: string | undefined;

function isOwn(frame: string): boolean {
  ownFolder ??= OWN_PLACE.exec(framesOf(new Error())[0] ?? "")?.[0] ?? "";
  // Frames in `cli/` are ours too, since a command's code is on the stack between the run and the property.
  const ofCommands = ownFolder.replace(/runtime(?=[\\/]$)/, "cli");
  return ownFolder !== "" && (frame.includes(ownFolder) || frame.includes(ofCommands));
}

/**
 * The stack frames of `thrown` that are not arbitype's. A frame with no file, such as `Array.map`, counts as arbitype's
 * if its nearest caller with a file does. With no such caller, the last frame with a file decides.
 */
function outerFrames(thrown: unknown): string[] {
  return framesOf(thrown).filter(
    (_, at, frames) => !isOwn(frames.slice(at).find(hasPlace) ?? frames.findLast(hasPlace) ?? ""),
  );
}

/** Replaces the stack of `error` with the frames of `origin` that are not arbitype's, and returns `error`. */
export function withoutOwnFrames<E extends Error>(error: E, origin: unknown = error): E {
  error.stack = [`${error.name}: ${error.message}`, ...outerFrames(origin)].join("\n");
  return error;
}

/** The first place in the user's code, as " at file:line:column", or "" if the stack shows none. */
export function placeOf(thrown: unknown): string {
  const frames = outerFrames(thrown).filter((frame) => hasPlace(frame) && !/[( ]node:/.test(frame));
  const frame = frames.find((candidate) => !/[\\/]node_modules[\\/]/.test(candidate)) ?? frames[0];
  const place = frame && (/\((.*)\)$/.exec(frame)?.[1] ?? frame.replace(/^\s+at (async )?|^[^@]*@/, ""));
  return place ? ` at ${place.replace(/^file:\/\//, "")}` : "";
}
