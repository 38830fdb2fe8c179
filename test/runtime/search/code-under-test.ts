const QUOTA = 750_000;

export const isPort = (port: number) => port === 27_017;
export const isJustOver = (bytes: number) => bytes > 9_999_937 && bytes - 1 <= 9_999_937;
export const isWeek = (seconds: number) => seconds === 7 * 24 * 60 * 60;
export const isAccount = (id: bigint) => id === 4_111_111_111_111_111_111n;
export const isOwner = (name: string) => name === "superuser";
export const hasInfix = (text: string) => text.indexOf("<!--") > 0 && !text.endsWith("<!--");
export const isTicket = (text: string) => /^[A-Z]{3}-\d{4}$/.test(text);
export const isOverBatch = (items: unknown[]) => items.length > 500;
export const hasHeader = (headers: object) => "x-request-id" in headers;
export const fillsQuota = (a: number, b: number) => a > 1 && b > 1 && a + b === QUOTA;
