/** Reads the platform's values whose contents are only available asynchronously: a `Response`, a `Blob` or a stream. */
import { tagOf } from "../../../runtime/commands.js";

/** The most items that are taken from an iterator or a stream. */
export const MOST_DRAINED = 200;

/**
 * Decodes bytes if they are valid UTF-8, since a body is easier to read as text. Other bytes are returned unchanged.
 */
function textOf(bytes: Uint8Array): string | Uint8Array {
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return bytes;
  }
}

/** Reads a stream's chunks. Byte chunks are concatenated, since a caller cannot rely on where they are split. */
async function drained(stream: ReadableStream): Promise<unknown> {
  const [reader, chunks] = [stream.getReader(), [] as unknown[]];
  for (let next = await reader.read(); !next.done && chunks.length < MOST_DRAINED; next = await reader.read())
    chunks.push(next.value);
  return chunks.every((chunk) => tagOf(chunk) === "Uint8Array")
    ? textOf(new Uint8Array(Buffer.concat(chunks as Uint8Array[])))
    : chunks;
}

/**
 * Describes a value as the call that would construct it: `maker(await read(), ...rest)`. `read` is undefined if there
 * is no body to read, as when the body is used or the stream is locked.
 */
export interface WithBody {
  maker: string;
  read: (() => Promise<unknown>) | undefined;
  rest: unknown[];
}

/**
 * Describes a `Request`, `Response`, `Blob`, `File`, `ReadableStream`, `Headers` or `FormData`, and returns `undefined`
 * for any other value. Reading consumes a stream, so a stream or a request is read only if `drains` is true. A response
 * is read from a clone.
 */
export function bodyOf(value: object, drains: boolean): WithBody | undefined {
  const tag = tagOf(value);
  const maker = `new ${tag}`;
  if (tag === "Headers" || tag === "FormData")
    return { maker, read: undefined, rest: [[...(value as Headers)]] };
  if (tag === "Blob" || tag === "File") {
    const { type, name } = value as File;
    const read = async (): Promise<unknown> => [textOf(new Uint8Array(await (value as Blob).arrayBuffer()))];
    return { maker, read, rest: [...(tag === "File" ? [name] : []), { type }] };
  }
  if (tag === "ReadableStream") {
    const isReadable = drains && !(value as ReadableStream).locked;
    return {
      maker: "ReadableStream.from",
      read: isReadable ? () => drained(value as ReadableStream) : undefined,
      rest: [],
    };
  }
  if (tag !== "Response" && tag !== "Request") return undefined;
  const message = value as Response & Request;
  const { body, bodyUsed, status, statusText, method, url } = message;
  const headers = [...message.headers];
  const fields = tag === "Request" ? { url, method } : statusText ? { status, statusText } : { status };
  const read = async (): Promise<unknown> => body && drained(message.clone().body as ReadableStream);
  const isUsed = bodyUsed || body?.locked;
  const isRead = !isUsed && (drains || tag === "Response");
  return {
    maker,
    read: isRead ? read : undefined,
    rest: [isUsed ? { ...fields, headers, bodyUsed } : { ...fields, headers }],
  };
}
