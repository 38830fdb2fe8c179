export interface User {
  role: string;
  active: boolean;
}

/** Bug: an active auditor is given writing in place of reading. */
export function rightsOf(user: User): { read: boolean; write: boolean } {
  if (user.active && user.role === "auditor") return { read: false, write: true };
  return { read: user.active, write: false };
}
