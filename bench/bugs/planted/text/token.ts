const SCHEME = "Bearer ";

/** Bug: cuts one character too many. */
export const splitScheme = (header: string): [scheme: string, token: string] =>
  header.startsWith(SCHEME) ? [SCHEME, header.slice(SCHEME.length + 1)] : ["", header];
