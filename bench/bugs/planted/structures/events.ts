import type { u8 } from "arbitype";

export const SUBJECTS = [
  "user",
  "team",
  "project",
  "task",
  "comment",
  "file",
  "invoice",
  "plan",
  "key",
  "hook",
] as const;
export const VERBS = ["Created", "Updated", "Moved", "Archived", "Restored", "Deleted"] as const;

export type Tag = `${(typeof SUBJECTS)[number]}${(typeof VERBS)[number]}`;
export type Event = { [T in Tag]: { type: T; id: u8; reason?: string } }[Tag];

/** Bug: one summary counts on a field that is optional. */
const summaries: Partial<Record<Tag, (event: Event) => string | undefined>> = {
  invoiceArchived: (event) => event.reason,
};

export const summarize = (event: Event): string | undefined =>
  (summaries[event.type] ?? (({ type }) => type))(event);
